"""The last step of every frontend for text."""

from typing import Literal

from midic.context import Context
from midic.ir.song import Song
from midic.ir.source_map import with_source_map

# Which notes may meet on one key: none; those of tracks that each play one note at a time, and
# never for less than two ticks; or any. A frontend that knows this spares the search.
Meetings = Literal["none", "between voices", "any"]


def finished(song: Song, context: Context, meetings: Meetings = "any") -> Song:
    """The song with its source map, and with no written note swallowed."""
    with_source_map(song, context.source_map)
    if meetings == "none":
        return song
    from midic.playback.swallowing import save_notes, save_notes_between_voices

    if meetings == "between voices":
        return save_notes_between_voices(song)
    return save_notes(song, report=context.report)


def pitch_out_of_range(pitch: int, noun: str = "pitch") -> str:
    """The error that a frontend gives at the note itself."""
    return f"{noun} {pitch} is out of range (0 to 127)"
