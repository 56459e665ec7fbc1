"""Pairs the files that have gone with new ones. git's own search would read the index."""

import os
from collections.abc import Callable, Hashable, Mapping
from functools import cache

_PIECE_LENGTH = 5
_LEAST_LIKENESS = 0.5


def renames(gone: Mapping[str, bytes], new: Mapping[str, bytes]) -> dict[str, str]:
    """The old path of each new file that has one. The likest pair goes first."""

    @cache
    def pieces(data: bytes) -> set[bytes]:
        text = b" ".join(data.split())
        return {
            text[at : at + _PIECE_LENGTH] for at in range(max(len(text) - _PIECE_LENGTH, 0) + 1)
        }

    def likeness(was: str, now: str) -> float:
        old, present = pieces(gone[was]), pieces(new[now])
        return len(old & present) / max(len(old), len(present))

    found: dict[str, str] = {}
    # The narrow groups come first, so that a folder which has moved is not compared all with all.
    groupings: list[Callable[[str, bytes], Hashable]] = [
        lambda path, data: (os.path.basename(path), data),
        lambda path, data: (_extension(path), data),
        lambda path, data: os.path.basename(path),
        lambda path, data: _extension(path),
        lambda path, data: os.path.splitext(path)[0],
    ]
    taken: set[str] = set()
    for group_of in groupings:
        groups: dict[Hashable, list[str]] = {}
        for was in gone.keys() - taken:
            groups.setdefault(group_of(was, gone[was]), []).append(was)
        pairs = [
            (-likeness(was, now), was, now)
            for now in new.keys() - found.keys()
            for was in groups.get(group_of(now, new[now]), ())
        ]
        for score, was, now in sorted(pairs):
            if -score >= _LEAST_LIKENESS and was not in taken and now not in found:
                found[now] = was
                taken.add(was)
    return found


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()
