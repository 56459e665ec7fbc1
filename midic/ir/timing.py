"""The one map from ticks to seconds and to bar:beat."""

from dataclasses import replace
from functools import cached_property
from operator import floordiv, sub

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Place, Report
from midic.ir import (
    MAX_DELTA,
    META,
    MICROSECONDS_PER_MINUTE,
    Event,
    tempo_event,
    tick_of,
)
from midic.ir.bars import BarMap
from midic.ir.song import SMPTE, Song, Track, smpte_tempo, tempo_map
from midic.ir.tempo import TempoMap, tempo_of
from midic.ir.track_layout import on_one_timeline

SIXTY_FOURTHS_IN_A_QUARTER = 16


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


class TimeMap(BarMap):
    def __init__(self, song: Song) -> None:
        self._song = in_beats(song)
        super().__init__(self._song.ppq, meta_events(self._song))

    def seconds(self, tick: int) -> float:
        return self._tempos.seconds(tick)

    def tick_at(self, seconds: float) -> int:
        return self._tempos.tick_at(seconds)

    @cached_property
    def _tempos(self) -> TempoMap:
        return tempo_map(self._song)


keep_old_names(__name__)
