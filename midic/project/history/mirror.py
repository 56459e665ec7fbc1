"""A folder with as much of a revision as its songs need. It holds plain files, and no links."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from midic.diagnostics import Place
from midic.driver.options import option_named
from midic.intake.files import from_working_folder, read_file
from midic.project.config import FILE_NAME, Settings
from midic.project.discovery import Entry, find_songs, songs_of
from midic.project.history.revision import Revision
from midic.project.inputs import Inputs


class Mirror:
    """A file's whole path is repeated below `folder`, so that `../` leads where it did."""

    def __init__(self, revision: Revision, folder: str, flags: dict[str, Any]) -> None:
        self._revision, self.folder = revision, os.path.realpath(folder)
        self._tried: set[str] = set()
        self._namesakes: defaultdict[str, list[str]] = defaultdict(list)
        for path in revision.paths:
            self._namesakes[os.path.basename(path).casefold()].append(path)
        own = {name: self._flag_then(name, value) for name, value in flags.items()}
        # Its warnings are history, and must not keep an old song from being heard.
        self._settings = Settings(own | {"strict": False, "verbose": False})

    def path_of(self, path: str) -> str:
        drive, rest = os.path.splitdrive(os.path.abspath(path))
        return os.path.join(self.folder, drive.encode().hex() or "_", rest.lstrip(os.sep))

    def songs(self, source: str) -> list[Entry]:
        """Ready to be compiled. Raises CompileError if their midic.toml was faulty."""
        self.fill([source])
        copy = self.path_of(source)
        entry = Entry(copy, "", copy, self._settings.options_for(copy))
        # An include shows what it includes only once it is there.
        while self._fill_with_namesakes(
            path for each in Inputs().drawn_into(entry) if (path := original(self.folder, each))
        ):
            pass
        return songs_of(entry)

    def songs_below(self, folder: str, extensions: tuple[str, ...]) -> list[Entry]:
        inside = os.path.join(self._revision.place_of(folder), "")
        paths = [path for path in self._revision.paths if path.startswith(inside)]
        self.fill(path for path in paths if path.lower().endswith(extensions))
        return find_songs([self.path_of(inside)], self._settings)

    def fill(self, paths: Iterable[str]) -> None:
        """Copies these songs, the settings above them, and the files that those may name."""
        songs = set(map(os.path.abspath, paths)) - self._tried
        folders, found = set(map(os.path.dirname, songs)), set[str]()
        while folders - found:
            found |= folders
            folders = set(map(os.path.dirname, folders))
        self._copy(songs)
        for text in self._copy(os.path.join(folder, FILE_NAME) for folder in found).values():
            names = re.findall(r"""[^"'/\\]+""", text.decode(errors="replace").casefold())
            self._copy(path for name in names for path in self._namesakes.get(name, ()))

    def _fill_with_namesakes(self, paths: Iterable[str]) -> bool:
        """A file of the same name may have stood earlier in the search for an include."""
        names = {path: os.path.basename(path).casefold() for path in paths}
        others = [path for name in names.values() for path in self._namesakes.get(name, ())]
        return bool(self._copy([*names, *others]))

    def _copy(self, paths: Iterable[str]) -> dict[str, bytes]:
        revision, wanted = self._revision, set(paths) - self._tried
        self._tried |= wanted
        files = revision.contents(wanted)
        for path in wanted:
            # What cannot be copied, such as a name that Windows forbids, is missed by its song.
            with suppress(OSError):
                place = revision.place_of(path)
                if not revision.covers(place) and os.path.isfile(place):
                    files[path] = read_file(place)
                os.makedirs(os.path.dirname(self.path_of(path)), exist_ok=True)
                if path in files:
                    with open(self.path_of(path), "wb") as file:
                        file.write(files[path])
        return files

    def _flag_then(self, name: str, value: Any) -> Any:
        """A path on the command line means that of the revision, if the revision had it."""
        option = option_named(name)
        if not (option and option.locate):
            return value

        def then(path: str) -> str:
            self._copy([os.path.abspath(path)])
            is_folder = os.path.isdir(path) and self._revision.covers(
                os.path.join(self._revision.place_of(path), "")
            )
            return self.path_of(path) if is_folder or self._revision.had(path) else path

        return tuple(map(then, value)) if option.repeats else then(value)


def original(folder: str, copy: str) -> str | None:
    """The path that a file in the mirror at `folder` stands for."""
    inside, copy = os.path.join(folder, ""), os.path.abspath(copy)
    if not copy.startswith(inside):
        return None
    drive, _, rest = copy.removeprefix(inside).partition(os.sep)
    with suppress(ValueError):
        return os.path.join(bytes.fromhex(drive.strip("_")).decode() + os.sep, rest)
    return None


def as_it_was_named(folder: str, place: Place, is_absolute: bool) -> Place:
    """The place, with the names that the user knows its files by."""
    path = place.file and original(folder, place.file)
    name = (path if is_absolute else from_working_folder(path)) if path else place.file
    notes = tuple((text, as_it_was_named(folder, at, is_absolute)) for text, at in place.notes)
    return place._replace(file=name, notes=notes)
