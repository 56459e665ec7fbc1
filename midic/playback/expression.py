"""The bend, pressure and timbre that stand just before a note are that note's, and move with it."""

from collections import defaultdict
from itertools import accumulate, groupby

from midic import ir
from midic.ir import Event
from midic.playback.messages import TIMBRE
from midic.playback.player import heard_notes
from midic.playback.timeline import Timeline


def expression_events(timeline: Timeline) -> list[int]:
    pressures = timeline.having(range(ir.POLY_PRESSURE, ir.CONTROL))
    others = timeline.having(range(ir.CHANNEL_PRESSURE, ir.SYSEX))
    return sorted(pressures + others + timeline.controllers({TIMBRE}))


def take_expression_along(timeline: Timeline, events: list[Event]) -> None:
    """Corrects the ticks of `events`, in which the notes have moved."""
    old, indices = timeline.events, timeline.in_order(expression_events(timeline))
    owners = _owners(timeline, indices) if indices else {}
    streams = defaultdict(list)
    for index in indices if owners else ():
        _, status, a, _ = old[index]
        streams[timeline.bases[index], status, a if status < ir.CONTROL else 0].append(index)
    for stream in streams.values():
        wanted = {i: events[owners[i]][0] for i in stream if i in owners}
        for index, tick in zip(stream, _in_their_order(stream, wanted, events), strict=True):
            if tick != events[index][0]:
                events[index] = (tick, *events[index][1:])


def _owners(timeline: Timeline, indices: list[int]) -> dict[int, int]:
    """For each such event: the note that follows it in its tick, if the channel is silent then."""
    old = timeline.events
    waiting = defaultdict(list)
    for index in indices:
        waiting[old[index][0], timeline.destination(index)].append(index)
    silent_from: defaultdict[int, int] = defaultdict(int)
    owners: dict[int, int] = {}
    for tick, group in groupby(heard_notes(timeline), key=lambda note: note.start):
        notes, struck = list(group), set()
        for note in notes:
            destination = timeline.destination(note.on)
            for index in waiting.get((tick, destination), ()):
                is_on_its_key = old[index][1] < ir.CONTROL and old[index][2] == note.pitch
                is_on_its_channel = old[index][1] >= ir.CONTROL and destination not in struck
                is_alone = silent_from[destination] <= tick
                if index < note.on and is_alone and (is_on_its_key or is_on_its_channel):
                    owners.setdefault(index, note.on)
            struck.add(destination)
        for note in notes:
            destination = timeline.destination(note.on)
            silent_from[destination] = max(silent_from[destination], note.silent)
    return owners


def _in_their_order(stream: list[int], wanted: dict[int, int], events: list[Event]) -> list[int]:
    """The tick of each. A value that a moved one would pass goes along, or it would replace it."""
    ticks = [wanted.get(index, events[index][0]) for index in stream]
    ceiling = None
    for position in reversed(range(len(stream))):
        if stream[position] in wanted:
            ceiling = ticks[position]
        elif ceiling is not None:
            ticks[position] = min(ticks[position], ceiling)
    return list(accumulate(ticks, max))
