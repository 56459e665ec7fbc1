"""What a reader wants to know first of a song: its title, and what each track plays."""

from bisect import bisect_right
from collections import Counter
from typing import NamedTuple

from midic import ir
from midic.intake.song_text import TextDecoder
from midic.ir.notes import Note
from midic.ir.song import Song
from midic.views.describe import instrument_name


class Part(NamedTuple):
    """The notes of one track on one channel."""

    track: int
    channel: int
    name: str
    instrument: str
    notes: int


def title_of(song: Song, decoder: TextDecoder) -> str | None:
    """The first track's name, unless that track is just one player among several."""
    first = song.tracks[:1]
    if first and (len(song.tracks) == 1 or all(event[1] >= ir.SYSEX for event in first[0].events)):
        return decoder.name(first[0])
    return None


def parts_of(song: Song, notes: list[Note], decoder: TextDecoder) -> list[Part]:
    """A part's instrument is the one in force at its first note, whichever track set it."""
    counts = Counter((note.track, note.channel) for note in notes)
    first = {(note.track, note.channel): note.start for note in reversed(notes)}
    changes: list[list[ir.Event]] = [[] for _ in range(16)]
    for event in sorted(
        (e for t in song.tracks for e in t.events if e[1] & ir.KIND == ir.PROGRAM), key=ir.tick_of
    ):
        changes[event[1] & ir.CHANNEL].append(event)
    parts = []
    for track, channel in sorted(counts):
        before = bisect_right(changes[channel], first[track, channel], key=ir.tick_of)
        instrument = instrument_name(channel, changes[channel][before - 1][2] if before else 0)
        name = decoder.name(song.tracks[track]) or ""
        parts.append(Part(track, channel, name, instrument, counts[track, channel]))
    return parts
