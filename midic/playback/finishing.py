"""The last step of every frontend for text."""

from dataclasses import replace
from typing import Literal

from midic.context import Context
from midic.ir.song import Song, Track
from midic.ir.source_map import with_source_map

# Which notes may meet on one key: none; those of tracks that each play one note at a time, and
# never for less than two ticks; or any. A frontend that knows this spares the search.
Meetings = Literal["none", "between voices", "any"]


def finished(
    song: Song, context: Context, meetings: Meetings = "any", among: set[int] | None = None
) -> Song:
    """The song with its source map, and with no written note swallowed.

    A frontend may know that notes meet only `among` some tracks. Track 0 is always searched.
    """
    with_source_map(song, context.source_map)
    if meetings == "none":
        return song
    from midic.playback.swallowing import save_notes, save_notes_between_voices

    if meetings == "between voices":
        return save_notes_between_voices(song)
    searched = [not among or not number or number in among for number in range(len(song.tracks))]
    tracks = [
        each if wanted else Track() for each, wanted in zip(song.tracks, searched, strict=True)
    ]
    saved = save_notes(replace(song, tracks=tracks), report=context.report).tracks
    triples = zip(saved, song.tracks, searched, strict=True)
    return replace(song, tracks=[new if wanted else old for new, old, wanted in triples])


def pitch_out_of_range(pitch: int, noun: str = "pitch") -> str:
    """The error that a frontend gives at the note itself."""
    return f"{noun} {pitch} is out of range (0 to 127)"
