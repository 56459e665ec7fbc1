"""The files of a revision, by their paths on this machine."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Invalid
from midic.intake.files import ignores_case, read_file, reason
from midic.project.history.blobs import holds, link_target, read_stored, shown
from midic.project.history.git import (
    LINK,
    SUBMODULE,
    Repository,
    Stored,
    is_checked_out,
    repository_of,
)
from midic.project.history.spellings import Spellings, upwards

_MOST_LINKS = 40


class Revision:
    """It may span several repositories. A file that none of them keeps counts as it is now.

    To ask about a path in a submodule whose old files this clone lacks raises Invalid.
    """

    def __init__(self, name: str, paths: Iterable[str], songs: Iterable[str] = ()) -> None:
        """It is read from the repositories of the paths, and of any songs outside those."""
        self.name = name
        repositories = dict.fromkeys(map(repository_of, _one_of_each_folder(paths)))
        for song in _one_of_each_folder(songs):
            above = upwards(os.path.realpath(os.path.dirname(song)))
            if repositories.keys().isdisjoint(map(Repository, above)):
                repositories[repository_of(song)] = None
        files = dict(row for each in repositories for row in each.files_of(each.commit_named(name)))
        self._tops = {each.top for each in repositories}
        self._repositories = {*repositories, *(stored.repository for stored in files.values())}
        self._stored = {path: stored for path, stored in files.items() if stored.mode != SUBMODULE}
        # The commits of the submodules whose files this clone lacks.
        self._lacking = {path: files[path].id for path in files.keys() - self._stored - self._tops}
        self.paths = list(self._stored)
        self._spellings = Spellings(files, self._tops, any(map(ignores_case, self._tops)))
        self._places: dict[str, str] = {}
        self._verdicts: dict[str, bool] = {}

    def place_of(self, path: str) -> str:
        """The absolute path that this one led to, by the links of that time."""
        whole = os.path.abspath(path) if os.name == "nt" else os.path.join(os.getcwd(), path)
        return self._follow(whole, _MOST_LINKS)

    def _follow(self, path: str, links_left: int) -> str:
        if path not in self._places:
            folder, name = os.path.split(path)
            if folder == path:
                self._places[path] = self._spellings.in_git(os.path.realpath(path))
            else:
                self._places[path] = self._step(self._follow(folder, links_left), name, links_left)
        return self._places[path]

    def _step(self, folder: str, name: str, links_left: int) -> str:
        """Where a name led from a folder whose own path has no link."""
        place = self._spellings.in_git(os.path.normpath(os.path.join(folder, name)))
        if folder in self._lacking and place != folder and not self._is_left_empty(folder):
            raise self._lack_of(folder)
        if not self.covers(place):
            return self._spellings.in_git(os.path.realpath(place))
        stored = self._stored.get(place)
        if stored and stored.mode == LINK and links_left:
            return self._follow(os.path.join(folder, link_target(place, stored)), links_left - 1)
        return place

    def _is_left_empty(self, submodule: str) -> bool:
        """Today's songs do without a submodule that is not checked out, and so may the old ones."""
        return submodule in self._submodules and not is_checked_out(submodule)

    def check_submodules_above(self, path: str) -> None:
        """Raises Invalid also for a submodule that is merely not checked out."""
        for folder in self._lacking.keys() & upwards(self.place_of(path)):
            raise self._lack_of(folder)

    def _lack_of(self, submodule: str) -> Invalid:
        name, commit = shown(submodule), self._lacking[submodule]
        if is_checked_out(submodule):
            help = f"run git -C {name} fetch origin {commit}"
        elif submodule in self._submodules:
            help = "run git submodule update --init"
        else:
            help = "that submodule has been removed; compare with a revision after that"
        return Invalid(f"this clone lacks the old files of the submodule {name}", help)

    def covers(self, place: str) -> bool:
        """Whether git can tell what was at this place."""
        above = list(upwards(os.path.normpath(place)))
        return not (self._tops.isdisjoint(above) or self.is_kept_out(above[0]))

    def is_kept_out(self, place: str) -> bool:
        """Whether it is in the work tree, but is ignored or belongs to another repository."""
        if place in self._spellings or not os.path.lexists(place):
            return False
        for each in upwards(place):
            if each in self._tops:
                break
            is_a_clone = each not in self._spellings and is_checked_out(each)
            if (is_a_clone and each not in self._submodules) or self._is_ignored(each):
                return not self._tops.isdisjoint(upwards(each))
        return False

    def _is_ignored(self, place: str) -> bool:
        return self._spellings.key(place) in self._ignored

    @cached_property
    def _ignored(self) -> set[str]:
        return {self._spellings.key(path) for each in self._repositories for path in each.ignored()}

    @cached_property
    def _submodules(self) -> set[str]:
        return {path for each in self._repositories for path in each.submodules()}

    def _file_at(self, path: str) -> Stored | None:
        stored = self._stored.get(self.place_of(path))
        return stored if stored and stored.mode != LINK else None

    def had(self, path: str) -> bool:
        place = self.place_of(path)
        return bool(self._file_at(path)) if self.covers(place) else os.path.isfile(place)

    def is_unchanged(self, path: str) -> bool:
        """So is a file that was missing then, and is missing now."""
        if path not in self._verdicts:
            stored = self._file_at(path)
            if stored and os.path.isfile(path):
                self._verdicts[path] = holds(path, stored)
            elif self.covers(place := self.place_of(path)):
                self._verdicts[path] = not stored and not os.path.isfile(path)
            else:
                self._verdicts[path] = place == self._place_now(path)
        return self._verdicts[path]

    def _place_now(self, path: str) -> str:
        return self._spellings.in_git(os.path.realpath(path))

    @cached_property
    def has_relinked_a_folder(self) -> bool:
        """If so, `folder/..` may have led elsewhere, which a tidied path no longer shows."""
        links = (path for path, stored in self._stored.items() if stored.mode == LINK)
        return any(map(os.path.islink, self._spellings.folders)) or any(
            self.place_of(link) != self._place_now(link) for link in filter(os.path.isdir, links)
        )

    @cached_property
    def gone(self) -> list[str]:
        """The files that have been deleted or renamed since."""
        missing = [p for p in self.paths if not os.path.lexists(self._spellings.on_disk(p))]
        return [path for path in missing if path not in self.left_out]

    @cached_property
    def left_out(self) -> set[str]:
        """The files that are missing only because the checkout is sparse."""
        paths = (path for each in self._repositories for path in each.left_out())
        return {path for path in paths if not os.path.lexists(path)}

    def read(self, paths: Iterable[str]) -> Iterator[tuple[str, bytes | Invalid]]:
        """Each path that was a file, with its bytes or with why they cannot be had."""
        wanted: defaultdict[Repository, dict[str, str]] = defaultdict(dict)
        for path in paths:
            try:
                if stored := self._file_at(path):
                    wanted[stored.repository][path] = stored.id
                elif self.had(path):
                    yield path, read_file(self.place_of(path))
            except Invalid as error:
                yield path, error
            except OSError as error:
                yield path, Invalid(f"cannot read {shown(path)}: {reason(error)}")
        for repository, ids in wanted.items():
            yield from read_stored(repository, ids)


def _one_of_each_folder(paths: Iterable[str]) -> Iterable[str]:
    """One path is enough to find the repository, and an error names it."""
    return {path if os.path.isdir(path) else os.path.dirname(path): path for path in paths}.values()


keep_old_names(__name__)
