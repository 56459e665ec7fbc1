"""Finds the passages that two versions share in rhythm and intervals, and how far apart they lie.

These are only candidates: `chains` chooses among them.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from midic.compare.items import Item, is_note
from midic.ir import tick_of

# With no more pairs of items than this, every pair of like items gives a candidate.
_FEW_PAIRS = 1000
# Music repeats itself, so a passage may be like many others. Following only so many at each
# moment keeps the time linear. A short song can afford more.
_AT_ONCE = range(4, 25)
_MOMENTS_AFFORDED = 20_000


class Passage(NamedTuple):
    """The old ticks from `start` up to `stop` may answer to those `offset` later."""

    offset: int
    start: int
    stop: int


def like_passages(old: list[Item], new: list[Item], shortest: int) -> Iterator[Passage]:
    """Both lists are sorted. A passage of fewer than `shortest` moments may be chance."""
    if len(old) * len(new) <= _FEW_PAIRS:
        offsets = {now[0] - was[0] for was in old for now in new if was[1:3] == now[1:3]}
        yield from (Passage(offset, old[0][0], old[-1][0] + 1) for offset in offsets)
        return
    shapes: dict[Hashable, int] = {}
    (old_ticks, old_shapes), (new_ticks, new_shapes) = _shapes(old, shapes), _shapes(new, shapes)
    for first, stop, first_in_new in _runs(old_shapes, new_shapes, shortest):
        # An edit also changes the shapes next to it, so the passage may reach further.
        start, last = max(first - shortest - 2, 0), min(stop + shortest + 2, len(old_ticks) - 1)
        offset = new_ticks[first_in_new] - old_ticks[first]
        yield Passage(offset, old_ticks[start], old_ticks[last] + 1)


def _shapes(items: list[Item], numbers: dict[Hashable, int]) -> tuple[list[int], tuple[int, ...]]:
    """Each moment's tick, and for all but the last a number for its intervals and its duration."""
    ticks, contents = [], []
    pitches: dict[int, int] = {}
    for tick, together in groupby(items, key=tick_of):
        content = []
        for item in together:
            _, address, number, _, _ = item
            if is_note(item):
                number, pitches[address] = number - pitches.get(address, number), number
            content.append((address, number))
        ticks.append(tick)
        contents.append(tuple(content))
    durations = (later - earlier for earlier, later in pairwise(ticks))
    shapes = zip(durations, contents, strict=False)
    return ticks, tuple(numbers.setdefault(shape, len(numbers)) for shape in shapes)


def _runs(
    old: tuple[int, ...], new: tuple[int, ...], shortest: int
) -> Iterator[tuple[int, int, int]]:
    """Runs of equal shapes: the start and stop in `old`, and the start in `new`.

    Of the places in `new` that begin alike, those are tried that are as far through the song.
    """
    places = defaultdict(list)
    for at in range(len(new) - shortest + 1):
        places[new[at : at + shortest]].append(at)
    at_once = min(max(_MOMENTS_AFFORDED // (len(old) + 1), _AT_ONCE[0]), _AT_ONCE[-1])
    crowding = [0] * len(old)
    # By the distance from `old` to `new`: where the latest run has stopped.
    reached: dict[int, int] = {}
    for seed in range(len(old) - shortest + 1):
        if crowding[seed] >= at_once or not (found := places.get(old[seed : seed + shortest])):
            continue
        nearest = bisect_left(found, seed * len(new) // len(old))
        for place in found[max(nearest - at_once // 2, 0) : nearest + at_once // 2]:
            distance = place - seed
            if reached.get(distance, 0) > seed:
                continue
            start = stop = seed
            while (
                start > max(0, -distance)
                and old[start - 1] == new[start - 1 + distance]
                and crowding[start - 1] < 2 * at_once
            ):
                start -= 1
            end = min(len(old), len(new) - distance)
            while stop < end and old[stop] == new[stop + distance]:
                stop += 1
            reached[distance] = stop
            crowding[start:stop] = [count + 1 for count in crowding[start:stop]]
            yield start, stop, start + distance
