"""Song and Track: the IR that every frontend makes and every backend reads."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count, takewhile
from typing import Any, NamedTuple

from midic.compat.old_names import keep_old_names
from midic.diagnostics.wording import plural
from midic.ir import META, MICROSECONDS_PER_MINUTE, TRACK_NAME, Event, text_event, tick_of
from midic.ir.bars import BarMap
from midic.ir.garbage_collector import collector_paused
from midic.ir.notes import Note, notes_of_track
from midic.ir.tempo import TempoMap, tempo_of

SMPTE = 0x8000
_DROP_FRAME_RATE = 29


class _End:
    """A track's end, which is never before its last event, however that came to be there."""

    def __get__(self, track: "Track | None", owner: object = None) -> int:
        if track is None:
            return 0
        end: int = vars(track)["end"]
        try:
            return max(end, track.events[-1][0])
        except (LookupError, TypeError):
            return end

    def __set__(self, track: "Track", end: int) -> None:
        vars(track)["end"] = end


@dataclass(repr=False)
class Track:
    """Events in playing order, and the tick at which the track ends.

    The end-of-track event is `end`, and is not among `events`. `info` holds what a source says
    about the track and a MIDI file has no place for.
    """

    events: list[Event] = field(default_factory=list)
    end: _End = _End()
    info: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # So that it stays where it is if events are taken away.
        self.end = self.end

    @property
    def name(self) -> str:
        """Empty if it has none. The encoding of one that is not UTF-8 is guessed."""
        name: bytes = next((e[3] for e in self.events if _is_a_name(e)), b"")
        try:
            return bytes(name).decode("utf-8-sig").strip("\0")
        except UnicodeDecodeError:
            from midic.intake.code_pages import likeliest_code_page

            return name.decode(likeliest_code_page(name)).strip("\0")

    @name.setter
    def name(self, name: str) -> None:
        named = [text_event(0, TRACK_NAME, str(name))] if name else []
        self.events[:] = [*named, *(event for event in self.events if not _is_a_name(event))]

    def __repr__(self) -> str:
        return f"<Track: {plural(len(self.events), 'event')}, to tick {self.end}>"


def _is_a_name(event: Event) -> bool:
    return event[1] == META and event[2] == TRACK_NAME


class TempoChange(NamedTuple):
    tick: int
    # Quarter notes a minute.
    bpm: float


@dataclass(repr=False)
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
        return self.seconds_at(_ticks_played(self))

    def seconds_at(self, tick: int) -> float:
        """The time at which this tick is played."""
        return float(tempo_map(self).seconds(tick))

    def tick_at(self, seconds: float) -> int:
        """The tick that is nearest to this time."""
        return tempo_map(self).tick_at(max(seconds, 0))

    def tempos(self) -> list[TempoChange]:
        """The tempo at tick 0, and each change of it."""
        changes = tempo_map(self).changes()
        return [TempoChange(tick, MICROSECONDS_PER_MINUTE / tempo) for tick, tempo in changes]

    def bar_starts(self) -> list[int]:
        """The first tick of each bar."""
        bars, end = BarMap(self.ppq, _metas(self)), _ticks_played(self)
        return list(takewhile(lambda tick: tick < end, map(bars.bar_start, count(1))))

    def __repr__(self) -> str:
        sizes = plural(len(self.tracks), "track"), plural(count_events(self), "event")
        return f"<Song: {', '.join(sizes)}, {self.ppq} PPQ, to tick {self.end}>"

    def notes(self) -> list[Note]:
        """All notes, by start and then by track. One never released ends with its track."""
        notes: list[Note] = []
        # Unlike an event, a Note is never let go by the collector, so an early look gains nothing.
        with collector_paused():
            for number, track in enumerate(self.tracks):
                notes += notes_of_track(track.events, track.end, number)
            notes.sort(key=tick_of)
        return notes

    def to_mido(self) -> Any:
        """The song as a `mido.MidiFile`."""
        from midic.ir.event_checks import checked_events
        from midic.ir.mido_bridge import midi_file

        # mido saves format 0 only with one track.
        format = 1 if self.format == 0 and len(self.tracks) != 1 else self.format
        tracks = [(checked_events(t.events, n), t.end) for n, t in enumerate(self.tracks)]
        return midi_file(format, signed_division(self), tracks)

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
    return TempoMap(song.ppq, ((e[0], tempo) for e in _metas(song) if (tempo := tempo_of(e))))


def _metas(song: Song) -> list[Event]:
    """In time order, as they are played."""
    metas: list[Event] = []
    start = 0
    for track in song.tracks:
        metas += [(start + event[0], *event[1:]) for event in track.events if event[1] == META]
        start += track.end if song.format == 2 else 0
    return sorted(metas, key=tick_of)


def _ticks_played(song: Song) -> int:
    return sum(track.end for track in song.tracks) if song.format == 2 else song.end


def signed_division(song: Song) -> int:
    """The division as midicsv and mido give it: below 0 for SMPTE time."""
    return song.division - 0x10000 if song.division >= SMPTE else song.division


def count_events(song: Song) -> int:
    return sum(len(track.events) for track in song.tracks)


keep_old_names(__name__)
