"""Checks a song that midic did not make itself."""

from midic.ir import ESCAPE, META, NOTE_OFF, SYSEX
from midic.ir.song import Song


def check_song(song: Song) -> None:
    """Raises ValueError at the first event that is none."""
    for number, track in enumerate(song.tracks):
        for position, event in enumerate(track.events):
            if not _is_event(event):
                raise ValueError(f"event {position} of track {number} is not valid: {event!r:.80}")


def _is_event(event: object) -> bool:
    match event:
        case (int(tick), int(status), int(a), int(b)) if type(event) is tuple:
            return tick >= 0 and NOTE_OFF <= status < SYSEX and 0 <= a < 128 and 0 <= b < 128
        case (int(tick), int(status), int(a), bytes()) if type(event) is tuple:
            return tick >= 0 and status in (SYSEX, ESCAPE, META) and 0 <= a < 256
    return False
