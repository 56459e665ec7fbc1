"""Drops the events that set what is already in force."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, pairwise
from operator import itemgetter
from typing import Any

from midic import ir
from midic.ir import BEND, CONTROL, KIND, META, POLY_PRESSURE, PROGRAM, SYSEX, Event, tick_of
from midic.ir.song import Song, Track, with_events

_LOOP_START = 111
# These do something each time: data entry and (N)RPN selection, portamento control, the velocity
# prefix, and channel modes. A bank select arms the next program change, which must then stay.
_ACTIONS = frozenset(
    (*ir.BANK_SELECT, 6, 38, 84, 88, *range(96, 102), _LOOP_START, *range(120, 128))
)
_SONG_SETTINGS = (ir.TEMPO, ir.METRE, ir.KEY)
_SONG = -1

# What is known to be in force, for the song and for each channel of each port.
State = defaultdict[int, dict[Any, Any]]


def drop_repeats(song: Song) -> Song:
    groups = [[track] for track in song.tracks] if song.format == 2 else [song.tracks]
    return with_events(song, (events for tracks in groups for events in _without_repeats(tracks)))


def _without_repeats(tracks: list[Track]) -> Iterator[list[Event]]:
    events = list(chain.from_iterable(track.events for track in tracks))
    bounds = list(accumulate((len(track.events) for track in tracks), initial=0))
    kept: list[Event | None] = list(events)
    # One search finds the few events that may be a loop point or a change of port.
    rare = [
        index for index, event in enumerate(events) if event[1] == META or event[2] == _LOOP_START
    ]
    loops = [index for index in rare if _is_loop_point(events[index])]
    for index in _repeats(events, _playing_order(events, loops), _ports(events, rare, bounds)):
        kept[index] = None
    for track, (start, stop) in zip(tracks, pairwise(bounds), strict=True):
        # In a very long track, dropping an event could leave a gap too large to write.
        yield list(filter(None, kept[start:stop] if track.end <= ir.MAX_DELTA else track.events))


def _playing_order(events: list[Event], loops: list[int]) -> list[int]:
    """The indices of the events that matter. Notes do so only beside poly pressure."""
    statuses = set(map(itemgetter(1), events))
    lowest = ir.NOTE_OFF if any(status & KIND == POLY_PRESSURE for status in statuses) else CONTROL
    indices: Iterable[int] = range(len(events))
    if min(statuses, default=lowest) < lowest:
        indices = [index for index, event in enumerate(events) if event[1] >= lowest]
    # A player that loops plays the whole tick again, so a loop point also goes first in its tick.
    return sorted(chain(loops, indices), key=list(map(tick_of, events)).__getitem__)


def _is_loop_point(event: Event) -> bool:
    _, status, a, _ = event
    return a == ir.MARKER if status == META else a == _LOOP_START and status & KIND == CONTROL


def _ports(events: list[Event], rare: list[int], bounds: list[int]) -> list[int]:
    """For each event, the number of its port's first channel."""
    starts = dict.fromkeys(bounds, 0)
    for index in rare:
        _, status, a, b = events[index]
        if status == META and a == ir.PORT and b:
            starts[index] = 16 * b[0]
    ports: list[int] = []
    for start, stop in pairwise(sorted(starts)):
        ports += [starts[start]] * (stop - start)
    return ports


def _repeats(events: list[Event], order: list[int], ports: list[int]) -> Iterator[int]:
    state: State = defaultdict(dict)
    key: Any
    for index in order:
        _, status, key, value = events[index]
        kind = status & KIND
        known = state[ports[index] + status - kind]
        if kind == CONTROL and key not in _ACTIONS:
            if key < 64 and key ^ 32 in known:
                # Sending the coarse half of a controller clears its fine half, 32 above it.
                del known[key ^ 32]
        elif PROGRAM <= kind <= BEND:
            key, value = kind, key + 128 * value
        elif kind == POLY_PRESSURE:
            key = kind, key
        elif status == META and key in _SONG_SETTINGS:
            known = state[_SONG]
        else:
            _forget(events[index], state, known)
            continue
        if known.get(key) == value:
            yield index
        else:
            known[key] = value


def _forget(event: Event, state: State, channel: dict[Any, Any]) -> None:
    """Forget whatever an event that is no setting may have changed."""
    _, status, a, _ = event
    if status in (SYSEX, ir.ESCAPE) or _is_loop_point(event):
        state.clear()
    elif status < POLY_PRESSURE:
        channel.pop((POLY_PRESSURE, a), None)
    elif status != META and a == ir.RESET_CONTROLLERS:
        channel.clear()
    elif status != META and a in ir.BANK_SELECT:
        channel.pop(PROGRAM, None)
