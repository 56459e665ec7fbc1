"""The files of a revision, by their paths on this machine."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from midic.intake.files import read_file
from midic.project.history.git import LINK, Repository, Stored, repository_of

_MOST_LINKS = 40
_SHA1_DIGITS = 40


class Revision:
    """It may span several repositories. A file outside them all counts as it is now."""

    def __init__(self, name: str, paths: Iterable[str]) -> None:
        self.name = name
        # One path of each folder will do, and an error names it.
        samples = {path if os.path.isdir(path) else os.path.dirname(path): path for path in paths}
        repositories = dict.fromkeys(map(repository_of, samples.values()))
        self._tops = tuple(os.path.normcase(os.path.join(each.top, "")) for each in repositories)
        files = [pair for each in repositories for pair in each.files_of(each.commit_named(name))]
        self.paths = [path for path, _ in files]
        self._stored = {os.path.normcase(path): stored for path, stored in files}
        self._places: dict[str, str] = {}
        self._verdicts: dict[str, bool] = {}

    def place_of(self, path: str) -> str:
        """The absolute path that this one led to, by the links of that time."""
        return self._follow(os.path.abspath(path), _MOST_LINKS)

    def _follow(self, path: str, links_left: int) -> str:
        if path not in self._places:
            folder, name = os.path.split(path)
            place = os.path.join(self._follow(folder, links_left), name) if name else path
            stored = self._stored.get(os.path.normcase(place))
            if not self.covers(place):
                place = os.path.realpath(place)
            elif stored and stored.mode == LINK and links_left:
                target = os.fsdecode(next(stored.repository.contents([stored.id])))
                target = os.path.normpath(os.path.join(os.path.dirname(place), target))
                place = self._follow(target, links_left - 1)
            self._places[path] = place
        return self._places[path]

    def covers(self, place: str) -> bool:
        return os.path.normcase(place).startswith(self._tops)

    def _file_at(self, path: str) -> Stored | None:
        stored = self._stored.get(os.path.normcase(self.place_of(path)))
        return stored if stored and stored.mode != LINK else None

    def had(self, path: str) -> bool:
        place = self.place_of(path)
        return bool(self._file_at(path)) if self.covers(place) else os.path.isfile(place)

    def is_unchanged(self, path: str) -> bool:
        """So is a file that was missing then, and is missing now."""
        if path not in self._verdicts:
            stored = self._file_at(path)
            if stored and os.path.isfile(path):
                self._verdicts[path] = _holds(path, stored.id)
            elif self.covers(place := self.place_of(path)):
                self._verdicts[path] = not stored and not os.path.isfile(path)
            else:
                self._verdicts[path] = place == os.path.realpath(path)
        return self._verdicts[path]

    @cached_property
    def gone(self) -> list[str]:
        return [path for path in self.paths if not os.path.lexists(path)]

    def contents(self, paths: Iterable[str]) -> dict[str, bytes]:
        """Of those that were files in a repository."""
        wanted: defaultdict[Repository, dict[str, str]] = defaultdict(dict)
        for path in paths:
            if stored := self._file_at(path):
                wanted[stored.repository][path] = stored.id
        return {
            path: data
            for repository, ids in wanted.items()
            for path, data in zip(ids, repository.contents(list(ids.values())), strict=True)
        }


def _holds(path: str, id: str) -> bool:
    """git may have checked a text out with Windows' line ends."""
    try:
        data = read_file(path)
    except OSError:
        return False
    digest = hashlib.sha1 if len(id) == _SHA1_DIGITS else hashlib.sha256
    forms = {data} if b"\0" in data else {data, data.replace(b"\r\n", b"\n")}
    return any(digest(b"blob %d\0%b" % (len(each), each)).hexdigest() == id for each in forms)
