"""How well two versions of a part agree, if one is read so many ticks later than the other.

An account of the difference has a cost, which is about its length. To pair items saves some of it.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

from midic.compare.items import Item, is_note, setting_of
from midic.ir import tick_of

# What it costs to say that one item was added or removed.
LINE = 10_000
SAME = 2 * LINE
# A change costs a little more than a shift, so that a tie goes to the notes that are the same.
_CHANGED = LINE * 9 // 10
# A note that keeps its pitch is likelier to be the same note.
_SAME_PITCH = LINE * 14 // 10
# A run may go on by chance, so a note that is the very same must win a tie with it.
_IN_A_RUN = 1

# The notes of a channel, or the values of one setting.
_Lane = Hashable
# How a note has changed: its interval, and whether it is louder and longer (1), or not (0, -1).
_Step = tuple[int, int, int]


def index_at(items: list[Item], tick: int) -> int:
    """The items are in time order."""
    return bisect_left(items, tick, key=tick_of)


def between(items: list[Item], start: int, stop: int) -> list[Item]:
    return items[index_at(items, start) : index_at(items, stop)]


def moved_all(items: list[Item], ticks: int) -> list[Item]:
    if not ticks:
        return items
    return [(tick + ticks, address, a, b, c) for tick, address, a, b, c in items]


class Versions:
    """A part's old and new items, both sorted. Lengths within `slack` ticks count as equal."""

    def __init__(self, old: list[Item], new: list[Item], slack: int) -> None:
        self.old, self.new = old, new
        self._slack = slack

    def savings(self, offset: int, start: int, stop: int) -> dict[int, int]:
        """What each of these old ticks saves, if it is paired with the tick `offset` later.

        A run of notes that have changed alike takes one line, so only its first costs much.
        """
        after = _chords(between(self.new, start + offset, stop + offset), offset)
        savings: dict[int, int] = {}
        steps: dict[_Lane, _Step | None] = {}
        for moment, was in _chords(between(self.old, start, stop), 0).items():
            if (now := after.get(moment)) is None:
                continue
            tick, lane = moment
            step = None if was == now or isinstance(lane, tuple) else self._step(was, now)
            if was == now or step == (0, 0, 0):
                saving = SAME * len(was)
            elif step:
                first = _CHANGED if step[0] else _SAME_PITCH
                saving = SAME * len(was) - (_IN_A_RUN if step == steps.get(lane) else SAME - first)
            else:
                same = len(set(was).intersection(now))
                saving = SAME * same + _CHANGED * (min(len(was), len(now)) - same)
            steps[lane] = step
            savings[tick] = savings.get(tick, 0) + saving
        return savings

    def total_saving(self, offset: int, start: int, stop: int) -> int:
        old = between(self.old, start, stop)
        if moved_all(old, offset) == between(self.new, start + offset, stop + offset):
            return SAME * len(old)
        return sum(self.savings(offset, start, stop).values())

    def _step(self, was: list[Any], now: list[Any]) -> _Step | None:
        """How all the notes of a chord have changed, or None if they have not changed alike."""
        if len(was) != len(now):
            return None
        slack, steps = self._slack, set()
        for (pitch, velocity, length), (new_pitch, new_velocity, new_length) in zip(
            was, now, strict=True
        ):
            louder = (new_velocity > velocity) - (new_velocity < velocity)
            longer = (new_length > length + slack) - (new_length < length - slack)
            steps.add((new_pitch - pitch, louder, longer))
        return steps.pop() if len(steps) == 1 else None


def _chords(items: list[Item], offset: int) -> dict[tuple[int, _Lane], list[Any]]:
    """What each lane has at each tick, as the old song counts ticks."""
    chords: defaultdict[tuple[int, _Lane], list[Any]] = defaultdict(list)
    for item in items:
        lane = item[1] if is_note(item) else setting_of(item)
        chords[item[0] - offset, lane].append(item[2:])
    return chords
