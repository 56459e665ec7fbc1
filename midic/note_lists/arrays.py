"""The notes that a player hears, worked out for all events at once.

The rule of `playback.keys.heard_ends` is restated here in NumPy's terms, since a loop would take
several times as long. A test holds the two together.
"""

from typing import Any

import numpy
from numpy.typing import NDArray

from midic import ir
from midic.note_lists.played import PlayedNote, port_numbers
from midic.playback.messages import silenced_channels
from midic.playback.patches import patch_changes
from midic.playback.pedals import delayed_offs
from midic.playback.timeline import CHANNELS, Timeline

Column = NDArray[Any]

# Whole numbers are signed and wide enough, so that sums and differences of them do not wrap.
_KINDS = {float: "f8", int: "i4", bool: "?"}
_NOTE = numpy.dtype([(name, _KINDS[kind]) for name, kind in PlayedNote.__annotations__.items()])
# In columns. It keeps a time such as 0.29 from falling just short of its own.
_TOLERANCE = 1e-6


class _Events:
    """Columns of the events in playing order. An event's *rank* is its place in that."""

    def __init__(self, timeline: Timeline) -> None:
        events, self.count = timeline.events, len(timeline.events)
        ticks = numpy.fromiter([event[0] for event in events], numpy.int64, self.count)
        self.indices = ticks.argsort(kind="stable")
        # With one more for the end of the song, which ends all that nothing else does.
        self.ticks = numpy.append(ticks[self.indices], timeline.song.end)
        self.ranks = numpy.empty_like(self.indices)
        self.ranks[self.indices] = numpy.arange(self.count)
        firsts, values = [event[2] for event in events], [event[3] for event in events]
        for index in timeline.having(range(ir.SYSEX, ir.META + 1)):
            values[index] = 0
        self.statuses, self.pitches, self.velocities = (
            numpy.frombuffer(column, numpy.uint8)[self.indices].astype(numpy.int64)
            for column in (
                timeline.status_column,
                bytearray(firsts),
                bytearray(values),
            )
        )
        self.destinations = self.statuses & ir.CHANNEL
        if len(timeline.ports) > 1:
            self.destinations += numpy.array(timeline.bases)[self.indices]

    def by_destination(self, destinations: Any, ranks: Any) -> Any:
        """A number that sorts by destination, and then in playing order."""
        return destinations * (self.count + 1) + ranks


def array_of(timeline: Timeline, pedal: bool) -> NDArray[numpy.void]:
    events = _Events(timeline)
    ons, ends = _ons_and_ends(events, timeline)
    if pedal:
        lifts = numpy.arange(events.count + 1)
        for off, lift in delayed_offs(timeline).items():
            lifts[events.ranks[off]] = events.count if lift is None else events.ranks[lift]
        ends = lifts[ends]
    notes, destinations = numpy.empty(len(ons), _NOTE), events.destinations[ons]
    seconds = _seconds(events.ticks, timeline)
    notes["start"], notes["end"] = seconds[ons], seconds[ends]
    notes["pitch"], notes["velocity"] = events.pitches[ons], events.velocities[ons]
    notes["channel"] = destinations & ir.CHANNEL
    notes["port"] = numpy.array(port_numbers(timeline))[destinations // CHANNELS]
    notes["program"], notes["is_drum"] = _patches(events, ons, timeline)
    stops = [span.stop for span in timeline.spans]
    notes["track"] = numpy.searchsorted(stops, events.indices[ons], "right")
    is_heard = (events.ticks[ends] > events.ticks[ons]) | notes["is_drum"]
    return notes if is_heard.all() else notes[is_heard]


def _ons_and_ends(events: _Events, timeline: Timeline) -> tuple[Column, Column]:
    """As ranks. A note ends at the next event of its key, or at a message that silences it."""
    is_note = events.statuses < ir.POLY_PRESSURE
    keys = (events.destinations * 128 + events.pitches)[is_note]
    # Small numbers are sorted much faster.
    by_key = keys.astype(numpy.min_scalar_type(keys.max(initial=0))).argsort(kind="stable")
    ranks, keys = numpy.flatnonzero(is_note)[by_key], keys[by_key]
    following = numpy.full(events.count, events.count)
    following[ranks[:-1]] = numpy.where(keys[1:] == keys[:-1], ranks[1:], events.count)
    ons = numpy.flatnonzero(is_note & (events.statuses >= ir.NOTE_ON) & (events.velocities > 0))
    silencers = [
        events.by_destination(timeline.bases[index] + channel, events.ranks[index])
        for index in timeline.silencers
        for channel in silenced_channels(timeline.events[index])
    ]
    if not silencers:
        return ons, following[ons]
    places = events.by_destination(events.destinations[ons], ons)
    after = numpy.sort([*silencers, numpy.iinfo(numpy.int64).max // 2])
    # That of a later destination comes out past the end.
    silenced = after[after.searchsorted(places)] - places + ons
    return ons, numpy.minimum(following[ons], silenced)


def _patches(events: _Events, ons: Column, timeline: Timeline) -> tuple[Column, Column]:
    changes = {
        events.by_destination(destination, 0 if index is None else events.ranks[index]): patch
        for index, destination, patch in patch_changes(timeline)
    }
    places = sorted(changes)
    at = (
        numpy.searchsorted(places, events.by_destination(events.destinations[ons], ons), "right")
        - 1
    )
    programs = numpy.array([changes[place].program for place in places])
    return programs[at], numpy.array([changes[place].is_drums for place in places])[at]


def _seconds(ticks: Column, timeline: Timeline) -> Column:
    starts, tempos = numpy.array(timeline.tempo_map.changes(), numpy.float64).T
    elapsed = numpy.append(0, numpy.cumsum(numpy.diff(starts) * tempos[:-1]))
    at = starts.searchsorted(ticks, "right") - 1
    seconds: Column = (elapsed[at] + (ticks - starts[at]) * tempos[at]) / timeline.song.ppq / 1e6
    return seconds


def roll_of(timeline: Timeline, rate: float, pedal: bool) -> NDArray[numpy.uint8]:
    """A note has at least one column. Where two meet, the louder shows."""
    notes = array_of(timeline, pedal)
    notes = numpy.sort(notes[~notes["is_drum"]], order="velocity")
    starts, ends = ((notes[name] * rate + _TOLERANCE).astype(int) for name in ("start", "end"))
    ends = numpy.maximum(ends, starts + 1)
    length = timeline.tempo_map.seconds(timeline.song.end) * rate - _TOLERANCE
    roll = numpy.zeros((128, ends.max(initial=int(numpy.ceil(length)))), numpy.uint8)
    for pitch, start, end, velocity in zip(
        notes["pitch"], starts, ends, notes["velocity"], strict=True
    ):
        roll[pitch, start:end] = velocity
    return roll
