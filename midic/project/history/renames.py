"""Pairs the files that have gone with new ones. git's own search would run the work tree's filters.

Two texts are as alike as the share of their pieces, of five letters each, that both have.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from heapq import heapify, heappop, heappush
from itertools import chain, count

_PIECE_LENGTH = 5
# The start of a huge file is enough to know it by.
_MOST_BYTES = 2**20
_LEAST_LIKENESS = 0.5
# A new file's rarest pieces point to a few old files. One of those that is this alike is taken
# without a look at the rest.
_RARE_PIECES, _SUSPECTS, _PLAIN_LIKENESS = 64, 4, 0.8
_BITS_PER_PIECE = 8

# Paths, and the numbers of the pieces in each.
_Texts = dict[str, list[int]]
# How alike an old and a new file are at most, and their paths.
_Pair = tuple[float, str, str]


def renames(gone: Mapping[str, bytes], new: Mapping[str, bytes]) -> dict[str, str]:
    """The old path of each new file that has one. The likest pair goes first."""
    # The narrow groups come first, since a name that stays says more than a like text.
    groupings: list[Callable[[str, bytes], Hashable]] = [
        lambda path, data: (os.path.basename(path), data),
        lambda path, data: (_extension(path), data),
        lambda path, data: os.path.basename(path),
        lambda path, data: _extension(path),
        lambda path, data: os.path.splitext(path)[0],
    ]
    found: dict[str, str] = {}
    for group_of in groupings:
        groups: defaultdict[Hashable, tuple[dict[str, bytes], dict[str, bytes]]]
        groups = defaultdict(lambda: ({}, {}))
        for was in sorted(gone.keys() - found.values()):
            groups[group_of(was, gone[was])][0][was] = gone[was]
        for now in sorted(new.keys() - found.keys()):
            groups[group_of(now, new[now])][1][now] = new[now]
        for group in filter(all, groups.values()):
            found |= _renames_within(*group)
    return found


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _renames_within(gone: dict[str, bytes], new: dict[str, bytes]) -> dict[str, str]:
    if len({*gone.values(), *new.values()}) == 1:
        return dict(zip(new, gone, strict=False))
    numbers: defaultdict[bytes, int] = defaultdict(count().__next__)

    def pieces(data: bytes) -> list[int]:
        text = b" ".join(data[:_MOST_BYTES].split())
        starts = range(max(len(text) - _PIECE_LENGTH, 0) + 1)
        return sorted({numbers[text[at : at + _PIECE_LENGTH]] for at in starts})

    old = {path: pieces(data) for path, data in gone.items()}
    present = {path: pieces(data) for path, data in new.items()}
    found = _take_likest(_suspects(old, present), old, present, _PLAIN_LIKENESS)
    return found | _take_likest(_possible(old, present), old, present, _LEAST_LIKENESS)


def _take_likest(pairs: Iterable[_Pair], old: _Texts, new: _Texts, least: float) -> dict[str, str]:
    """The files that it pairs are removed from `old` and `new`.

    A pair's true likeness is worked out only once no other pair could be liker.
    """
    waiting = [(-at_most, was, now, False) for at_most, was, now in pairs]
    heapify(waiting)
    found = {}
    while waiting and old and new:
        _, was, now, is_exact = heappop(waiting)
        if was not in old or now not in new:
            continue
        if is_exact:
            found[now] = was
            del old[was], new[now]
        elif (likeness := _likeness(old[was], new[now])) >= least:
            heappush(waiting, (-likeness, was, now, True))
    return found


def _likeness(first: list[int], second: list[int]) -> float:
    return len(set(first).intersection(second)) / max(len(first), len(second))


def _suspects(old: _Texts, new: _Texts) -> Iterator[_Pair]:
    """For each new file, the few old ones that have most of its rarest pieces."""
    holders: defaultdict[int, list[str]] = defaultdict(list)
    for was, pieces in old.items():
        for piece in pieces:
            holders[piece].append(was)
    for now, pieces in new.items():
        rarest = sorted(filter(None, map(holders.get, pieces)), key=len)[:_RARE_PIECES]
        for was, _ in Counter(chain(*rarest)).most_common(_SUSPECTS):
            yield 1, was, now


def _possible(old: _Texts, new: _Texts) -> Iterator[_Pair]:
    """Every pair that may be alike enough, as told by a bit for each piece.

    Pieces may share a bit, but a bit that only one file has is surely a piece that the other lacks.
    """
    texts = [*old.values(), *new.values()]
    size = _BITS_PER_PIECE * sum(map(len, texts)) // max(len(texts), 1)

    def bits(pieces: list[int]) -> int:
        digits = bytearray(b"0" * size)
        for piece in pieces:
            digits[piece % size] = ord("1")
        return int(digits, 2)

    lacking = [(was, len(pieces), ~bits(pieces) % (1 << size)) for was, pieces in old.items()]
    for now, pieces in new.items():
        own, length = bits(pieces), len(pieces)
        for was, old_length, lacks in lacking:
            most_shared = min(length - (own & lacks).bit_count(), old_length)
            if (at_most := most_shared / max(length, old_length)) >= _LEAST_LIKENESS:
                yield at_most, was, now
