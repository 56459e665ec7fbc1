"""Notes as pairs of events: the one place that says which off belongs to which on."""

from collections import defaultdict, deque
from typing import NamedTuple

from midic.ir import CHANNEL, NOTE_ON, POLY_PRESSURE, Event

# A Note without its track, as a plain tuple for bulk work.
NoteRow = tuple[int, int, int, int, int]


class Note(NamedTuple):
    """A note, in ticks. Channels run from 0 to 15, though flags and `transform` count from 1."""

    start: int
    length: int
    channel: int
    pitch: int
    velocity: int
    track: int = 0


def pair_notes(events: list[Event]) -> dict[int, int | None]:
    """Map the index of each note-on, in order, to that of its off, or to None if it has none.

    For each channel and pitch the first on takes the first off. Stray offs are left out.
    """
    pairs: dict[int, int | None] = {}
    sounding: defaultdict[int, deque[int]] = defaultdict(deque)
    for index, (_, status, pitch, velocity) in enumerate(events):
        if status < POLY_PRESSURE:
            waiting = sounding[pitch * 16 + (status & CHANNEL)]
            if velocity and status >= NOTE_ON:
                waiting.append(index)
                pairs[index] = None
            elif waiting:
                pairs[waiting.popleft()] = index
    return pairs


def note_rows(events: list[Event], end: int) -> list[NoteRow]:
    """A track's notes, in the order of their ons."""
    rows = []
    for on, off in pair_notes(events).items():
        start, status, pitch, velocity = events[on]
        stop = end if off is None else events[off][0]
        rows.append((start, stop - start, status & CHANNEL, pitch, velocity))
    return rows


def rows_by_channel(events: list[Event], end: int) -> defaultdict[int, list[NoteRow]]:
    by_channel: defaultdict[int, list[NoteRow]] = defaultdict(list)
    for row in note_rows(events, end):
        by_channel[row[2]].append(row)
    return by_channel
