"""How loud a part is at each written time."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from midic.frontends.musicxml.itinerary import Change, Changes
from midic.frontends.musicxml.layout import Layout
from midic.frontends.musicxml.values import QUARTER
from midic.frontends.musicxml.written import Aspect, Part
from midic.score.time import Time

_FIRST_LEVEL = 80
_ACCENT = 20
# By how much a wedge moves the level, if no mark says where to.
_SWELL = 16


class _Wedge(NamedTuple):
    start: Time
    stop: Time
    # 1 for a crescendo, and -1 for a diminuendo.
    way: int


class _Slope(NamedTuple):
    """The level goes from `first` to `last`, and then stays. A plain mark takes no time."""

    start: Time
    stop: Time
    first: int
    last: int

    def level_at(self, time: Time) -> int:
        if time >= self.stop:
            return self.last
        return self.first + (self.last - self.first) * (time - self.start) // (
            self.stop - self.start
        )


class Loudness:
    def __init__(self, part: Part, layout: Layout) -> None:
        self._attacks = {layout.time_of(mark): mark.value for mark in part.marks[Aspect.ATTACK]}
        levels = Changes(layout, part.marks[Aspect.LEVEL], _FIRST_LEVEL).all
        wedges = _wedges(Changes(layout, part.marks[Aspect.WEDGE]).all[1:])
        self._slopes = _slopes(levels, sorted(wedges, key=lambda wedge: wedge.start))
        self._starts = [slope.start for slope in self._slopes]

    def velocity(self, time: Time, is_accented: bool) -> int:
        level = self._slopes[bisect_right(self._starts, time) - 1].level_at(time)
        if is_accented or time in self._attacks:
            return self._attacks.get(time) or min(level + _ACCENT, 127)
        return level


def _wedges(signs: list[Change]) -> Iterator[_Wedge]:
    """Where one stops and another starts, the file may have either first."""
    begun: dict[str, _Wedge] = {}
    for time, together in groupby(signs, key=lambda sign: sign.time):
        starting: dict[str, _Wedge] = {}
        for number, way in (sign.value for sign in together):
            if way:
                starting[number] = _Wedge(time, time, way)
            elif number in begun:
                yield begun.pop(number)._replace(stop=time)
            else:
                starting.pop(number, None)
        begun |= starting


def _slopes(levels: list[Change], wedges: list[_Wedge]) -> list[_Slope]:
    # The last one at a time wins.
    marks = [_Slope(t, t, level, level) for t, level in {c.time: c.value for c in levels}.items()]
    slopes: list[_Slope] = []
    done = 0
    for start, stop, way in wedges:
        while done < len(marks) and marks[done].start <= start:
            slopes.append(marks[done])
            done += 1
        if start < slopes[-1].stop:
            continue
        level = slopes[-1].last
        goal = min(max(level + way * _SWELL, 1), 127)
        if done < len(marks) and (following := marks[done]).start <= stop + QUARTER:
            stop = min(stop, following.start)
            goal = following.last if (following.last - level) * way > 0 else goal
        slopes.append(_Slope(start, stop, level, goal))
    return slopes + marks[done:]
