"""Which of git's names a path on this machine means.

On macOS git stores `é` as one character, where a folder may list it as two. And where the file
system ignores case, git keeps a name as it was first spelt.
"""

import os
from collections.abc import Iterable, Iterator
from unicodedata import normalize

from midic.intake.files import is_same_file


class Spellings:
    def __init__(self, files: Iterable[str], tops: Iterable[str], ignores_case: bool) -> None:
        """It knows these files and folders, and all the folders above them."""
        self._ignores_case = ignores_case
        files = set(files)
        lowest = {*tops, *map(os.path.dirname, files)}
        self.folders = {folder for each in lowest for folder in upwards(each)}
        self._known = files | self.folders
        self._by_key = {self.key(path): path for path in sorted(self._known)}

    def __contains__(self, path: str) -> bool:
        return path in self._known

    def key(self, path: str) -> str:
        """The same for every spelling of a path."""
        return normalize("NFC", path.lower() if self._ignores_case else path)

    def in_git(self, path: str) -> str:
        """The path as git spelt it. Two files that stand side by side are never taken for one."""
        known = path if path in self else self._by_key.get(self.key(path), path)
        if known == path or not (os.path.lexists(known) and os.path.lexists(path)):
            return known
        return known if is_same_file(known, path) else path

    def on_disk(self, known: str) -> str:
        """The spelling under which one of git's paths is there now, if it is there at all."""
        folder, name = os.path.split(known)
        if known.isascii() or not name or os.path.lexists(known):
            return known
        folder = self.on_disk(folder)
        names = (name, normalize("NFC", name), normalize("NFD", name))
        paths = (os.path.join(folder, each) for each in names)
        return next((path for path in paths if os.path.lexists(path) and path not in self), known)


def upwards(path: str) -> Iterator[str]:
    """An absolute path, and then each folder above it."""
    yield path
    while path != (path := os.path.dirname(path)):
        yield path
