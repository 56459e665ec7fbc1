"""Moves notes in time, and with them whatever they need to be heard as before."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from math import inf

from midic import ir
from midic.ir import Event
from midic.ir.rewriting import rewriting
from midic.ir.song import Song, Track, with_events
from midic.playback.barriers import uncross
from midic.playback.crossings import changes_a_note
from midic.playback.keys import Ends, heard_ends, meant_ends
from midic.playback.late_offs import bring_late_offs_forward
from midic.playback.messages import NOTE_PREFIXES, is_release, lyric_types
from midic.playback.swallowing import BeforeThePass, Strike, save_notes, swallowed_notes
from midic.playback.timeline import Timeline, each_sequence

# Gives the positions of a track's events in the order in which they should stand.
Arrangement = Callable[[list[Event]], list[int]]


def by_tick(events: list[Event]) -> list[int]:
    return sorted(range(len(events)), key=lambda position: events[position][0])


def retimed(
    song: Song, moved: list[Track], arrangements: list[Arrangement], will_be_fixed: bool = False
) -> Song:
    """`moved` has the song's tracks, event for event, at the ticks that they should get."""

    def retime(sequence: Song, first: int) -> Song:
        own = slice(first, first + len(sequence.tracks))
        timeline, tracks = Timeline(sequence), moved[own]
        events = list(chain.from_iterable(track.events for track in tracks))
        ends = [track.end for track in tracks]
        pairs = meant_ends(timeline)
        return moved_to(
            timeline, pairs, events, ends, arrangements[own], will_be_fixed=will_be_fixed
        )

    return each_sequence(song, retime)


def moved_in_order(timeline: Timeline, events: list[Event]) -> Song:
    """The quick way, for notes whose ons and offs keep their order and none of which collapses."""
    song, old = timeline.song, timeline.events
    has_words = any(old[index][2] in (ir.LYRIC, ir.TEXT) for index in timeline.metas)
    if (
        has_words
        or timeline.controllers(NOTE_PREFIXES)
        or timeline.tracks_interact
        or timeline.ports[1:]
        or changes_a_note(timeline, events)
    ):
        ends = [track.end for track in song.tracks]
        return moved_to(timeline, meant_ends(timeline), events, ends, [by_tick] * len(ends))
    with rewriting(song, old) as moved:
        moved[:] = events
    return with_events(
        song, (sorted(moved[s.start : s.stop], key=ir.tick_of) for s in timeline.spans)
    )


def moved_to(
    timeline: Timeline,
    pairs: Ends,
    events: list[Event],
    track_ends: list[int],
    arrangements: list[Arrangement],
    dropped: frozenset[int] = frozenset(),
    settle: Callable[[list[Event]], None] | None = None,
    will_be_fixed: bool = False,
) -> Song:
    """The timeline's song with `events` in place of its own, as near as they can be.

    `settle` may correct their ticks, once every note has its instrument. `will_be_fixed` says
    that `--fix-notes` follows.
    """
    layout: Sequence[Sequence[int]] = timeline.spans
    with rewriting(timeline.song, timeline.events) as moved:
        moved[:] = events
        _keep_lengths(timeline, pairs, moved)
        if changes_a_note(timeline, moved):
            layout = uncross(timeline, pairs, moved)
        if settle:
            settle(moved)
        merged = bring_late_offs_forward(timeline, pairs, moved, will_be_fixed)
        _take_prefixes_along(timeline, pairs, moved)
        _take_lyrics_along(timeline, pairs, moved)
    tracks = []
    for number, (track, indices) in enumerate(zip(timeline.song.tracks, layout, strict=True)):
        if dropped:
            indices = [index for index in indices if index not in dropped]
        positions = arrangements[number](list(map(moved.__getitem__, indices)))
        arranged = timeline.track_of(list(map(indices.__getitem__, positions)), moved)
        tracks.append(Track(arranged, track_ends[number], dict(track.info)))
    song = replace(timeline.song, tracks=tracks, info=dict(timeline.song.info))

    @cache
    def heard() -> set[Event]:
        old, ends = timeline.events, heard_ends(timeline)
        lasting = (on for on, end in ends.items() if end is None or old[end][0] > old[on][0])
        return {moved[on] for on in lasting if on not in merged}

    def swallowed() -> set[Strike]:
        lost = {moved[strike][:3] for strike, _ in swallowed_notes(timeline)}
        return lost and lost - {event[:3] for event in heard()}

    return save_notes(song, BeforeThePass(swallowed, heard))


def _keep_lengths(timeline: Timeline, pairs: Ends, events: list[Event]) -> None:
    """No note shrinks to nothing, or ends before it starts."""
    old = timeline.events
    collapsed = [
        on for on, end in pairs.items() if end is not None and events[end][0] <= events[on][0]
    ]
    # The strikes that have landed on a note which they used to end, and must now sound for it.
    heirs = set()
    for on in timeline.in_order(sorted(collapsed)):
        end = pairs[on]
        assert end is not None
        length = max(old[end][0] - old[on][0], on in heirs)
        if is_release(old[end]):
            length = min(length, 1) if events[end][0] == events[on][0] else length
            events[end] = (events[on][0] + length, *events[end][1:])
        elif length:
            heirs.add(end)


def _take_prefixes_along(timeline: Timeline, pairs: Ends, events: list[Event]) -> None:
    """A controller that is meant for the next note must not be left behind for another."""
    prefixes = timeline.controllers(NOTE_PREFIXES)
    next_strikes: dict[int, int] = {}
    for index in reversed(timeline.in_order(sorted([*prefixes, *pairs])) if prefixes else ()):
        destination = timeline.destination(index)
        if index in pairs:
            next_strikes[destination] = events[index][0]
        elif next_strikes.get(destination, inf) < events[index][0]:
            events[index] = (next_strikes[destination], *events[index][1:])


def _take_lyrics_along(timeline: Timeline, pairs: Ends, events: list[Event]) -> None:
    """A lyric at a note's start goes where that note does. The lyrics keep their order."""
    old, tracks, metas = timeline.events, timeline.tracks, timeline.metas
    sung = lyric_types([old[index] for index in metas])
    lyrics = timeline.in_order(i for i in metas if old[i][2] in sung and old[i][3][:1] != b"@")
    if not lyrics:
        return
    starts: dict[int, dict[int, int]] = {old[index][0]: {} for index in lyrics}
    for on in pairs:
        if old[on][0] in starts:
            starts[old[on][0]].setdefault(tracks[on], events[on][0])
    # Where the words have a track to themselves, the tune is the track that meets most of them.
    meetings = Counter(track for by_track in starts.values() for track in by_track)
    wanted: dict[int, int] = {}
    next_anchor = inf
    for index in reversed(lyrics):
        if by_track := starts[old[index][0]]:
            tune = max(by_track, key=meetings.__getitem__)
            next_anchor = wanted[index] = by_track.get(tracks[index], by_track[tune])
        else:
            wanted[index] = int(min(events[index][0], next_anchor))
    tick = track = 0
    for index in lyrics:
        tick, track = max(tick + (tracks[index] < track), wanted[index]), tracks[index]
        events[index] = (tick, *events[index][1:])
