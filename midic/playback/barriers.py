"""Keeps moved notes on their own side of each change of instrument and each silencing message.

Such an event is a *barrier*. It gives way to the notes that would cross it, unless that would
change another note; those notes then stop short of it. All of this is in *positions*, a tick and a
track, since a player takes the tracks of one tick in turn.
"""

from collections import defaultdict
from collections.abc import Sequence

from midic import ir
from midic.ir import Event
from midic.playback.crossings import silenced_at_once
from midic.playback.keys import Ends, heard_ends
from midic.playback.messages import (
    drum_switch_of,
    is_release,
    is_strike,
    sets_patch,
    silenced_channels,
)
from midic.playback.patches import Patches
from midic.playback.timeline import CHANNELS, Timeline
from midic.playback.zones import MASTERS

Position = tuple[int, int]
_START: Position = (0, 0)
_NEVER: Position = (2**200, 0)


def uncross(timeline: Timeline, pairs: Ends, events: list[Event]) -> list[list[int]]:
    """Corrects the ticks of `events`, and gives the indices that each track is to hold."""
    planner = _Planner(timeline, events)
    positions = planner.positions()
    for index, (tick, _) in positions.items():
        off, shift = pairs.get(index), tick - events[index][0]
        if off is not None and is_release(events[off]):
            events[off] = (events[off][0] + shift, *events[off][1:])
        events[index] = (tick, *events[index][1:])
    layout: list[list[int]] = [[] for _ in timeline.spans]
    for index in timeline.order:
        layout[positions[index][1] if index in positions else timeline.tracks[index]].append(index)
    return layout


class _Planner:
    """Events that must keep their order with a barrier share a *lane* with it.

    Each destination is a lane, for its notes, banks and programs. Each port has one more, below 0,
    for all its other messages, which only a reset can undo.
    """

    def __init__(self, timeline: Timeline, events: list[Event]) -> None:
        self.timeline = timeline
        self.events = events
        self.ends = heard_ends(timeline)
        self.lanes: dict[int, Sequence[int]] = {}
        self.barriers: set[int] = set()
        patches = Patches()
        unheard = silenced_at_once(timeline, timeline.events, timeline.order)
        for index in timeline.order:
            if index not in unheard:
                self._add(index, patches)

    def _add(self, index: int, patches: Patches) -> None:
        event, base = self.timeline.events[index], self.timeline.bases[index]
        if event[1] == ir.META or is_release(event):
            return
        channel = switch[0] if (switch := drum_switch_of(event)) else event[1] & ir.CHANNEL
        before = patches.of_port(base)
        patches.receive(event, base)
        silenced, timeline = silenced_channels(event), self.timeline
        is_setup = sets_patch(event) or index in timeline.zone_settings
        if len(silenced) == CHANNELS:
            self.lanes[index] = [-1 - base, *range(base, base + CHANNELS)]
        elif is_setup and channel in MASTERS and base + channel in timeline.zoned:
            self.lanes[index] = [base + channel, *timeline.reach_of_masters(index)]
        elif silenced or is_strike(event) or is_setup:
            self.lanes[index] = [base + channel]
        else:
            self.lanes[index] = [-1 - base]
        if silenced or patches.of_port(base) != before:
            self.barriers.add(index)

    def positions(self) -> dict[int, Position]:
        """Where each event goes: as near to where it is wanted as its lane's barriers allow."""
        targets = self._targets()
        next_barriers = self._next_barriers()
        floors, last_setting = _by_lane(), _by_lane()
        # For each lane: the earliest position left for its next barrier, and for its next silencer.
        reach, heard_until = _by_lane(), _by_lane()
        positions = {}
        for index, lanes in self.lanes.items():
            lane, following = lanes[0], next_barriers.get(index)
            ceiling = _NEVER if following is None else targets[following]
            if index in self.barriers:
                limits = heard_until if self._silences(index) else reach
                position = max(targets[index], *(max(reach[n], limits[n]) for n in lanes))
                floors.update(dict.fromkeys(lanes, position))
            elif index in self.ends:
                must_sound = self._is_heard(index) and self._silences(following)
                position = _between(self._wanted(index), floors[lane], ceiling, must_sound)
                if self._is_heard(index):
                    heard_until[lane] = max(heard_until[lane], (position[0] + 1, 0))
            else:
                position = max(min(self._wanted(index), ceiling), floors[lane])
                if lane >= 0:
                    # A bank and a program must not change places either.
                    position = last_setting[lane] = max(position, last_setting[lane])
            positions[index] = position
            for n in lanes:
                reach[n] = max(reach[n], position)
        return positions

    def _targets(self) -> dict[int, Position]:
        """Where each barrier should go, to suit the notes on both its sides."""
        latest = self._latest_positions()
        struck, sounding = _by_lane(), _by_lane()
        targets = {}
        for index, lanes in self.lanes.items():
            wanted = self._wanted(index)
            if index in self.ends:
                struck[lanes[0]] = max(struck[lanes[0]], wanted)
                sounding[lanes[0]] = max(sounding[lanes[0]], wanted, (self._stop(index), 0))
            elif index in self.barriers:
                last_strike = earliest = max(struck[lane] for lane in lanes)
                if self._silences(index):
                    earliest = max(sounding[lane] for lane in lanes)
                    last_strike = min((last_strike[0] + 1, 0), earliest)
                if not last_strike <= wanted <= latest[index] and earliest <= latest[index]:
                    tick = min(max(wanted, earliest), latest[index])[0]
                    wanted = min(max((tick, wanted[1]), earliest), latest[index])
                targets[index] = wanted
        return targets

    def _latest_positions(self) -> dict[int, Position]:
        """For each barrier, the position of the first note that must follow it."""
        first_note = _by_lane(_NEVER)
        latest = {}
        for index, lanes in reversed(self.lanes.items()):
            if index in self.ends:
                first_note[lanes[0]] = min(first_note[lanes[0]], self._wanted(index))
            elif index in self.barriers:
                latest[index] = min(first_note[lane] for lane in lanes)
                first_note.update(dict.fromkeys(lanes, latest[index]))
        return latest

    def _next_barriers(self) -> dict[int, int | None]:
        upcoming: dict[int, int] = {}
        following = {}
        for index, lanes in reversed(self.lanes.items()):
            following[index] = upcoming.get(lanes[0])
            if index in self.barriers:
                upcoming.update(dict.fromkeys(lanes, index))
        return following

    def _wanted(self, index: int) -> Position:
        return self.events[index][0], self.timeline.tracks[index]

    def _stop(self, on: int) -> int:
        end, start = self.ends[on], self.events[on][0]
        return max(start + self._is_heard(on), 0 if end is None else self.events[end][0])

    def _is_heard(self, on: int) -> bool:
        end, old = self.ends[on], self.timeline.events
        return end is None or old[end][0] > old[on][0]

    def _silences(self, index: int | None) -> bool:
        return index is not None and bool(silenced_channels(self.events[index]))


def _by_lane(default: Position = _START) -> defaultdict[int, Position]:
    return defaultdict(lambda: default)


def _between(wanted: Position, floor: Position, ceiling: Position, must_sound: bool) -> Position:
    """The nearest position in a note's own track. If no position fits, it keeps to the floor."""
    tick, track = wanted
    latest = ceiling[0] - (must_sound or track > ceiling[1])
    return max(min(tick, latest), floor[0] + (track < floor[1])), track
