"""What a reader wants to know first of a song: its title, and what each track plays."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from midic import ir
from midic.intake.song_text import TextDecoder
from midic.ir.notes import Note
from midic.ir.song import Song
from midic.playback.patches import Patch, note_patches
from midic.playback.ports import FIRST_PORT, Port
from midic.playback.timeline import Timeline
from midic.views.describe import patch_name


class Part(NamedTuple):
    """The notes of one track on one channel of one port."""

    track: int
    channel: int
    name: str
    instrument: str
    notes: int
    port: Port = FIRST_PORT


class Voice(NamedTuple):
    """Where a note is played, and on what."""

    port: Port
    patch: Patch


def title_of(song: Song, decoder: TextDecoder) -> str | None:
    """The first track's name, unless that track is just one player among several."""
    first = song.tracks[:1]
    if first and (len(song.tracks) == 1 or all(event[1] >= ir.SYSEX for event in first[0].events)):
        return decoder.name(first[0])
    return None


def voices_of(song: Song) -> Callable[[Note], Voice]:
    """A function that gives the voice of any of the song's notes."""
    timeline = Timeline(song)
    events, tracks = timeline.events, timeline.tracks
    voices = {
        (tracks[on], events[on][0], events[on][1] & ir.CHANNEL, events[on][2]): Voice(
            timeline.port(on), patch
        )
        for on, patch in note_patches(timeline).items()
    }
    return lambda note: voices[note.track, note.start, note.channel, note.pitch]


def parts_of(song: Song, notes: list[Note], decoder: TextDecoder) -> list[Part]:
    """A part's instrument is that of its first note."""
    voice_of = voices_of(song)
    patches: defaultdict[tuple[int, int, Port], list[Patch]] = defaultdict(list)
    for note in notes:
        port, patch = voice_of(note)
        patches[note.track, note.channel, port].append(patch)
    parts = [
        Part(
            track,
            channel,
            decoder.name(song.tracks[track]) or "",
            patch_name(played[0]),
            len(played),
            port,
        )
        for (track, channel, port), played in patches.items()
    ]
    return sorted(parts, key=lambda part: part[:2])
