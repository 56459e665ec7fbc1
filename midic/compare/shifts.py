"""Explains many differences at once: from some point on, everything has only moved in time.

Items that have gone are paired with like items that have come, which suggests offsets. The best
offset is then applied to whichever stretch of the old song it brings closest to the new.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from midic.compare.items import Item, leftovers
from midic.ir import CHANNEL, SYSEX, tick_of

# So few differences are as well listed one by one.
_FEW = 2
_MOST_SHIFTS_IN_A_PART = 8
_SAMPLE = 64


class Shift(NamedTuple):
    part: str
    first: Item
    # None if the shift runs to the end of the part.
    last: Item | None
    ticks: int
    count_moved: int


class Explanation(NamedTuple):
    shifts: list[Shift]
    removed: list[Item]
    added: list[Item]

    def size(self) -> int:
        return 2 * len(self.shifts) + len(self.removed) + len(self.added)


def moved(item: Item, ticks: int) -> Item:
    return (item[0] + ticks, item[1], item[2], item[3], item[4])


def explain_by_shifts(old: list[list[Item]], new: list[list[Item]]) -> Explanation:
    """The shifts that leave least to be said, and the items that are then removed and added."""
    all_new = list(chain(*new))
    best = plain = Explanation([], *leftovers(list(chain(*old)), all_new))
    aligner = _Aligner(plain, all_new)
    for parts in _ways_to_divide(old) if aligner.could_help() else ():
        shifts: list[Shift] = []
        aligned = [aligner.align(part, items, shifts) for part, items in parts.items()]
        if shifts:
            attempt = Explanation(shifts, *leftovers(list(chain(*aligned)), all_new))
            best = min(best, attempt, key=Explanation.size)
            if best.size() <= 2 * _FEW:
                break
    return best


def _ways_to_divide(tracks: list[list[Item]]) -> Iterator[dict[str, list[Item]]]:
    yield {"everything": list(chain(*tracks))}
    yield {f"everything in track {number}": items for number, items in enumerate(tracks)}
    channels = defaultdict(list)
    for item in chain(*tracks):
        channels[(item[1] & CHANNEL) + 1 if item[1] < SYSEX else 0].append(item)
    yield {
        f"everything on channel {channel}" if channel else "every meta event": items
        for channel, items in channels.items()
    }


class _Aligner:
    def __init__(self, plain: Explanation, new: list[Item]) -> None:
        self._new = new
        self._gone = set(plain.removed)
        self._arrivals: defaultdict[Any, list[int]] = defaultdict(list)
        for item in plain.added:
            self._arrivals[item[1:]].append(item[0])

    def could_help(self) -> bool:
        return len(self._gone) >= _FEW and any(item[1:] in self._arrivals for item in self._gone)

    @cached_property
    def _present(self) -> set[Item]:
        return set(self._new)

    def align(self, part: str, items: list[Item], shifts: list[Shift]) -> list[Item]:
        """A part's items, moved by whichever shifts bring them closer to the new song."""
        aligned: list[Item] = []
        stretches = [sorted(items, key=tick_of)] if items else []
        final = stretches and stretches[0][-1]
        for _ in range(_MOST_SHIFTS_IN_A_PART):
            if not stretches:
                break
            stretch = stretches.pop()
            ticks = self._likeliest_offset([item for item in stretch if item in self._gone])
            start, stop = self._best_run(stretch, ticks) if ticks else (0, 0)
            if start == stop:
                aligned += stretch
                continue
            last = None if stretch[stop - 1] is final else stretch[stop - 1]
            shifts.append(Shift(part, stretch[start], last, ticks, stop - start))
            aligned += [moved(item, ticks) for item in stretch[start:stop]]
            stretches += filter(None, (stretch[:start], stretch[stop:]))
        return list(chain(aligned, *stretches))

    def _likeliest_offset(self, gone: list[Item]) -> int:
        offsets = {0}
        sample = gone[:: len(gone) // _SAMPLE + 1]
        for item in gone[:4] + sample[::8] + gone[-4:]:
            ticks = self._arrivals.get(item[1:], [])
            near = bisect_left(ticks, item[0])
            offsets.update(
                tick - item[0]
                for tick in ticks[max(near - 3, 0) : near + 3] + ticks[:1] + ticks[-1:]
            )

        def merit(ticks: int) -> tuple[int, int, int]:
            return sum(moved(item, ticks) in self._present for item in sample), -abs(ticks), ticks

        return max(offsets, key=merit)

    def _best_run(self, items: list[Item], ticks: int) -> tuple[int, int]:
        """The run of items whose moving matches the most, counting those that match already."""
        present = self._present
        best, found = _FEW - 1, (0, 0)
        total = start = 0
        for index, item in enumerate(items):
            if total <= 0:
                total, start = 0, index
            total += (moved(item, ticks) in present) - (item not in self._gone)
            if total > best:
                best, found = total, (start, index + 1)
        # The rest goes along if that does no harm, unless another shift may explain much of it.
        misfits = sum(moved(item, ticks) not in present for item in items[found[1] :])
        if found[1] and total == best and start == found[0] and misfits <= _FEW:
            return start, len(items)
        return found
