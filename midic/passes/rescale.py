"""`--ppq`."""

from dataclasses import replace

from midic.context import Context
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.ir.rewriting import mapped
from midic.ir.song import SMPTE, Song, Track
from midic.ir.timing import in_beats, scaled
from midic.ir.track_layout import offs_first
from midic.playback.retiming import Arrangement, by_tick, retimed


def run(song: Song, context: Context) -> Song:
    return rescale(song, context.options.ppq or song.ppq, context.report, context.options.fix_notes)


def rescale(song: Song, ppq: int, report: Report, will_be_fixed: bool = False) -> Song:
    """Each absolute time is rounded on its own, so that errors never add up."""
    song = in_beats(song) if song.division >= SMPTE else song
    old = song.ppq

    def rescaled(event: Event) -> Event:
        tick, status, a, b = event
        return (scaled(tick, ppq, old), status, a, b)

    tracks = [
        Track(mapped(song, track.events, rescaled), scaled(track.end, ppq, old), dict(track.info))
        for track in song.tracks
    ]
    rounded = [sum(event[0] * ppq % old != 0 for event in track.events) for track in song.tracks]
    if any(rounded):
        events = plural(sum(rounded), "event")
        report.warn(f"the times of {events} had to be rounded for {ppq} PPQ", code="rounded-times")
        arrangements: list[Arrangement] = [offs_first if count else by_tick for count in rounded]
        tracks = retimed(song, tracks, arrangements, will_be_fixed).tracks
    return replace(song, division=ppq, tracks=tracks, info=dict(song.info))
