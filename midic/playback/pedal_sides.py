"""Keeps a moved note on its own side of each movement of a pedal, which then catches it or not as
before.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from midic import ir
from midic.ir import Event
from midic.ir.track_layout import offs_first
from midic.playback.keys import Ends
from midic.playback.messages import SOSTENUTO, SUSTAIN, controller_of, is_pedal_down, is_release
from midic.playback.timeline import CHANNELS, Timeline

_CONTROLLERS = (SUSTAIN, SOSTENUTO, ir.RESET_CONTROLLERS)

# A tick and an index, which sort in playing order.
_Moment = tuple[int, int]


class PedalSides:
    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        # By destination: where any pedal goes down or up, and where sostenuto goes down.
        self._movements: defaultdict[int, list[_Moment]] = defaultdict(list)
        self._catches: defaultdict[int, list[_Moment]] = defaultdict(list)
        for index, is_catch in _movements(timeline):
            is_master = timeline.is_on_a_master(index)
            reached = (
                timeline.reach_of_masters(index) if is_master else [timeline.destination(index)]
            )
            for destination in reached:
                self._movements[destination].append((timeline.events[index][0], index))
                self._catches[destination] += self._movements[destination][-1:] * is_catch

    def __bool__(self) -> bool:
        return bool(self._movements)

    def offs_first(self, events: list[Event]) -> list[int]:
        """Arranges a track as `ir` does, but no off passes a pedal of its tick."""
        positions = offs_first(events)
        if not self:
            return positions
        arranged: list[int] = []
        for _, group in groupby(positions, key=lambda position: events[position][0]):
            together = list(group)
            pedals = [each for each in together if controller_of(events[each]) in _CONTROLLERS]
            for off in [each for each in together if pedals and is_release(events[each])]:
                before = [p for p in pedals if p < off and self._reaches(events[p], events[off])]
                if before and together.index(off) < (place := together.index(before[-1])):
                    together.remove(off)
                    together.insert(place, off)
            arranged += together
        return arranged

    def _reaches(self, pedal: Event, off: Event) -> bool:
        return bool(self._timeline.zoned) or pedal[1] & ir.CHANNEL == off[1] & ir.CHANNEL

    def keep(self, pairs: Ends, events: list[Event]) -> None:
        """Corrects the ticks of `events`. A note that would start too late for that stops short."""
        timeline, old, bases = self._timeline, self._timeline.events, self._timeline.bases
        next_starts: dict[tuple[int, int], int] = {}
        for on in reversed(timeline.in_order(sorted(pairs))) if self else ():
            old_start, status, pitch, velocity = old[on]
            destination = bases[on] + (status & ir.CHANNEL)
            if not (movements := self._movements.get(destination)):
                continue
            off, key, start = pairs[on], (destination, pitch), events[on][0]
            if catches := self._catches[destination]:
                start = _on_its_side((old_start, on), start, catches)
            if off is not None and is_release(old[off]):
                old_stop, wanted = old[off][0], events[off][0]
                least = min(old_stop - old_start, 1)
                stop = _on_its_side((old_stop, off), max(wanted, start + least), movements)
                if stop > wanted:
                    # The next strike ends the note anyway, and must not be cut short by its off.
                    stop = max(min(stop, next_starts.get(key, stop)), wanted, start + least)
                if start > stop - least:
                    start = max(stop - least, 0)
                if stop != wanted:
                    events[off] = (stop, *old[off][1:])
            if start != events[on][0]:
                events[on] = (start, status, pitch, velocity)
            next_starts[key] = start


def _on_its_side(was: _Moment, tick: int, moments: list[_Moment]) -> int:
    """The tick nearest to this one that leaves an event between the same two moments."""
    position, index = bisect_left(moments, was), was[1]
    if position < len(moments) and tick >= moments[position][0]:
        return moments[position][0] - (index > moments[position][1])
    if position and tick <= moments[position - 1][0]:
        return moments[position - 1][0] + (index < moments[position - 1][1])
    return tick


def _movements(timeline: Timeline) -> Iterator[tuple[int, bool]]:
    """Each event that moves a pedal, and whether it presses sostenuto."""
    if not timeline.controllers({SUSTAIN, SOSTENUTO}):
        return
    down: set[tuple[int, int]] = set()
    pedals = timeline.controllers(_CONTROLLERS)
    for index in timeline.in_order(sorted(pedals + timeline.resets)):
        (_, status, number, value), destination = (
            timeline.events[index],
            timeline.destination(index),
        )
        if status >= ir.SYSEX:
            down = {each for each in down if each[0] - timeline.bases[index] not in range(CHANNELS)}
            continue
        before = len(down)
        if number == ir.RESET_CONTROLLERS:
            down -= {(destination, SUSTAIN), (destination, SOSTENUTO)}
        else:
            (down.add if is_pedal_down(value) else down.discard)((destination, number))
        if len(down) != before:
            yield index, number == SOSTENUTO and len(down) > before
