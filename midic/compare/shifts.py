"""Explains many differences at once: from some point on, everything has only moved in time."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, chain
from typing import NamedTuple

from midic.compare.items import Item, leftovers
from midic.ir import CHANNEL, SYSEX, tick_of

# So few differences are as well listed one by one.
_FEW = 2
_MOST_SHIFTS_IN_A_PART = 8

Parts = dict[str, list[Item]]


class Shift(NamedTuple):
    part: str
    first: Item
    ticks: int
    count_moved: int

    @property
    def moved_first(self) -> Item:
        return (self.first[0] + self.ticks, *self.first[1:])


def explain_by_shifts(
    old: list[list[Item]], new: list[list[Item]]
) -> tuple[list[Shift], list[Item], list[Item]]:
    """The shifts that leave least to be said, and the items that are then removed and added."""
    all_new = list(chain.from_iterable(new))
    best: tuple[list[Shift], list[Item], list[Item]] = [], *leftovers(list(chain(*old)), all_new)
    for old_parts, new_parts in _ways_to_divide(old, new):
        if _size(best) <= _FEW or (best[0] and _size(best) <= 4 * _FEW):
            break
        shifts: list[Shift] = []
        moved = [
            _align(part, items, new_parts.get(part, []), shifts)
            for part, items in old_parts.items()
        ]
        if shifts:
            best = min(best, (shifts, *leftovers(list(chain(*moved)), all_new)), key=_size)
    return best


def _size(explanation: tuple[list[Shift], list[Item], list[Item]]) -> int:
    shifts, removed, added = explanation
    return 2 * len(shifts) + len(removed) + len(added)


def _ways_to_divide(old: list[list[Item]], new: list[list[Item]]) -> Iterator[tuple[Parts, Parts]]:
    yield {"everything": list(chain(*old))}, {"everything": list(chain(*new))}
    if len(old) == len(new):
        yield _by_track(old), _by_track(new)
    yield _by_channel(old), _by_channel(new)


def _by_track(tracks: list[list[Item]]) -> Parts:
    return {f"everything in track {number}": items for number, items in enumerate(tracks)}


def _by_channel(tracks: list[list[Item]]) -> Parts:
    channels = defaultdict(list)
    for item in chain(*tracks):
        channels[(item[1] & CHANNEL) + 1 if item[1] < SYSEX else 0].append(item)
    return {
        f"everything on channel {channel}" if channel else "every meta event": items
        for channel, items in channels.items()
    }


def _align(part: str, old: list[Item], new: list[Item], shifts: list[Shift]) -> list[Item]:
    """The old items, moved by whichever shifts bring them closer to the new. Works backwards."""
    aligned: list[Item] = []
    for _ in range(_MOST_SHIFTS_IN_A_PART):
        ticks = old and new and max(map(tick_of, new)) - max(map(tick_of, old))
        if not ticks:
            break
        old, new, present = sorted(old, key=tick_of), sorted(new, key=tick_of), set(new)
        moved = [(tick + ticks, status, a, b, last) for tick, status, a, b, last in old]
        gains = [
            (there in present) - (here in present) for here, there in zip(old, moved, strict=True)
        ]
        from_the_end = list(accumulate(reversed(gains)))
        if (gain := max(from_the_end)) < _FEW:
            break
        split = len(old) - 1 - from_the_end.index(gain)
        shifts.append(Shift(part, old[split], ticks, len(old) - split))
        aligned += moved[split:]
        old, new = old[:split], new[: bisect_left(new, moved[split][0], key=tick_of)]
    return old + aligned
