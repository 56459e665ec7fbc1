"""A folder with as much of a revision as its songs need. Its links never lead out of it."""

import errno
import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from typing import Any

from midic.context import Options
from midic.diagnostics import CompileError, Invalid, Place, Report
from midic.driver.options import option_named
from midic.intake.files import from_working_folder, reason
from midic.intake.paths import absolute
from midic.project.config import FILE_NAME, Settings, filters_named_in
from midic.project.discovery import Entry, find_songs, songs_of
from midic.project.history.blobs import shown
from midic.project.history.revision import Revision
from midic.project.history.spellings import upwards
from midic.project.inputs import Inputs

_HOW_TO_MAKE_ROOM = "TMPDIR names another folder for temporary files"
_FORBIDDEN_NAME = "this system allows no such name"


class _OldSettings(Settings):
    """An old song's warnings are history, and must not keep it from being heard."""

    def options_for(self, path: str) -> Options:
        return super().options_for(path)._replace(strict=False, fail_on=())


class Mirror:
    """A file's whole path is repeated below `folder`, so that `../` leads where it did."""

    def __init__(self, revision: Revision, folder: str, flags: dict[str, Any]) -> None:
        self._revision, self.folder = revision, os.path.realpath(folder)
        self._tried: set[str] = set()
        # Why a file could not be copied. That matters only once a song needs it.
        self._troubles: dict[str, Invalid | CompileError] = {}
        # By a midic.toml, the files that it may take its filters from.
        self._filters: dict[str, list[str]] = {}
        own = {name: self._flag_then(name, value) for name, value in flags.items()}
        self._settings = _OldSettings(own | {"verbose": False, "trace": False})
        try:
            # Or a song without settings would take those of a folder above the temporary one.
            _save(os.path.join(self.folder, FILE_NAME), b"")
        except OSError as error:
            message = f"cannot write to the temporary folder: {reason(error)}"
            Report().fail(message, help=_HOW_TO_MAKE_ROOM)

    def path_of(self, path: str) -> str:
        return self._copy_of(absolute(path))

    def _copy_of(self, whole_path: str) -> str:
        drive, rest = os.path.splitdrive(whole_path)
        return os.path.join(self.folder, drive.encode().hex() or "_", rest.lstrip(os.sep))

    def songs(self, source: str) -> list[Entry]:
        """Ready to be compiled; or none, if their midic.toml was faulty.

        Raises Invalid if a file that they need cannot be copied.
        """
        self.fill([source])
        self._need([absolute(source), *self._settings_of(source)])
        copy = self.path_of(source)
        try:
            entry = Entry(copy, "", copy, self._settings.options_for(copy))
        except CompileError:
            return []
        # An include shows what it includes only once it is there.
        while not self._tried.issuperset(sought := self._sought_by(entry)):
            for path in sought:
                try:
                    self._copy([path])
                except CompileError as error:
                    self._troubles[path] = error
        self._need(sought)
        return songs_of(entry)

    def _sought_by(self, entry: Entry) -> list[str]:
        return self._originals(chain(*Inputs().lookups(entry)))

    def _originals(self, copies: Iterable[str]) -> list[str]:
        return [path for copy in copies if (path := original(self.folder, copy))]

    def _need(self, paths: Iterable[str]) -> None:
        for path in paths:
            if path in self._troubles:
                raise self._troubles[path]

    def songs_below(self, folder: str, extensions: tuple[str, ...]) -> list[Entry]:
        """A file that cannot be copied is taken for a song."""
        inside = os.path.join(self._revision.place_of(folder), "")
        paths = [
            path
            for path in self._revision.paths
            if path.startswith(inside)
            and path.lower().endswith(extensions)
            and path not in self._revision.left_out
        ]
        self.fill(paths)
        copies = [self.path_of(path) for path in paths if path in self._troubles]
        songs = [Entry(copy, "", copy, Options()) for copy in copies]
        with suppress(CompileError):
            songs += find_songs([self.path_of(inside)], self._settings)
        return songs

    def fill(self, paths: Iterable[str]) -> None:
        """Copies these songs and their settings, with as few calls of git as may be."""
        songs = list(map(absolute, paths))
        self._copy([*songs, *(path for song in songs for path in self._configs_above(song))])
        self._copy([path for song in songs for path in self._settings_of(song)])

    def _configs_above(self, song: str) -> list[str]:
        folders = upwards(os.path.dirname(absolute(song))) if self._settings.uses_config else ()
        return [os.path.join(folder, FILE_NAME) for folder in folders]

    def _settings_of(self, song: str) -> list[str]:
        """The nearest midic.toml, and the files that must be there when it is read."""
        for path in self._configs_above(song):
            if path in self._troubles or os.path.isfile(copy := self._copy_of(path)):
                if path not in self._filters and path not in self._troubles:
                    self._filters[path] = self._originals(filters_named_in(copy))
                return [path, *self._filters.get(path, ())]
        return []

    def _copy(self, paths: Iterable[str]) -> None:
        wanted = set(paths) - self._tried
        self._tried |= wanted
        for path, data in self._revision.read(wanted):
            if isinstance(data, Invalid):
                self._troubles[path] = data
                continue
            try:
                folder, name = os.path.split(path)
                _save(os.path.join(self._make_way_to(folder), name), data)
            except OSError as error:
                message = f"cannot copy the old {shown(path)} to the temporary folder"
                help = _FORBIDDEN_NAME if error.errno == errno.EINVAL else _HOW_TO_MAKE_ROOM
                self._troubles[path] = Invalid(f"{message}: {reason(error)}", help)

    def _make_way_to(self, folder: str) -> str:
        """Gives the folder's copy. Where its path had a link, the copy's path gets one too."""
        # Windows drops `..` before it follows a link, so there a plain folder does as well.
        is_plain = os.name == "nt"
        copy = self._copy_of(folder if is_plain else self._revision.place_of(folder))
        os.makedirs(copy, exist_ok=True)
        parent, name = os.path.split(folder)
        if name and not is_plain:
            link = os.path.join(self._make_way_to(parent), name)
            if not os.path.lexists(link):
                os.symlink(copy, link)
        return copy

    def _flag_then(self, name: str, value: Any) -> Any:
        """A folder on the command line means that of the revision, as does a file that it had."""
        option = option_named(name)
        if not (option and option.locate):
            return value

        def then(path: str) -> str:
            with suppress(Invalid):
                if option.field != "include" and not self._revision.had(absolute(path)):
                    return path
            return self.path_of(path)

        return tuple(map(then, value)) if option.repeats else then(value)


def _save(path: str, data: bytes) -> None:
    """Half a file might compile, so none is left."""
    try:
        with open(path, "wb") as file:
            file.write(data)
    except OSError:
        with suppress(OSError):
            os.remove(path)
        raise


def original(folder: str, copy: str) -> str | None:
    """The path that a file in the mirror at `folder` stands for."""
    inside = os.path.join(folder, "")
    if not copy.startswith(inside):
        return None
    drive, _, rest = copy.removeprefix(inside).partition(os.sep)
    with suppress(ValueError):
        return os.path.join(bytes.fromhex(drive.strip("_")).decode() + os.sep, rest)
    return None


def as_it_was_named(folder: str, place: Place, is_absolute: bool) -> Place:
    """The place, with the names that the user knows its files by."""
    path = place.file and original(folder, absolute(place.file))
    name = (path if is_absolute else from_working_folder(path)) if path else place.file
    notes = tuple((text, as_it_was_named(folder, at, is_absolute)) for text, at in place.notes)
    return place._replace(file=name, notes=notes)
