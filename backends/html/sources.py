"""The files that a song's notes were typed in, and the place of each note.

The page shows the files as one text, one after another, and counts it in UTF-16 units.
"""

import os
import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import takewhile
from pathlib import PurePath
from typing import NamedTuple

from midic.backends.html.data import FileData, SiteColumns
from midic.ir import Event
from midic.ir.source_map import Origin, Site, SourceMap, Text

_NONE = -1


def full_path(path: str) -> str:
    """Only the disk can tell where `..` leads from a linked folder."""
    folder, name = os.path.split(path)
    if os.pardir in PurePath(folder).parts:
        folder = os.path.realpath(folder)
    return os.path.abspath(os.path.join(folder, name))


def short_names(paths: Iterable[str]) -> dict[str, str]:
    """Folders are nobody else's business, so a name has only those that tell it from another.

    Of the paths that end with a name, the shortest is its file.
    """
    full = {path: PurePath(full_path(path)).parts for path in paths}
    namesakes = defaultdict(list)
    for parts in set(full.values()):
        namesakes[parts[-1]].append(parts)
    names = {}
    for group in namesakes.values():
        levels = zip(*(parts[:-1] for parts in group), strict=False)
        shared = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
        ends = Counter(parts[n:] for parts in group for n in range(len(parts)))
        for parts in group:
            own = (n for n in range(shared, len(parts)) if ends[parts[n:]] == 1)
            names[parts] = PurePath(*parts[max(own, default=shared) :]).as_posix()
    return {path: names[parts] for path, parts in full.items()}


class _File(NamedTuple):
    source: Text
    start: int
    # The offsets of the characters that take two units.
    wide: list[int]


class Sources:
    def __init__(self, others: Iterable[str] = ()) -> None:
        """No file is given a name that could mean one of the `others`."""
        self._others = others
        self._files: dict[tuple[str, str], _File] = {}
        self._length = 0
        # The number of each site, by its start, its end, and the number of the site that led there.
        self._sites: dict[tuple[int, int, int], int] = {}

    def sites_of(self, events: list[Event], source_map: SourceMap | None) -> list[int]:
        if source_map is None:
            return [_NONE] * len(events)
        return list(map(self._number_of, map(source_map.origin, events)))

    def _number_of(self, origin: Origin | None) -> int:
        if origin is None or not origin.site.source.is_for_people:
            return _NONE
        parent = _NONE
        for _, site in reversed(origin.via):
            parent = self._add(site, parent)
        return self._add(origin.site, parent)

    def _add(self, site: Site, parent: int) -> int:
        return self._sites.setdefault((*self.span_of(site), parent), len(self._sites))

    def span_of(self, site: Site) -> tuple[int, int]:
        """Where the site is in the page's text, which from now on has its file."""
        source, start, end = site
        _, base, wide = self._files.get((source.name, source.text)) or self._new_file(source)
        if wide:
            start, end = (offset + bisect_left(wide, offset) for offset in (start, end))
        return base + start, base + end

    def _new_file(self, source: Text) -> _File:
        wide = [match.start() for match in re.finditer("[\U00010000-\U0010ffff]", source.text)]
        file = self._files[source.name, source.text] = _File(source, self._length, wide)
        self._length += len(source.text) + len(wide) + len("\n")
        return file

    def columns(self) -> SiteColumns:
        """A start counts from the one before, which packs better."""
        starts = [start for start, _, _ in self._sites]
        return {
            "step": [start - before for before, start in zip([0, *starts], starts, strict=False)],
            "length": [end - start for start, end, _ in self._sites],
            "parent": [parent for _, _, parent in self._sites],
        }

    def files(self) -> list[FileData]:
        names = short_names([*self._others, *(name for name, _ in self._files)])
        return [
            {"name": names[s.name], "text": s.text, "firstLine": s.place(0).line or 1}
            for s, _, _ in self._files.values()
        ]
