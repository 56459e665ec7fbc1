"""Notes as pairs of events: the one place that says which off belongs to which on."""

from collections import defaultdict, deque
from operator import countOf
from typing import Any, NamedTuple

from midic.ir import CHANNEL, Event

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


def notes_of_track(events: list[Event], end: int, track: int) -> list[Note]:
    """In the order of their ons. One that has no off lasts to the end.

    For each channel and pitch the first on takes the first off. Stray offs are left out.
    """
    try:
        notes = _paired(events, track, [[None] * 128 for _ in range(16)])
    except (IndexError, TypeError):
        # A song that is built by hand may have any pitch.
        notes = _paired(events, track, [defaultdict(lambda: None) for _ in range(16)])
    if countOf(map(type, notes), Note) < len(notes):
        for number, unended in enumerate(notes):
            if type(unended) is not Note:
                start, status, pitch, velocity = unended
                notes[number] = Note(start, end - start, status & CHANNEL, pitch, velocity, track)
    return notes


def _paired(events: list[Event], track: int, channels: list[Any]) -> list[Any]:
    """A note-on stands in for its note until the off comes.

    `channels` holds for each channel, by pitch, the number of the note that takes the next off.
    Literals load faster than names: 0x90 is a note-on, and notes end below 0xA0.
    """
    notes: list[Any] = []
    by_status = channels * 10
    # By channel and pitch, the notes that wait behind that one.
    waiting: dict[tuple[int, int], deque[int]] = {}
    # As `Note(...)`, in a third of its time.
    new = tuple.__new__
    for event in events:
        tick, status, pitch, velocity = event
        if status < 0xA0:
            sounding = by_status[status]
            number = sounding[pitch]
            if status >= 0x90 and velocity:
                if number is None:
                    sounding[pitch] = len(notes)
                else:
                    waiting.setdefault((status & 15, pitch), deque()).append(len(notes))
                notes.append(event)
            elif number is not None:
                start, _, _, velocity = notes[number]
                channel, sounding[pitch] = status & 15, None
                notes[number] = new(Note, (start, tick - start, channel, pitch, velocity, track))
                if waiting and (queue := waiting.get((channel, pitch))):
                    sounding[pitch] = queue.popleft()
                    if not queue:
                        del waiting[channel, pitch]
    return notes


def pair_notes(events: list[Event]) -> dict[int, int | None]:
    """Map the index of each note-on, in order, to that of its off, or to None if it has none."""
    end = len(events)
    numbered = [(index, status, a, b) for index, (_, status, a, b) in enumerate(events)]
    spans = notes_of_track(numbered, end, 0)
    return {on: on + length if on + length < end else None for on, length, _, _, _, _ in spans}


def note_rows(events: list[Event], end: int) -> list[NoteRow]:
    """A track's notes, in the order of their ons."""
    return [note[:5] for note in notes_of_track(events, end, 0)]


def rows_by_channel(events: list[Event], end: int) -> defaultdict[int, list[NoteRow]]:
    by_channel: defaultdict[int, list[NoteRow]] = defaultdict(list)
    for row in note_rows(events, end):
        by_channel[row[2]].append(row)
    return by_channel
