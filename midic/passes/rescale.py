"""`--ppq`."""

from dataclasses import replace

from midic.context import Context
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir.song import SMPTE, Song, Track
from midic.ir.source_map import carry_origins
from midic.ir.timing import in_beats, scaled
from midic.ir.track_layout import offs_first
from midic.playback.retiming import Arrangement, by_tick, retimed


def run(song: Song, context: Context) -> Song:
    return rescale(song, context.options.ppq or song.ppq, context.report)


def rescale(song: Song, ppq: int, report: Report) -> Song:
    """Each absolute time is rounded on its own, so that errors never add up."""
    song = in_beats(song) if song.division >= SMPTE else song
    old = song.ppq
    tracks = [
        Track(
            [(scaled(tick, ppq, old), status, a, b) for tick, status, a, b in track.events],
            scaled(track.end, ppq, old),
            dict(track.info),
        )
        for track in song.tracks
    ]
    rounded = [sum(event[0] * ppq % old != 0 for event in track.events) for track in song.tracks]
    if any(rounded):
        events = plural(sum(rounded), "event")
        report.warn(f"the times of {events} had to be rounded for {ppq} PPQ")
        arrangements: list[Arrangement] = [offs_first if count else by_tick for count in rounded]
        tracks = retimed(song, tracks, arrangements).tracks
    else:
        for track, model in zip(tracks, song.tracks, strict=True):
            carry_origins(song, track.events, model.events)
    return replace(song, division=ppq, tracks=tracks, info=dict(song.info))
