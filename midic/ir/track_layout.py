"""Arranging a song's events: in order within a track, and on one timeline."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from midic.ir import NOTE_ON, POLY_PRESSURE, Event, tick_of
from midic.ir.notes import pair_notes
from midic.ir.rewriting import shifted
from midic.ir.song import Song, Track


def on_one_timeline(song: Song) -> Song:
    """Format 2's tracks are played one after another; give that order as a format-1 song."""
    if song.format != 2:
        return song
    tracks, start = [], 0
    for track in song.tracks:
        events = shifted(song, track.events, start)
        start += track.end
        tracks.append(Track(events, start, track.info))
    return replace(song, format=1, tracks=tracks)


def in_playing_order(unordered: Iterable[Event]) -> list[Event]:
    """Sorted stably by tick, with the offs of earlier notes ahead of each tick's first note-on."""
    events = list(unordered)
    return [events[position] for position in offs_first(events)]


def offs_first(unordered: list[Event]) -> list[int]:
    """The positions of these events, as `in_playing_order` would have them."""
    positions = sorted(range(len(unordered)), key=list(map(tick_of, unordered)).__getitem__)
    events = list(map(unordered.__getitem__, positions))
    late = _offs_after_an_on(events)
    if late:
        pairs = pair_notes(events).items()
        ending = {off for on, off in pairs if off in late and events[on][0] < events[off][0]}
        late = {off: first_on for off, first_on in late.items() if off in ending}
    for first_on, offs in groupby(late, key=late.__getitem__):
        ahead = dict.fromkeys(offs)
        span = range(first_on, max(ahead) + 1)
        order = [*ahead, *(index for index in span if index not in ahead)]
        positions[span.start : span.stop] = [positions[index] for index in order]
    return positions


def _offs_after_an_on(events: list[Event]) -> dict[int, int]:
    """The index of each such off, and that of the first note-on of its tick."""
    late, struck_at, first_on = {}, -1, 0
    for index, (tick, status, _, velocity) in enumerate(events):
        if status >= POLY_PRESSURE:
            continue
        if velocity and status >= NOTE_ON:
            if tick != struck_at:
                struck_at, first_on = tick, index
        elif tick == struck_at:
            late[index] = first_on
    return late
