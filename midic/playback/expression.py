"""The bend, pressure and timbre that stand just before a note are that note's, and move with it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import accumulate, groupby

from midic import ir
from midic.ir import Event
from midic.ir.timing import SIXTY_FOURTHS_IN_A_QUARTER
from midic.playback.messages import TIMBRE, is_release
from midic.playback.player import heard_notes
from midic.playback.timeline import CHANNELS, Timeline

# A tick and an index, which sort in playing order.
_Moment = tuple[int, int]


def expression_events(timeline: Timeline) -> list[int]:
    pressures = timeline.having(range(ir.POLY_PRESSURE, ir.CONTROL))
    others = timeline.having(range(ir.CHANNEL_PRESSURE, ir.SYSEX))
    return sorted(pressures + others + timeline.controllers({TIMBRE}))


def take_expression_along(timeline: Timeline, events: list[Event]) -> None:
    """Corrects the ticks of `events`, in which the notes have moved."""
    old, indices = timeline.events, timeline.in_order(expression_events(timeline))
    owners = _owners(timeline, indices) if indices else {}
    wanted = _wanted_ticks(timeline, owners, events)
    streams = defaultdict(list)
    for index in indices if wanted else ():
        _, status, a, _ = old[index]
        streams[timeline.bases[index], status, a if status < ir.CONTROL else 0].append(index)
    for stream in streams.values():
        for index, tick in zip(stream, _in_their_order(stream, wanted, events), strict=True):
            if tick != events[index][0]:
                events[index] = (tick, *events[index][1:])


def _owners(timeline: Timeline, indices: list[int]) -> dict[int, int]:
    """For each such event: the note that follows within a 64th, if the channel is silent then."""
    old, reach = timeline.events, timeline.song.ppq // SIXTY_FOURTHS_IN_A_QUARTER
    waiting: defaultdict[int, list[_Moment]] = defaultdict(list)
    for index in indices:
        waiting[timeline.destination(index)].append((old[index][0], index))
    silent_from: defaultdict[int, int] = defaultdict(int)
    owners: dict[int, int] = {}
    for tick, group in groupby(heard_notes(timeline), key=lambda note: note.start):
        notes, struck = list(group), set()
        for note in notes:
            destination = timeline.destination(note.on)
            own, since = waiting[destination], max(tick - reach, silent_from[destination])
            for _, index in own[bisect_left(own, (since, 0)) : bisect_left(own, (tick, note.on))]:
                is_on_its_key = old[index][1] < ir.CONTROL and old[index][2] == note.pitch
                is_on_its_channel = old[index][1] >= ir.CONTROL and destination not in struck
                if is_on_its_key or is_on_its_channel:
                    owners.setdefault(index, note.on)
            struck.add(destination)
        for note in notes:
            destination = timeline.destination(note.on)
            silent_from[destination] = max(silent_from[destination], note.silent)
    return owners


def _wanted_ticks(
    timeline: Timeline, owners: dict[int, int], events: list[Event]
) -> dict[int, int]:
    """Each keeps its lead on its note, as far as the note or the reset before it leaves room."""
    old = timeline.events
    wanted = {index: events[on][0] for index, on in owners.items() if old[index][0] == old[on][0]}
    early = {
        index: on
        for index, on in owners.items()
        if index not in wanted and events[on][0] != old[on][0]
    }
    endings = _endings(timeline) if early else {}
    for index, on in early.items():
        start, floor = events[on][0], 0
        own = endings.get(timeline.destination(on), [])
        if position := bisect_right(own, (old[on][0], on)):
            tick, ending = own[position - 1]
            if (tick, ending) > (old[index][0], index) and not is_release(old[ending]):
                continue  # A reset keeps it from reaching the note.
            floor = events[ending][0] + (index < ending and not is_release(old[ending]))
        lead = old[on][0] - old[index][0]
        wanted[index] = max(start - lead, min(floor, start - (index > on)), 0)
    return wanted


def _endings(timeline: Timeline) -> dict[int, list[_Moment]]:
    """By destination: the note-offs, and the resets that undo a bend."""
    old, endings = timeline.events, defaultdict(list)
    offs = [index for index in timeline.having(ir.NOTE_STATUSES) if is_release(old[index])]
    for index in offs + timeline.controllers({ir.RESET_CONTROLLERS}):
        endings[timeline.destination(index)].append((old[index][0], index))
    for index in timeline.resets:
        for channel in range(CHANNELS):
            endings[timeline.bases[index] + channel].append((old[index][0], index))
    return {destination: sorted(own) for destination, own in endings.items()}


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
