"""The one map from ticks to seconds and to bar:beat."""

from bisect import bisect_right
from dataclasses import replace
from functools import cached_property
from operator import floordiv, sub
from typing import NamedTuple

from midic.diagnostics import Place, Report
from midic.ir import (
    MAX_DELTA,
    META,
    METRE,
    MICROSECONDS_PER_MINUTE,
    Event,
    tempo_event,
    tick_of,
)
from midic.ir.song import SMPTE, Song, Track, smpte_tempo, tempo_map
from midic.ir.tempo import TempoMap, tempo_of
from midic.ir.track_layout import on_one_timeline

# Bars are measured in this fraction of a tick, so that even a 128th note is a whole number.
_FINE = 32


def metre_of(event: Event) -> tuple[int, int] | None:
    """Numerator and denominator, unless the event is no time signature or makes no sense."""
    _, status, meta_type, payload = event
    if (
        status == META
        and meta_type == METRE
        and len(payload) >= 2
        and payload[0]
        and payload[1] < 8
    ):
        return payload[0], 1 << payload[1]
    return None


def divide_rounded(dividend: int, divisor: int) -> int:
    """To the nearest, and up from a half. Exact at any size, which floats are not."""
    return (2 * dividend + divisor) // (2 * divisor)


def scaled(value: int, numerator: int, denominator: int) -> int:
    return divide_rounded(value * numerator, denominator)


def bpm_text(tempo: int, round_down: bool = False) -> str:
    """The shortest BPM from which this tempo comes back, by rounding to nearest or down."""
    divide = floordiv if round_down else divide_rounded
    for decimals in range(12):
        minute = MICROSECONDS_PER_MINUTE * 10**decimals
        bpm = divide(minute, tempo)
        if divide(minute, bpm) == tempo:
            break
    whole, fraction = divmod(bpm, 10**decimals)
    return f"{whole}.{fraction:0{decimals}}" if decimals else str(whole)


def check_gaps(ticks: list[int], format: str, track: int, report: Report) -> None:
    """For a text format, which could write any gap, but is read as strictly as a MIDI file."""
    gap = max(map(sub, ticks[1:], ticks), default=0)
    if gap > MAX_DELTA:
        message = f"a gap of {gap:,} ticks is more than {format} holds ({MAX_DELTA:,})"
        report.error(message, Place(report.file, track=track))


def meta_events(song: Song) -> list[Event]:
    """The meta events of all tracks, in time order."""
    events = [event for track in song.tracks for event in track.events if event[1] == META]
    return sorted(events, key=tick_of)


def in_beats(song: Song) -> Song:
    """The same music on one timeline of ticks per quarter note, as text formats need it."""
    song = on_one_timeline(song)
    if song.division < SMPTE:
        return replace(song, division=song.ppq)
    # Tempo events mean nothing beside SMPTE time. A beat becomes one nominal second.
    tracks = [
        Track([event for event in track.events if tempo_of(event) is None], track.end, track.info)
        for track in song.tracks
    ] or [Track()]
    tracks[0].events.insert(0, tempo_event(0, smpte_tempo(song)))
    return replace(song, division=song.ppq, tracks=tracks)


class _Metre(NamedTuple):
    tick: int
    bar: int
    beats: int
    beat_length: int


class TimeMap:
    """Bars and beats count from 1. A change of metre always begins a bar."""

    def __init__(self, song: Song) -> None:
        song = in_beats(song)
        self._ppq = song.ppq
        self._song = song
        self._metres = [_Metre(0, 1, 4, self._ppq * _FINE)]
        # The ticks at which a time signature cuts a bar short.
        self.restarts: set[int] = set()
        for event in meta_events(song):
            tick = event[0]
            if metre := metre_of(event):
                bar, beat = self.position(tick)
                if beat > 1:
                    self.restarts.add(tick)
                beat_length = 4 * self._ppq * _FINE // metre[1]
                self._metres.append(_Metre(tick, bar + (beat > 1), metre[0], beat_length))

    def seconds(self, tick: int) -> float:
        return self._tempos.seconds(tick)

    def tick_at(self, seconds: float) -> int:
        return self._tempos.tick_at(seconds)

    def position(self, tick: int) -> tuple[int, float]:
        metre = self._metre_at(tick)
        bars, rest = divmod((tick - metre.tick) * _FINE, metre.beats * metre.beat_length)
        return metre.bar + bars, 1 + rest / metre.beat_length

    def beat_length(self, tick: int) -> float:
        return self._metre_at(tick).beat_length / _FINE

    def label(self, tick: int) -> str:
        """Such as `12:3`, or `12:3.5` between two beats."""
        bar, beat = self.position(tick)
        return f"{bar}:{int(beat * 1000) / 1000:g}"

    def bar_start(self, bar: int) -> int:
        metre = self._metres[bisect_right(self._metres, bar, key=lambda metre: metre.bar) - 1]
        return metre.tick - (metre.bar - bar) * metre.beats * metre.beat_length // _FINE

    @cached_property
    def shortest_bar(self) -> int:
        """No bar has fewer ticks."""
        lengths = (metre.beats * metre.beat_length // _FINE for metre in self._metres)
        return 0 if self.restarts else min(lengths)

    def has_bars_of(self, step: int) -> bool:
        """Whether every bar line is a multiple of this many ticks."""
        return all(
            metre.tick % step == metre.beats * metre.beat_length % (step * _FINE) == 0
            for metre in self._metres
        )

    def bar_around(self, tick: int) -> range:
        """The ticks of the bar that holds this one."""
        bar = self.position(tick)[0]
        return range(self.bar_start(bar), self.bar_start(bar + 1))

    def _metre_at(self, tick: int) -> _Metre:
        return self._metres[bisect_right(self._metres, tick, key=tick_of) - 1]

    @cached_property
    def _tempos(self) -> TempoMap:
        return tempo_map(self._song)
