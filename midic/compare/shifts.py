"""Explains many differences at once: from some point on, everything has only moved in time.

Items that have gone are paired with like items that have come, which suggests offsets. The best
offset is then applied to whichever stretch of the old song it brings closest to the new.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, compress
from typing import Any, NamedTuple

from midic.compare.items import Item, channel_of, is_note
from midic.compare.unmatched import Leftovers, Tracks, leftovers
from midic.ir import tick_of

# So few differences are as well listed one by one.
_FEW = 2
_MOST_SHIFTS_IN_A_PART = 8
_EVERYTHING = "everything"
_SAMPLE = 64
# Once shifts explain all but one in so many removed items, no other division into parts is tried.
_DECISIVE = 50


class Shift(NamedTuple):
    part: str
    first: Item
    # None if the shift runs to the end of the part.
    last: Item | None
    ticks: int
    count_moved: int
    # How many more items match because of it.
    gain: int
    # Where they were.
    items: tuple[Item, ...] = ()


class Alignment(NamedTuple):
    shifts: list[Shift]
    parts: Tracks

    def worth(self) -> int:
        return sum(shift.gain - 1 for shift in self.shifts)


class Explanation(NamedTuple):
    shifts: list[Shift]
    removed: list[Item]
    added: list[Item]

    def size(self) -> int:
        return 2 * len(self.shifts) + len(self.removed) + len(self.added)


def moved(item: Item, ticks: int) -> Item:
    return (item[0] + ticks, item[1], item[2], item[3], item[4])


def explain_by_shifts(old: Tracks, new: Tracks) -> Explanation:
    """The shifts that leave least to be said, and the items that are then removed and added."""
    plain = leftovers(old, new)
    aligner = _Aligner(plain, new)
    best = Alignment([], [])
    good_enough = len(plain[0]) - _FEW - len(plain[0]) // _DECISIVE
    for parts in _ways_to_divide(old) if aligner.could_help() else ():
        shifts: list[Shift] = []
        aligned = [aligner.align(part, items, shifts) for part, items in parts.items()]
        # It is not "everything" that has moved while some track plays on unchanged.
        if (
            _EVERYTHING in parts
            and shifts
            and aligner.steady_until(old) > min(tick_of(s.first) for s in shifts)
        ):
            continue
        best = max(best, Alignment(shifts, aligned), key=Alignment.worth)
        if best.worth() >= good_enough:
            break
    explanations = [Explanation([], *plain)]
    if best.shifts:
        explanations.append(Explanation(best.shifts, *leftovers(best.parts, new)))
    return min(explanations, key=Explanation.size)


def _ways_to_divide(tracks: list[list[Item]]) -> Iterator[dict[str, list[Item]]]:
    yield {_EVERYTHING: list(chain(*tracks))}
    yield {f"everything in track {number}": items for number, items in enumerate(tracks)}
    channels = defaultdict(list)
    for item in chain(*tracks):
        channels[channel_of(item)].append(item)
    yield {
        "every meta event" if channel is None else f"everything on channel {channel + 1}": items
        for channel, items in channels.items()
    }


class _Arrivals:
    """The items that only the new song has.

    Few are ever asked for, so those of each pitch or controller are indexed only on demand.
    """

    def __init__(self, added: list[Item]) -> None:
        self._unindexed: defaultdict[int, list[Item]] = defaultdict(list)
        for item in added:
            self._unindexed[item[2]].append(item)
        self._ticks: defaultdict[Any, list[int]] = defaultdict(list)

    def ticks_like(self, item: Item) -> list[int]:
        """The ticks, in order, of those that differ from this item in nothing but time."""
        for added in self._unindexed.pop(item[2], ()):
            self._ticks[added[1:]].append(added[0])
        return self._ticks.get(item[1:], [])


class _Aligner:
    def __init__(self, plain: Leftovers, new: Tracks) -> None:
        self._new = new
        self._gone = set(plain[0])
        self._arrivals = _Arrivals(plain[1])

    def could_help(self) -> bool:
        return len(self._gone) >= _FEW and any(map(self._arrivals.ticks_like, self._gone))

    def steady_until(self, tracks: Tracks) -> int:
        """The last tick of the unchanged tracks."""
        steady = (items for items in tracks if self._gone.isdisjoint(items))
        return max(map(tick_of, chain(*steady)), default=0)

    @cached_property
    def _present(self) -> set[Item]:
        return set(chain(*self._new))

    def align(self, part: str, items: list[Item], shifts: list[Shift]) -> list[Item]:
        """A part's items, moved closer to the new song. The moves are added to `shifts`."""
        if self._gone.isdisjoint(items):
            return items
        aligned: list[Item] = []
        stretches = [sorted(items, key=tick_of)]
        # The settings that open a song stay where they are when its first notes move.
        opening = bisect_left(stretches[0], 1, key=tick_of)
        stretches[0][:opening] = sorted(stretches[0][:opening], key=is_note)
        final = stretches[0][-1]
        for _ in range(_MOST_SHIFTS_IN_A_PART):
            if not stretches:
                break
            stretch = stretches.pop()
            are_gone = list(map(self._gone.__contains__, stretch))
            ticks = self._likeliest_offset(list(compress(stretch, are_gone)))
            if not ticks:
                aligned += stretch
                continue
            shifted = [(tick + ticks, s, a, b, fifth) for tick, s, a, b, fifth in stretch]
            start, stop, gain = self._best_run(are_gone, shifted)
            if start == stop:
                aligned += stretch
                continue
            last = None if stretch[stop - 1] is final else stretch[stop - 1]
            run = tuple(stretch[start:stop])
            shifts.append(Shift(part, run[0], last, ticks, len(run), gain, run))
            aligned += shifted[start:stop]
            stretches += filter(None, (stretch[:start], stretch[stop:]))
        return list(chain(aligned, *stretches))

    def _likeliest_offset(self, gone: list[Item]) -> int:
        """A few items propose the distances to their like, and a larger sample votes on those."""
        offsets = {0}
        sample = gone[:: len(gone) // _SAMPLE + 1]
        for item in gone[:4] + sample[::8] + gone[-4:]:
            ticks = self._arrivals.ticks_like(item)
            near = bisect_left(ticks, item[0])
            offsets.update(
                tick - item[0]
                for tick in ticks[max(near - 3, 0) : near + 3] + ticks[:1] + ticks[-1:]
            )

        def merit(ticks: int) -> tuple[int, int, int]:
            return sum(moved(item, ticks) in self._present for item in sample), -abs(ticks), ticks

        return max(offsets, key=merit)

    def _best_run(self, are_gone: list[bool], shifted: list[Item]) -> tuple[int, int, int]:
        """The start, stop and gain of the run of items that it is best to move.

        An item scores 1 if only the move makes it match, and -1 if it matches only where it is.
        The run with the highest sum wins.
        """
        fits = list(map(self._present.__contains__, shifted))
        best, found = _FEW - 1, (0, 0)
        total = start = 0
        for index, (would_fit, is_gone) in enumerate(zip(fits, are_gone, strict=True)):
            if total <= 0:
                total, start = 0, index
            if would_fit == is_gone:
                total += 1 if would_fit else -1
                if total > best:
                    best, found = total, (start, index + 1)
        # The rest goes along if that does no harm, unless another shift may explain much of it.
        if (
            found[1]
            and total == best
            and start == found[0]
            and fits[found[1] :].count(False) <= _FEW
        ):
            return start, len(fits), best
        return *found, best
