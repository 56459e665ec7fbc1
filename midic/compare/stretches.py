"""Aligns two versions of one part, keeping their order, as a text diff does.

The old version is cut into *stretches*, each of which has moved by its own number of ticks. What
lies between two stretches has been deleted, or inserted. Each cut goes where it saves most, and
on a bar line if it can.
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from midic.compare.agreement import LINE, Versions, between, index_at, moved_all
from midic.compare.chains import END, Link, chain_of, first_difference

# Gives the tick at which the old song's bar around a tick begins.
BarStart = Callable[[int], int]


class Stretch(NamedTuple):
    """The old ticks from `start` up to `stop` answer to those `offset` later."""

    offset: int
    start: int
    stop: int


UNMOVED = [Stretch(0, 0, END)]


def align(versions: Versions, bar_start: BarStart) -> list[Stretch]:
    if not (versions.old and versions.new) or versions.old == versions.new:
        return UNMOVED
    stretches, start = [], 0
    left, *links = chain_of(versions)
    for right in links:
        stop = _cut(versions, start, left, right, bar_start)
        stretches.append(Stretch(left.offset, start, stop))
        left, start = right, stop + max(left.offset - right.offset, 0)
    return [*stretches, Stretch(left.offset, start, END)]


def cost_of(stretches: list[Stretch], versions: Versions) -> int:
    shifts = sum(bool(each.offset and between(versions.old, *each[1:])) for each in stretches)
    saving = sum(versions.total_saving(*each) for each in stretches)
    return LINE * (len(versions.old) + len(versions.new) + shifts) - saving


def _cut(versions: Versions, start: int, left: Link, right: Link, bar_start: BarStart) -> int:
    """The old tick at which the stretch of `left`, which began at `start`, gives way to `right`."""
    distance, deleted = abs(left.offset - right.offset), max(left.offset - right.offset, 0)
    low = max(start, bar_start(max(left.last - distance, 0)))
    # With a cut here, nothing is left of `right`.
    end = right.last + 1 - deleted
    high = min(end, max(right.first, _equal_until(versions, left.offset, left.last + 1, end)))
    saved_before = _running_sum(versions.savings(left.offset, low, high))
    given_up = _running_sum(versions.savings(right.offset, low + deleted, high + deleted))

    def merit(cut: int) -> tuple[int, int]:
        """What the cut saves; and how much falls in its gap, which makes one line and not many."""
        spared_shift = LINE // 2 if cut == end and right.offset else 0
        items, first = (versions.old, cut) if deleted else (versions.new, cut + left.offset)
        in_gap = index_at(items, first + distance) - index_at(items, first)
        return saved_before(cut) - given_up(cut + deleted) + spared_shift, in_gap

    ticks = [tick for tick, *_ in between(versions.old, low, high + deleted)]
    near = {low, high, *ticks, *(tick - deleted for tick in ticks)}
    merits = {cut: merit(cut) for cut in near if low <= cut <= high}
    most = max(merits.values())
    best = [cut for cut in merits if merits[cut] == most]
    bar_lines = [cut for cut in set(map(bar_start, best)) if cut >= low and merit(cut) >= most]
    # Where the music repeats, several cuts are as true. A whole phrase is the likeliest edit.
    return max(bar_lines, key=lambda cut: (cut % distance == 0, cut)) if bar_lines else max(best)


def _equal_until(versions: Versions, offset: int, start: int, stop: int) -> int:
    old = moved_all(between(versions.old, start, stop), offset)
    return first_difference(old, between(versions.new, start + offset, stop + offset)) - offset


def _running_sum(savings: dict[int, int]) -> Callable[[int], int]:
    """Gives the sum of the savings before a tick."""
    ticks, sums = list(savings), [0, *accumulate(savings.values())]
    return lambda tick: sums[bisect_left(ticks, tick)]
