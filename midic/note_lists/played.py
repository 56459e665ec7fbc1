"""The notes that a player hears, in seconds."""

from functools import cache
from itertools import count
from typing import NamedTuple

from midic.playback.player import heard_notes
from midic.playback.timeline import CHANNELS, Timeline


class PlayedNote(NamedTuple):
    """A note as it is heard, in seconds. Channels, programs, tracks and ports count from 0."""

    start: float
    end: float
    pitch: int
    velocity: int
    channel: int
    program: int
    is_drum: bool
    track: int
    port: int


def played_in(timeline: Timeline, pedal: bool) -> list[PlayedNote]:
    seconds, ports = cache(timeline.tempo_map.seconds), port_numbers(timeline)
    tracks, bases = timeline.tracks, timeline.bases
    return [
        PlayedNote(
            seconds(note.start),
            seconds(end),
            note.pitch,
            note.velocity,
            note.channel,
            note.patch.program,
            note.patch.is_drums,
            tracks[note.on],
            ports[bases[note.on] // CHANNELS],
        )
        for note in heard_notes(timeline)
        # A drum sounds even if its key is released at once.
        if (end := note.silent if pedal else note.stop) > note.start or note.patch.is_drums
    ]


def port_numbers(timeline: Timeline) -> list[int]:
    """A port that has only a name gets a number after the others."""
    spare = count(1 + max(port for port in timeline.ports if isinstance(port, int)))
    return [port if isinstance(port, int) else next(spare) for port in timeline.ports]
