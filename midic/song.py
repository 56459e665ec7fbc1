"""Song and Track: the IR that every frontend makes and every backend reads."""

from dataclasses import dataclass, field
from typing import Any

from midic.ir import Event, tick_of
from midic.notes import Note, note_rows


@dataclass
class Track:
    """Events in playing order, and the tick at which the track ends.

    The end-of-track event is `end`, and is not among `events`. `info` holds what a source says
    about the track and a MIDI file has no place for.
    """

    events: list[Event] = field(default_factory=list)
    end: int = 0
    info: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.events:
            self.end = max(self.end, self.events[-1][0])


@dataclass
class Song:
    """Everything that a Standard MIDI File can hold.

    `division` is the header's word: ticks per quarter note, or from 0x8000 up an SMPTE frame
    rate and ticks per frame.
    """

    division: int = 480
    format: int = 1
    tracks: list[Track] = field(default_factory=list)
    info: dict[str, Any] = field(default_factory=dict)

    @property
    def end(self) -> int:
        """The tick at which the longest track ends."""
        return max((track.end for track in self.tracks), default=0)

    def notes(self) -> list[Note]:
        """All notes, by start and then by track. One never released ends with its track."""
        notes = [
            Note(*row, index)
            for index, track in enumerate(self.tracks)
            for row in note_rows(track.events, track.end)
        ]
        notes.sort(key=tick_of)
        return notes


def count_events(song: Song) -> int:
    return sum(len(track.events) for track in song.tracks)
