"""Lets MADI be written with the lengths that were typed, although an off had to come early."""

from midic.ir.notes import NoteRow, note_rows
from midic.ir.song import Track

# A key of `Track.info` that no MADI header can have, since those are in capitals.
TYPED_LENGTHS = "typed lengths"


def remember_typed_lengths(track: Track, as_typed: Track) -> None:
    exact = set(note_rows(as_typed.events, as_typed.end))
    shortened = {(start, length - 1, *rest) for start, length, *rest in exact} - exact
    rows = note_rows(track.events, track.end)
    track.info[TYPED_LENGTHS] = {
        (number, *row[:2]): row[1] + 1 for number, row in enumerate(rows) if row in shortened
    }


def with_typed_lengths(rows: list[NoteRow], track: Track) -> list[NoteRow]:
    """A note that has been moved or resized since then keeps what it has now."""
    typed = track.info.get(TYPED_LENGTHS)
    if not typed:
        return rows
    return [
        (start, typed.get((number, start, length), length), channel, pitch, velocity)
        for number, (start, length, channel, pitch, velocity) in enumerate(rows)
    ]
