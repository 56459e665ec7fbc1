"""`--append`: other songs, each from the next bar line on, sounding as it would alone."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, takewhile
from typing import Any, NamedTuple

from midic import ir
from midic.context import Context
from midic.intake.song_text import name_event
from midic.ir import Event
from midic.ir.pitches_and_keys import key_event
from midic.ir.rewriting import in_place_of, shifted
from midic.ir.song import Song, Track
from midic.passes.joining import timelines_to_join
from midic.playback.in_force import SONG, InForce, in_force_after, set_at_once
from midic.playback.keys import heard_ends, keys_down
from midic.playback.messages import is_song_setting, release_for, reset_of
from midic.playback.packets import sysex_message
from midic.playback.patches import is_drum_bank
from midic.playback.ports import FIRST_PORT, Port, TrackBuilder
from midic.playback.swallowing import BeforeThePass, Strike, brief_strikes, save_notes
from midic.playback.sysex import master_defaults, reset_event, sets_master_balance
from midic.playback.timeline import CHANNELS, Timeline


def run(song: Song, context: Context) -> Song:
    medley = _Medley()
    timelines = timelines_to_join(song, context.options.append, context)
    for timeline in timelines:
        medley.add(timeline, is_last=timeline is timelines[-1])
    return medley.song()


class _Entry(NamedTuple):
    """A song in its place."""

    timeline: Timeline
    start: int
    # For each of its tracks, the medley's track that it continues.
    homes: list[int]
    # What it sets on the very tick where the next song starts, and so could only disturb that one.
    late: set[int]


@dataclass
class _MedleyTrack:
    builder: TrackBuilder = field(default_factory=TrackBuilder)
    end: int = 0
    info: dict[str, Any] = field(default_factory=dict)
    # The types and payloads of what it opens with.
    opening: set[tuple[int, Any]] = field(default_factory=set)


class _Medley:
    """Each join looks only at the two songs that meet there."""

    def __init__(self) -> None:
        self._entries: list[_Entry] = []
        self._tracks = [_MedleyTrack()]
        self._numbers_by_name: defaultdict[bytes | None, list[int]] = defaultdict(list)
        self._next_start = 0
        self._has_a_close_join = False

    def add(self, timeline: Timeline, is_last: bool) -> None:
        end, known_tracks = timeline.song.end, len(self._tracks) if self._entries else 0
        bar = timeline.time.bar_around(end)
        length = bar.start if bar.start == end else bar.stop
        at_the_join = (
            () if is_last else chain(*timeline.among(timeline.non_notes, length, length + 1))
        )
        late = {index for index in at_the_join if _is_setting(timeline.events[index])}
        entry = _Entry(timeline, self._next_start, self._homes(timeline.song), late)
        if self._entries:
            for home, port, events in _undoing(self._entries[-1], entry):
                self._tracks[home].builder.add(events, port)
        self._add_events(entry, known_tracks)
        if not is_last:
            self._release_keys(entry)
            self._has_a_close_join |= length == end
        self._entries.append(entry)
        self._next_start += length

    def _homes(self, song: Song) -> list[int]:
        """A namesake for each track, or a new one. They keep their order, which can be heard."""
        homes = [0]
        for track in song.tracks[1:]:
            namesakes = self._numbers_by_name[event[3] if (event := name_event(track)) else None]
            position = bisect_right(namesakes, homes[-1])
            if position == len(namesakes):
                namesakes.append(len(self._tracks))
                self._tracks.append(_MedleyTrack())
            homes.append(namesakes[position])
        return homes[: len(song.tracks)]

    def _add_events(self, entry: _Entry, known_tracks: int) -> None:
        timeline, events = entry.timeline, entry.timeline.events
        for home, span, track in zip(
            entry.homes, timeline.spans, timeline.song.tracks, strict=True
        ):
            own = self._tracks[home]
            opening = list(takewhile(lambda index: events[index][0] == 0, span))
            repeated = {i for i in opening if home < known_tracks and _is_said(events[i], own)}
            left_out = repeated | entry.late if repeated else entry.late
            kept = [index for index in span if index not in left_out] if left_out else span
            models = list(map(events.__getitem__, kept))
            moved = shifted(timeline.song, models, entry.start) if entry.start else models
            own.builder.add(moved, timeline.ports_of(kept))
            own.end = max(own.end, entry.start + track.end)
            if not entry.start:
                own.opening.update(events[index][2:] for index in opening)
            if not self._entries:
                own.info = dict(track.info)

    def _release_keys(self, entry: _Entry) -> None:
        timeline = entry.timeline
        events, end = timeline.events, timeline.song.end
        last_tick = chain(*timeline.between(end, end + 1))
        order = timeline.in_order(sorted([*keys_down(timeline, end), *last_tick]))
        for on, ender in heard_ends(timeline, order).items():
            if ender is None or ender in entry.late:
                off = in_place_of(
                    timeline.song, events[on], release_for(events[on], entry.start + end)
                )
                self._tracks[entry.homes[timeline.tracks[on]]].builder.add([off], timeline.port(on))

    def song(self) -> Song:
        first = self._entries[0].timeline.song
        tracks = [Track(each.builder.events(), each.end, each.info) for each in self._tracks]
        format = first.format if len(tracks) == 1 else 1
        song = replace(first, format=format, tracks=tracks, info=dict(first.info))
        if not self._has_a_close_join:
            return song
        return save_notes(song, BeforeThePass(self._swallowed_alone))

    def _swallowed_alone(self) -> set[Strike]:
        return {
            (entry.start + tick, status, pitch)
            for entry in self._entries
            for tick, status, pitch in brief_strikes(entry.timeline)
        }


def _is_setting(event: Event) -> bool:
    return event[1] != ir.META or is_song_setting(event)


def _is_said(event: Event, track: _MedleyTrack) -> bool:
    """Whether it is a heading, which is not to be said again in the track's middle."""
    _, status, meta_type, _ = event
    is_heading = meta_type in (ir.COPYRIGHT, ir.INSTRUMENT_NAME, ir.TEXT)
    return status == ir.META and (
        meta_type == ir.TRACK_NAME or (is_heading and event[2:] in track.opening)
    )


