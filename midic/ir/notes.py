"""Notes as pairs of events: the one place that says which off belongs to which on."""

from collections import defaultdict, deque
from collections.abc import Iterable
from itertools import chain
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


def notes_of_track(events: Iterable[Event], end: int, track: int) -> list[Note]:
    """In the order of their ons. One that has no off lasts to the end.

    For each channel and pitch the first on takes the first off. Stray offs are left out. Literals
    load faster than names: 0x90 is a note-on, and notes end below 0xA0.
    """
    # A note-on stands in for its note until the off comes.
    notes: list[Any] = []
    # By key, the number of the note that takes the next off; and of those that wait behind it.
    sounding: dict[int, int] = {}
    waiting: dict[int, deque[int]] = {}
    # As `Note(...)`, in a third of its time.
    new = tuple.__new__
    for event in events:
        tick, status, pitch, velocity = event
        if status < 0xA0:
            channel = status % 16
            key = channel * 128 + pitch
            if status >= 0x90 and velocity:
                if key in sounding:
                    waiting.setdefault(key, deque()).append(len(notes))
                else:
                    sounding[key] = len(notes)
                notes.append(event)
            elif key in sounding:
                number = sounding.pop(key)
                start, _, _, velocity = notes[number]
                notes[number] = new(Note, (start, tick - start, channel, pitch, velocity, track))
                if waiting and waiting.get(key):
                    sounding[key] = waiting[key].popleft()
    for number in chain(sounding.values(), *waiting.values()):
        start, status, pitch, velocity = notes[number]
        notes[number] = Note(start, end - start, status & CHANNEL, pitch, velocity, track)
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
