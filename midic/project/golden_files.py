"""Where a song's golden file is, and which golden files have no song."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from midic.driver.formats import format_of_path, sharing_format
from midic.intake.files import from_working_folder
from midic.intake.paths import absolute, seen_from, tidied
from midic.intake.trust import stays_in, untrusted

GOLDEN_FOLDER = "golden"
_SUFFIX = ".mid"


class GoldenFiles:
    """`folder` is the one named by --golden. Otherwise a song uses a `golden/` above it."""

    def __init__(self, folder: str | None = None) -> None:
        self._folder = folder
        self._is_in_use = lru_cache(maxsize=None)(_holds_golden_files)

    def path_for(self, source: str, root: str, suffix: str = "") -> str:
        """`root` is the folder that was named. `suffix` tells the outputs of one source apart."""

        def under(folder: Path) -> str:
            name = seen_from(str(folder), source) + suffix + _SUFFIX
            path = os.path.join(self._folder or folder / GOLDEN_FOLDER, name)
            is_as_typed = self._folder or os.path.isabs(source)
            path = tidied(path) if is_as_typed else from_working_folder(path)
            return untrusted(path, self._folder or str(folder))

        named = Path(absolute(root))
        folders = [named, *Path(absolute(source)).parents]
        if existing := next(filter(os.path.exists, map(under, folders)), None):
            return existing
        # A new golden file goes into the nearest folder that is in use, rather than start another.
        for folder in () if self._folder else folders[1:]:
            golden = folder / GOLDEN_FOLDER
            if golden.is_dir() and (folder == named or self._is_in_use(golden)):
                return under(folder)
            if (folder / ".git").exists() and not folder.is_relative_to(named):
                break
        return under(named)

    def orphans(self, roots: list[str], in_use: list[str], books: Iterable[str] = ()) -> list[str]:
        """The golden files of the songs that were below these folders, and no longer exist.

        `in_use` has every tune of the `books`, so any other file for one of them is an orphan too.
        """
        whole_books = set(map(absolute, books))
        known = set(map(absolute, in_use))
        found = set()
        for folder, homes, is_named in self._folders_in(roots):
            for path in _midi_files(folder):
                song = _song_name(seen_from(folder, path))
                sources = {absolute(os.path.join(home, song)) for home in homes}
                has_song = any(map(os.path.isfile, sources - whole_books))
                if (
                    not has_song
                    and absolute(path) not in known
                    and (is_named or is_golden_name(path))
                ):
                    found.add(tidied(path))
        return sorted(found)

    def _folders_in(self, roots: list[str]) -> Iterator[tuple[str, list[str], bool]]:
        """Each golden folder, the folders of its songs, and whether one of those was named.

        Of a golden folder above a root, only the part that mirrors the root counts. A link to
        a folder elsewhere does not count, or --prune would empty that.
        """
        if self._folder:
            if roots:
                yield self._folder, roots, True
            return
        for root in roots:
            for above in Path(absolute(root)).parents:
                part = above / GOLDEN_FOLDER / seen_from(str(above), root)
                if part.is_dir() and stays_in(str(above), str(part)):
                    shown = str(part) if os.path.isabs(root) else from_working_folder(str(part))
                    yield shown, [root], False
            for home, inner, _ in os.walk(root):
                golden = os.path.join(home, GOLDEN_FOLDER)
                if GOLDEN_FOLDER in inner and stays_in(root, golden):
                    yield golden, [home], home == root
                inner[:] = [name for name in inner if name != GOLDEN_FOLDER and name[0] != "."]


def is_golden_name(path: str) -> bool:
    """Such as `tune.mml.mid`."""
    song = _song_name(path)
    return path.endswith(_SUFFIX) and bool(format_of_path(song) or sharing_format(song))


def _song_name(path: str) -> str:
    """The source of a golden file: `book.abc` for `book.abc-7.mid`."""
    return re.sub(r"(\.\w+)(-[0-9]+){1,2}$", r"\1", path.removesuffix(_SUFFIX))


def remove_golden_file(path: str) -> None:
    """Its folder goes too, if that is left empty and is not `golden/` itself."""
    os.remove(path)
    folder = Path(path).parent
    if GOLDEN_FOLDER in folder.parts[:-1]:
        with suppress(OSError):
            folder.rmdir()


def _holds_golden_files(folder: Path) -> bool:
    return any(map(is_golden_name, _midi_files(str(folder))))


def _midi_files(folder: str) -> Iterator[str]:
    for parent, _, names in os.walk(folder):
        yield from (os.path.join(parent, name) for name in names if name.endswith(_SUFFIX))
