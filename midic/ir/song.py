"""Song and Track: the IR that every frontend makes and every backend reads."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from midic.compat.old_names import keep_old_names
from midic.ir import META, Event, tick_of
from midic.ir.notes import Note, note_rows
from midic.ir.tempo import TempoMap, tempo_of

SMPTE = 0x8000
_DROP_FRAME_RATE = 29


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

    @property
    def ppq(self) -> int:
        """Ticks per quarter note. With SMPTE time, a quarter note counts as one second."""
        if self.division < SMPTE:
            return self.division or 1
        frames = 256 - (self.division >> 8)
        return (30 if frames == _DROP_FRAME_RATE else frames) * (self.division & 0xFF) or 1

    @property
    def seconds(self) -> float:
        """How long the song plays."""
        ticks = sum(track.end for track in self.tracks) if self.format == 2 else self.end
        return tempo_map(self).seconds(ticks)

    def notes(self) -> list[Note]:
        """All notes, by start and then by track. One never released ends with its track."""
        notes = [
            Note(*row, index)
            for index, track in enumerate(self.tracks)
            for row in note_rows(track.events, track.end)
        ]
        notes.sort(key=tick_of)
        return notes

    def to_mido(self) -> Any:
        """The song as a `mido.MidiFile`."""
        from midic.ir.mido_bridge import midi_file

        # mido saves format 0 only with one track.
        format = 1 if self.format == 0 and len(self.tracks) != 1 else self.format
        return midi_file(format, signed_division(self), [(t.events, t.end) for t in self.tracks])

    @staticmethod
    def from_mido(file: Any) -> "Song":
        """The song that a `mido.MidiFile` holds."""
        from midic.ir.mido_bridge import tracks_of

        tracks = [Track(events, end) for events, end in tracks_of(file)]
        return Song(file.ticks_per_beat % 0x10000, file.type, tracks)


def with_events(song: Song, events: Iterable[list[Event]]) -> Song:
    """A new song like this one, with other events in each track. No track gets shorter."""
    pairs = zip(song.tracks, events, strict=True)
    tracks = [Track(new, old.end, dict(old.info)) for old, new in pairs]
    return replace(song, tracks=tracks, info=dict(song.info))


def smpte_tempo(song: Song) -> int:
    """The microseconds of one nominal second, which is the beat of a song in SMPTE time."""
    return 1_001_000 if 256 - (song.division >> 8) == _DROP_FRAME_RATE else 1_000_000


def tempo_map(song: Song) -> TempoMap:
    """The tracks of format 2 count as laid end to end."""
    if song.division >= SMPTE:
        return TempoMap(song.ppq, [(0, smpte_tempo(song))])
    changes, start = [], 0
    for track in song.tracks:
        metas = (event for event in track.events if event[1] == META)
        changes += [(start + event[0], tempo) for event in metas if (tempo := tempo_of(event))]
        start += track.end if song.format == 2 else 0
    return TempoMap(song.ppq, sorted(changes, key=tick_of))


def signed_division(song: Song) -> int:
    """The division as midicsv and mido give it: below 0 for SMPTE time."""
    return song.division - 0x10000 if song.division >= SMPTE else song.division


def count_events(song: Song) -> int:
    return sum(len(track.events) for track in song.tracks)


keep_old_names(__name__)
