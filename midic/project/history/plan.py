"""Which songs to compare with what, and which need no compiling."""

import os
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from midic.compare import compare
from midic.diagnostics import CompileError
from midic.driver.formats import MIDI
from midic.driver.pipeline import write_song
from midic.intake.files import from_working_folder, read_file
from midic.ir.source_map import SourceMap
from midic.project.comparison import LINES_IN_A_TEST, Comparison, byte_verdict
from midic.project.config import FILE_NAME, Settings
from midic.project.discovery import Entry, extensions_of_songs
from midic.project.history.mirror import Mirror, as_it_was_named, original
from midic.project.history.renames import renames
from midic.project.history.revision import Revision
from midic.project.inputs import Inputs
from midic.project.jobs import Outcome, attempt, load_entry

_NEW, _BROKEN = "new", "did not compile then"


class Past(NamedTuple):
    """What a song was. Without an entry, the remark says why there is nothing to compare with."""

    entry: Entry | None
    remark: str = ""


class Plan:
    def __init__(
        self,
        revision: Revision,
        paths: list[str],
        entries: list[Entry],
        settings: Settings,
        folder: str,
    ) -> None:
        """`folder` is an empty one, for the old songs."""
        self._revision, self._settings, self._folder = revision, settings, folder
        self._inputs = Inputs()
        self._same_configs: dict[str, bool] = {}
        # By source and suffix, for the songs that have to be compiled.
        self.pasts: dict[str, Past] = {}
        # The source and suffix of each song that has gone.
        self.deleted: list[tuple[str, str]] = []
        files: dict[str, list[Entry]] = {}
        for entry in entries:
            files.setdefault(entry.source, []).append(entry)
        changed = [source for source, songs in files.items() if not self._is_unchanged(songs[0])]
        moves = self._renames([source for source in changed if not revision.had(source)])
        if changed:
            self.mirror.fill(moves.get(source, source) for source in changed)
        for source in changed:
            self._pair(files[source], moves.get(source))
        for path in filter(os.path.isdir, paths):
            self._find_deleted(path, set(moves.values()))

    @cached_property
    def mirror(self) -> Mirror:
        flags = self._settings.flags | {"no_config": not self._settings.uses_config}
        return Mirror(self._revision, self._folder, flags)

    def _is_unchanged(self, entry: Entry) -> bool:
        revision, options = self._revision, entry.options
        # Which files a filter reads is known only once it has run.
        if options.filters and options.allow_read:
            return False
        if not (revision.is_unchanged(entry.source) and revision.had(entry.source)):
            return False
        return self._has_same_config(os.path.dirname(os.path.abspath(entry.source))) and all(
            revision.is_unchanged(path)
            and os.path.isfile(path)
            and os.path.basename(path).casefold() not in self._names_gone
            for path in self._inputs.drawn_into(entry)
        )

    @cached_property
    def _names_gone(self) -> set[str]:
        """Such a file may have hidden the include of its name that is found now."""
        return {os.path.basename(path).casefold() for path in self._revision.gone}

    def _has_same_config(self, folder: str) -> bool:
        if folder not in self._same_configs:
            path, parent = os.path.join(folder, FILE_NAME), os.path.dirname(folder)
            self._same_configs[folder] = not self._settings.uses_config or (
                self._revision.is_unchanged(path)
                and (os.path.isfile(path) or parent == folder or self._has_same_config(parent))
            )
        return self._same_configs[folder]

    def _renames(self, new: list[str]) -> dict[str, str]:
        present = {}
        for source in filter(os.path.isfile, new):
            with suppress(OSError):
                present[source] = read_file(source)
        if not present:
            return {}
        kinds = (*extensions_of_songs(self._settings), *(os.path.splitext(p)[1] for p in present))
        gone = [path for path in self._revision.gone if path.lower().endswith(kinds)]
        return renames(self._revision.contents(gone), present)

    def _pair(self, songs: list[Entry], old_path: str | None) -> None:
        source = songs[0].source
        remark, old = _NEW, list[Entry]()
        if old_path or self._revision.had(source):
            try:
                old = self.mirror.songs(old_path or source)
            except CompileError:
                remark = _BROKEN
        by_suffix = {entry.suffix: entry for entry in old}
        # The one tune of a file has no suffix, and gets one when a second tune comes.
        if old and "" in (old[0].suffix, songs[0].suffix):
            by_suffix[songs[0].suffix] = by_suffix.pop(old[0].suffix)
        moved = f"renamed from {_named_like(source, old_path)}" if old_path else ""
        for song in songs:
            entry = by_suffix.pop(song.suffix, None)
            self.pasts[source + song.suffix] = Past(entry, moved if entry else remark)
        self.deleted += [(source, suffix) for suffix in by_suffix]

    def _find_deleted(self, folder: str, renamed: set[str]) -> None:
        extensions = extensions_of_songs(self._settings)
        inside = os.path.join(self._revision.place_of(folder), "")
        gone = {p for p in self._revision.gone if p.startswith(inside)} - renamed
        # Only the old folder as a whole tells a song from an include.
        if any(path.lower().endswith(extensions) for path in gone):
            with suppress(CompileError):
                for entry in self.mirror.songs_below(folder, extensions):
                    if (path := original(self.mirror.folder, entry.source)) and path in gone:
                        self.deleted.append((_named_like(folder, path), entry.suffix))


def _named_like(typed: str, path: str) -> str:
    return path if os.path.isabs(typed) else from_working_folder(path)


def compare_with_past(
    pasts: dict[str, Past], mirror: str, entry: Entry, is_exact: bool, is_for_page: bool
) -> Comparison:
    past, old_song, old_data = pasts[entry.source + entry.suffix], None, None
    comparison = Comparison(remark=past.remark)
    if past.entry:
        with attempt(past.entry.source, past.entry.options, Outcome()) as context:
            context.source_map = SourceMap()
            old_song = load_entry(past.entry, context)[0]
            old_data = write_song(old_song, MIDI, context)
    with attempt(entry.source, entry.options, comparison) as context:
        context.source_map = SourceMap()
        song = load_entry(entry, context)[0]
        data = write_song(song, MIDI, context)
        if old_song is None or old_data is None:
            comparison.remark = _BROKEN if past.entry else past.remark
            if is_for_page:
                comparison.review_as_new(song, context)
            return comparison
        differences = compare(old_song, song, context)
        comparison.record(
            differences,
            LINES_IN_A_TEST,
            page_for=context if is_for_page else None,
            old_place=lambda place: as_it_was_named(mirror, place, os.path.isabs(entry.source)),
        )
        if is_exact and not differences:
            comparison.verdict = byte_verdict(old_data, data)
    return comparison
