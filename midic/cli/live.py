"""What `midic play` does after each save, and each time that a song is picked."""

import os
import threading
from contextlib import suppress

from midic.backends.html.data import BuildNews, FileData, ListedSong, PlaceData, ProblemData
from midic.backends.html.sources import full_path, short_names
from midic.cli.console import Flags
from midic.context import Context, Options
from midic.diagnostics import CompileError, Diagnostic, Invalid, Place
from midic.driver.format import Functions
from midic.driver.formats import format_named
from midic.driver.pipeline import write_song
from midic.intake.files import read_dependency
from midic.ir.song import Song
from midic.project.jobs import Outcome, compile_file
from midic.project.playlist import Playlist
from midic.serve import Stage

_PAGE = format_named("html", "write")._replace(
    functions=Functions(write="midic.backends.html:write_without_samples")
)


class Live:
    def __init__(self, path: str, flags: Flags) -> None:
        self._playlist = Playlist(path, flags)
        self._builds = 0
        self.stage = Stage(write_song(Song(), _PAGE, Context(Options(), path.rstrip("/" + os.sep))))
        self.stage.pick = self._pick
        self.is_wanted = threading.Event()

    def _pick(self, name: str) -> bool:
        if is_known := self._playlist.pick(name):
            self.is_wanted.set()
        return is_known

    def build(self) -> Outcome:
        picked, options, outcome = self._playlist.picked, Options(), Outcome()
        try:
            if entry := self._playlist.current():
                options, outcome = entry.options, compile_file(_PAGE, entry)
                outcome.dependencies.append(entry.source)
        except CompileError as error:
            outcome.diagnostics += error.diagnostics
        self._builds += 1
        self._show(outcome, options, picked)
        # A long list takes a while, and the music does not wait for it.
        try:
            self._show(outcome, options, picked, self._playlist.listing())
        except CompileError as error:
            outcome.diagnostics += [d for d in error.diagnostics if d not in outcome.diagnostics]
            self._show(outcome, options, picked)
        return outcome

    def _show(
        self,
        outcome: Outcome,
        options: Options,
        picked: str | None,
        songs: list[ListedSong] | None = None,
    ) -> None:
        diagnostics = outcome.diagnostics
        quoted = [place.file for each in diagnostics for place in _places(each) if place.file]
        names = short_names([*outcome.dependencies, *quoted])
        files = [] if options.no_source else _files_quoted({p: names[p] for p in quoted}, options)
        errors = "\n".join(str(each) for each in diagnostics if each.severity == "error")
        news: BuildNews = {
            "build": self._builds,
            "picked": picked,
            "problems": [_problem(each, names) for each in diagnostics],
            "files": files,
            "paths": sorted(set(map(full_path, names))),
        }
        if songs is not None:
            news["songs"] = songs
        self.stage.show(None if errors else outcome.output, errors, **news)


def _places(diagnostic: Diagnostic) -> list[Place]:
    return [p for p in (diagnostic.place, *(p for _, p in diagnostic.place.notes)) if p.excerpt]


def _problem(diagnostic: Diagnostic, names: dict[str, str]) -> ProblemData:
    places: list[PlaceData] = [
        {
            "file": names.get(file or "", ""),
            "line": line,
            "column": column,
            "length": len(excerpt[1]),
        }
        for file, line, column, excerpt, *_ in _places(diagnostic)
        if excerpt and line and column
    ]
    return {
        "severity": diagnostic.severity,
        "text": str(diagnostic),
        "place": next(iter(places), None),
    }


def _files_quoted(names: dict[str, str], options: Options) -> list[FileData]:
    """As they now are. A file that may be private is never quoted, and so is not among them."""
    files: list[FileData] = []
    for path, name in names.items():
        with suppress(Invalid, CompileError):
            text = read_dependency(path, Context(options)).text
            files.append({"name": name, "text": text, "firstLine": 1})
    return files
