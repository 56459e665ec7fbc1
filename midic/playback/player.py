"""The notes of a song, as they are heard."""

from typing import NamedTuple

from midic.ir import CHANNEL
from midic.playback.keys import heard_ends
from midic.playback.patches import Patch, note_patches
from midic.playback.pedals import delayed_offs
from midic.playback.timeline import Timeline


class HeardNote(NamedTuple):
    start: int
    # When its key is up again. For a swallowed note that is its start.
    stop: int
    # When the pedals let it go too.
    silent: int
    channel: int
    pitch: int
    velocity: int
    patch: Patch
    # The index of its note-on in the timeline, which knows its track and port.
    on: int


def heard_notes(timeline: Timeline) -> list[HeardNote]:
    """In playing order. The song must be on one timeline, and so not of format 2."""
    events, song_end = timeline.events, timeline.song.end
    patches, held, ends = note_patches(timeline), delayed_offs(timeline), heard_ends(timeline)
    notes = []
    for on in timeline.in_order(sorted(ends)):
        start, status, pitch, velocity = events[on]
        stop = song_end if (end := ends[on]) is None else events[end][0]
        lift = None if end is None else held.get(end, end)
        silent = song_end if lift is None else events[lift][0]
        notes.append(
            HeardNote(start, stop, silent, status & CHANNEL, pitch, velocity, patches[on], on)
        )
    return notes
