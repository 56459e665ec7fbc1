"""`--append`: another song from the next bar line on, sounding as it would alone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, takewhile

from midic import ir
from midic.context import Context
from midic.intake.song_text import name_event
from midic.ir import Event
from midic.ir.rewriting import in_place_of, shifted
from midic.ir.song import Song, Track
from midic.passes.joining import join_all
from midic.playback.in_force import SONG, InForce, in_force_after, set_at_once
from midic.playback.keys import heard_ends, keys_down
from midic.playback.messages import (
    is_song_setting,
    may_move_drums,
    release_for,
    reset_of,
)
from midic.playback.ports import FIRST_PORT, Port, TrackBuilder
from midic.playback.swallowing import BeforeThePass, Strike, save_notes, swallowed_strikes
from midic.playback.timeline import CHANNELS, Timeline

_GM_ON = b"\x7e\x7f\x09\x01\xf7"


def run(song: Song, context: Context) -> Song:
    return join_all(song, context.options.append, _appended, context)


def _appended(first: Timeline, second: Timeline, context: Context) -> Song:
    bar = first.time.bar_around(first.song.end)
    start = bar.start if bar.start == first.song.end else bar.stop
    homes = _homes(first.song, second.song)
    builders = [TrackBuilder() for _ in range(max([len(first.spans), *(n + 1 for n in homes), 1]))]
    # What the first sets on the very tick of the join could only disturb the second.
    late = {
        i for i in first.non_notes if _is_setting(first.events[i]) and first.events[i][0] == start
    }
    _add_first(first, late, builders)
    in_force = in_force_after(first, [index for index in first.non_notes if index not in late])
    for home, port, events in _undoing(first, in_force, second, homes, start):
        builders[home].add(events, port)
    _add_second(first.song, second, homes, start, builders)
    tracks = [Track(builder.events()) for builder in builders]
    for track, old in zip(tracks, first.song.tracks, strict=False):
        track.end, track.info = max(track.end, old.end), dict(old.info)
    for home, track in zip(homes, second.song.tracks, strict=True):
        tracks[home].end = max(tracks[home].end, start + track.end)
    format = first.song.format if len(tracks) == 1 else 1
    song = replace(first.song, format=format, tracks=tracks, info=dict(first.song.info))
    if start > first.song.end:
        return song
    return save_notes(song, BeforeThePass(lambda: _swallowed_alone(first.song, second.song, start)))


def _is_setting(event: Event) -> bool:
    return event[1] != ir.META or is_song_setting(event)


def _homes(first: Song, second: Song) -> list[int]:
    """For each track of the second song, the track that it continues: a namesake, or a new one.

    The tracks keep their order, since that can be heard.
    """

    def name(track: Track) -> bytes | None:
        return event[3] if (event := name_event(track)) else None

    names, homes = list(map(name, first.tracks)), [0]
    for track in second.tracks[1:]:
        later = (n for n in range(homes[-1] + 1, len(names)) if names[n] == name(track))
        homes.append(next(later, max(len(names), homes[-1] + 1)))
    return homes[: len(second.tracks)]


def _headings(home: Track, track: Track) -> list[Event]:
    """What opens a track, and is not to be said again in its middle."""
    known = {event[2:] for event in takewhile(lambda event: event[0] == 0, home.events)}
    return [
        event
        for event in takewhile(lambda event: event[0] == 0, track.events)
        if event[1] == ir.META
        and (
            event[2] == ir.TRACK_NAME
            or (event[2] in (ir.COPYRIGHT, ir.INSTRUMENT_NAME, ir.TEXT) and event[2:] in known)
        )
    ]


def _add_first(first: Timeline, late: set[int], builders: list[TrackBuilder]) -> None:
    """Adds the first song without its `late` events, and an off for each key it leaves down."""
    for builder, span in zip(builders, first.spans, strict=False):
        kept = [index for index in span if index not in late] if late else span
        builder.add(list(map(first.events.__getitem__, kept)), first.ports_of(kept))
    events, end = first.events, first.song.end
    last_tick = chain(*first.between(end, end + 1))
    ends = heard_ends(first, first.in_order(sorted([*keys_down(first, end), *last_tick])))
    for on in (on for on, ender in ends.items() if ender is None or ender in late):
        off = in_place_of(first.song, events[on], release_for(events[on], end))
        builders[first.tracks[on]].add([off], first.port(on))


def _add_second(
    first: Song, second: Timeline, homes: list[int], start: int, builders: list[TrackBuilder]
) -> None:
    for home, span, track in zip(homes, second.spans, second.song.tracks, strict=True):
        headings = _headings(first.tracks[home], track) if home < len(first.tracks) else []
        kept = [i for i in span if second.events[i] not in headings] if headings else span
        models = list(map(second.events.__getitem__, kept))
        builders[home].add(shifted(first, models, start), second.ports_of(kept))


def _undoing(
    first: Timeline, in_force: InForce, second: Timeline, homes: list[int], start: int
) -> Iterator[tuple[int, Port, list[Event]]]:
    """A track, a port, and events that set back what the first song has left changed."""
    opening = set_at_once(second, 0)
    for default in (ir.tempo_event(start, ir.DEFAULT_TEMPO), ir.metre_event(start, 4, 4)):
        stating = in_force.settings[SONG].get(default[2])
        if (
            stating
            and first.events[stating[-1]][3] != default[3]
            and default[2] not in opening.settings[SONG]
        ):
            yield 0, FIRST_PORT, [default]
    for number, port in enumerate(first.ports):
        base = number * CHANNELS
        other = second.ports.index(port) * CHANNELS if port in second.ports else None
        if other is not None and any(reset_of(second.events[i]) for i in opening.sysex[other]):
            continue
        if any(may_move_drums(first.events[index]) for index in in_force.sysex[base]):
            yield 0, port, [(start, ir.SYSEX, 0, _GM_ON)]
            continue
        for channel in range(CHANNELS):
            spared = {} if other is None else opening.settings[other + channel]
            if events := list(in_force.undoing(base + channel, start, spared)):
                user = None if other is None else second.users.get(other + channel)
                yield first.users[base + channel] if user is None else homes[user], port, events


def _swallowed_alone(first: Song, second: Song, start: int) -> set[Strike]:
    later = {(tick + start, status, pitch) for tick, status, pitch in swallowed_strikes(second)}
    return swallowed_strikes(first) | later
