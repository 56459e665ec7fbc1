"""Drops the events that set what is already in force."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain
from typing import Any

from midic import ir
from midic.ir import BEND, CONTROL, KIND, META, POLY_PRESSURE, PROGRAM, SYSEX, Event, tick_of
from midic.ir.song import Song, with_events
from midic.ir.timing import TimeMap
from midic.playback.messages import (
    LOOP_CONTROLLERS,
    LOOP_CONTROLLERS_AT_ZERO,
    NOTE_PREFIXES,
    PLAYER_COMMANDS,
    is_loop_point,
    is_song_setting,
)
from midic.playback.parameters import DATA_CONTROLLERS, SELECTORS
from midic.playback.timeline import Timeline, each_sequence

# These do something each time. A bank select arms the next program change, which must then stay.
_ACTIONS = frozenset(
    (
        *ir.BANK_SELECT,
        *DATA_CONTROLLERS,
        *SELECTORS,
        *NOTE_PREFIXES,
        *PLAYER_COMMANDS,
        *range(120, 128),
    )
)
_MAY_BE_ACTIONS = _ACTIONS.union(LOOP_CONTROLLERS_AT_ZERO)
_MAY_LOOP = frozenset((*LOOP_CONTROLLERS, *LOOP_CONTROLLERS_AT_ZERO))
_SONG = -1

# What is known to be in force, for the song and for each channel of each port.
State = defaultdict[int, dict[Any, Any]]


def drop_repeats(song: Song) -> Song:
    return each_sequence(song, lambda sequence, _: _without_repeats(Timeline(sequence)))


def _without_repeats(timeline: Timeline) -> Song:
    kept: list[Event | None] = list(timeline.events)
    for index in _repeats(timeline):
        kept[index] = None
    tracks = (
        # In a very long track, dropping an event could leave a gap too large to write.
        list(track.events)
        if track.end > ir.MAX_DELTA
        else list(filter(None, kept[span.start : span.stop]))
        for track, span in zip(timeline.song.tracks, timeline.spans, strict=True)
    )
    return with_events(timeline.song, tracks)


def _playing_order(timeline: Timeline) -> list[int]:
    """The indices of the events that matter. Notes do so only beside poly pressure."""
    events, statuses = timeline.events, set().union(*timeline.statuses)
    has_poly_pressure = any(status & KIND == POLY_PRESSURE for status in statuses)
    every = has_poly_pressure or min(statuses, default=CONTROL) >= CONTROL
    indices = range(len(events)) if every else timeline.non_notes
    may_loop = timeline.controllers(_MAY_LOOP) + timeline.metas
    loops = sorted(index for index in may_loop if is_loop_point(events[index]))
    # A player that loops plays the whole tick again, so a loop point also goes first in its tick.
    return sorted(chain(loops, indices), key=list(map(tick_of, events)).__getitem__)


def _repeats(timeline: Timeline) -> Iterator[int]:
    events, bases = timeline.events, timeline.bases
    bar_restarts = cache(lambda: TimeMap(timeline.song).restarts)
    state: State = defaultdict(dict)
    key: Any
    for index in _playing_order(timeline):
        _, status, key, value = events[index]
        kind = status & KIND
        known = state[bases[index] + status - kind]
        if kind == CONTROL and (key not in _MAY_BE_ACTIONS or (value and key not in _ACTIONS)):
            if key < 64 and key ^ 32 in known:
                # Sending the coarse half of a controller clears its fine half, 32 above it.
                del known[key ^ 32]
        elif PROGRAM <= kind <= BEND:
            key, value = kind, key + 128 * value
        elif kind == POLY_PRESSURE:
            key = kind, key
        elif status == META and is_song_setting(events[index]):
            known = state[_SONG]
            if key == ir.METRE and known.get(key) == value and events[index][0] in bar_restarts():
                continue
        else:
            _forget(events[index], state, known)
            if index in timeline.zone_settings:
                state.clear()
            continue
        if known.get(key) == value:
            yield index
        else:
            known[key] = value


def _forget(event: Event, state: State, channel: dict[Any, Any]) -> None:
    """Forget whatever an event that is no setting may have changed."""
    _, status, a, _ = event
    if status in (SYSEX, ir.ESCAPE) or is_loop_point(event):
        state.clear()
    elif ir.is_note(event):
        channel.pop((POLY_PRESSURE, a), None)
    elif status != META and a == ir.RESET_CONTROLLERS:
        channel.clear()
    elif status != META and a in ir.BANK_SELECT:
        channel.pop(PROGRAM, None)
