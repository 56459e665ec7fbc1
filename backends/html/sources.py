"""The files that a song's notes were typed in, and the place of each note.

The page shows the files as one text, one after another, and counts it in UTF-16 units.
"""

import os
import re
from bisect import bisect_left
from typing import Any, NamedTuple

from midic.ir import Event
from midic.ir.source_map import Origin, Site, SourceMap, Text

_NONE = -1


class _File(NamedTuple):
    source: Text
    start: int
    # The offsets of the characters that take two units.
    wide: list[int]


class Sources:
    def __init__(self) -> None:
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
        source, start, end = site
        _, base, wide = self._files.get((source.name, source.text)) or self._new_file(source)
        if wide:
            start, end = (offset + bisect_left(wide, offset) for offset in (start, end))
        return self._sites.setdefault((base + start, base + end, parent), len(self._sites))

    def _new_file(self, source: Text) -> _File:
        wide = [match.start() for match in re.finditer("[\U00010000-\U0010ffff]", source.text)]
        file = self._files[source.name, source.text] = _File(source, self._length, wide)
        self._length += len(source.text) + len(wide) + len("\n")
        return file

    def columns(self) -> dict[str, list[int]]:
        """A start counts from the one before, which packs better."""
        starts = [start for start, _, _ in self._sites]
        return {
            "step": [start - before for before, start in zip([0, *starts], starts, strict=False)],
            "length": [end - start for start, end, _ in self._sites],
            "parent": [parent for _, _, parent in self._sites],
        }

    def files(self) -> list[dict[str, Any]]:
        """Without their folders, which are nobody else's business."""
        return [
            {"name": os.path.basename(s.name), "text": s.text, "firstLine": s.place(0).line}
            for s, _, _ in self._files.values()
        ]
