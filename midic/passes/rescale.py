"""`--ppq`."""

from dataclasses import replace

from midic.context import Context
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.ir.notes import pair_notes
from midic.ir.song import SMPTE, Song, Track
from midic.ir.timing import in_beats, scaled
from midic.ir.track_layout import in_playing_order


def run(song: Song, context: Context) -> Song:
    return rescale(song, context.options.ppq or song.ppq, context.report)


def rescale(song: Song, ppq: int, report: Report) -> Song:
    """Each absolute time is rounded on its own, so that errors never add up."""
    song = in_beats(song) if song.division >= SMPTE else song
    old = song.ppq
    tracks, rounded = [], 0
    for track in song.tracks:
        events = [(scaled(tick, ppq, old), status, a, b) for tick, status, a, b in track.events]
        if inexact := sum(event[0] * ppq % old != 0 for event in track.events):
            rounded += inexact
            events = _without_collapsed_notes(events, track.events)
        tracks.append(Track(events, scaled(track.end, ppq, old), dict(track.info)))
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