def _undoing(before: _Entry, after: _Entry) -> Iterator[tuple[int, Port, list[Event]]]:
    """A track, a port, and events that set back what the earlier song has left changed."""
    first, second, start = before.timeline, after.timeline, after.start
    sent = [index for index in first.non_notes if index not in before.late]
    in_force = in_force_after(first, sent)
    # A song without length may have all its settings left out as late.
    opening = set_at_once(second, 0) if second.song.end else InForce(second)
    defaults = ir.tempo_event(start, ir.DEFAULT_TEMPO), ir.metre_event(start, 4, 4)
    for default in (*defaults, key_event(start, 0, False)):
        stating = in_force.settings[SONG].get(default[2])
        is_changed = stating and first.events[stating[-1]][3] != default[3]
        if is_changed and default[2] not in opening.settings[SONG]:
            yield 0, FIRST_PORT, [default]
    for number, port in enumerate(first.ports):
        base = number * CHANNELS
        other = second.ports.index(port) * CHANNELS if port in second.ports else None
        own = [first.events[i] for i in sent if first.bases[i] == base]
        is_reset = other is not None and any(
            reset_of(second.events[i]) for i in opening.sysex[other]
        )
        resets = _resets(own, second, start, is_reset)
        yield 0, port, resets
        for channel in range(CHANNELS):
            destination = base + channel
            if destination in first.zoned:
                # A player that knows MPE may know no reset; and the zone must end before all else.
                yield 0, port, list(in_force.undoing(destination, start))
            elif destination in first.users and not (resets or is_reset):
                spared = {} if other is None else opening.settings[other + channel]
                user = None if other is None else second.users.get(other + channel)
                home = before.homes[first.users[destination]] if user is None else after.homes[user]
                yield home, port, list(in_force.undoing(destination, start, spared))


def _resets(sent: list[Event], second: Timeline, tick: int, is_reset: bool) -> list[Event]:
    """What undoes the sysex that a port was sent. `is_reset` says that the next song resets it."""
    standard = next(filter(None, map(reset_of, reversed(sent))), "GM")
    messages = [event for event in sent if event[1] >= ir.SYSEX and event[1] != ir.META]
    others = [message for e in messages if (message := sysex_message(e)) and not reset_of(e)]
    has_drum_banks = standard in ("XG", "GM2")
    if not others:
        return [reset_event(tick, "GM")] if has_drum_banks and not is_reset else []
    resets = [reset_event(tick, standard)]
    if has_drum_banks and not is_reset and _has_another_meaning(second, standard):
        resets.append(reset_event(tick, "GM"))
    return resets + master_defaults(tick, with_balance=any(map(sets_master_balance, others)))


def _has_another_meaning(timeline: Timeline, standard: str) -> bool:
    """Whether its banks would move the drums, if they came after such a reset."""
    banks = (timeline.events[index] for index in timeline.controllers(ir.BANK_SELECT[:1]))
    return any(
        is_drum_bank(standard, high, is_drums) != is_drums
        for _, status, _, high in banks
        for is_drums in [status & ir.CHANNEL == ir.DRUM_CHANNEL]
    )
