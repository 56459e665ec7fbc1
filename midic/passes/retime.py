"""`--quantize` and `--ppq`."""

from dataclasses import replace

from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import POLY_PRESSURE, Event
from midic.ir.notes import pair_notes
from midic.ir.song import SMPTE, Song, Track, with_events
from midic.ir.timing import divide_rounded, in_beats
from midic.ir.track_layout import in_playing_order


def quantize(song: Song, length: int, report: Report) -> Song:
    """Moves each note's start to the nearest multiple of a whole note over `length`."""
    whole = 4 * song.ppq
    strays = 0

    def quantized(events: list[Event]) -> list[Event]:
        nonlocal strays
        shifts = {}
        for on, off in pair_notes(events).items():
            start = events[on][0]
            shifts[on] = shifts[off] = _scaled(_scaled(start, length, whole), whole, length) - start
        # A stray off could now fall inside a note, and cut it short.
        moved = [
            (tick + shifts.get(index, 0), status, a, b)
            for index, (tick, status, a, b) in enumerate(events)
            if status >= POLY_PRESSURE or index in shifts
        ]
        strays += len(events) - len(moved)
        return in_playing_order(moved)

    result = with_events(song, (quantized(track.events) for track in song.tracks))
    if strays:
        report.warn(f"quantizing dropped {plural(strays, 'note-off')} that ended no note")
    return result


def rescale(song: Song, ppq: int, report: Report) -> Song:
    """Each absolute time is rounded on its own, so that errors never add up."""
    song = in_beats(song) if song.division >= SMPTE else song
    old = song.ppq
    tracks, rounded = [], 0
    for track in song.tracks:
        events = [(_scaled(tick, ppq, old), status, a, b) for tick, status, a, b in track.events]
        if inexact := sum(event[0] * ppq % old != 0 for event in track.events):
            rounded += inexact
            events = _without_collapsed_notes(events, track.events)
        tracks.append(Track(events, _scaled(track.end, ppq, old), dict(track.info)))
    if rounded:
        report.warn(f"the times of {plural(rounded, 'event')} had to be rounded for {ppq} PPQ")
    return replace(song, division=ppq, tracks=tracks, info=dict(song.info))


def _without_collapsed_notes(events: list[Event], original: list[Event]) -> list[Event]:
    for on, off in pair_notes(original).items():
        if (
            off is not None
            and events[on][0] == events[off][0]
            and original[on][0] < original[off][0]
        ):
            events[off] = (events[off][0] + 1, *events[off][1:])
    return in_playing_order(events)


def _scaled(value: int, numerator: int, denominator: int) -> int:
    return divide_rounded(value * numerator, denominator)
