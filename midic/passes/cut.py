"""`--bars` and `--seconds`: a range of the song, moved to the start."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, filterfalse

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.ir.rewriting import in_place_of, shifted
from midic.ir.song import Song, Track
from midic.ir.track_layout import on_one_timeline
from midic.playback.in_force import SONG, InForce, set_at_once
from midic.playback.keys import Ends, heard_ends, keys_down
from midic.playback.messages import (
    SOSTENUTO,
    SUSTAIN,
    TAKEN_AT_THE_STRIKE,
    controller_of,
    is_release,
    is_strike,
    release_for,
)
from midic.playback.parameters import SELECTORS
from midic.playback.patches import mode_changes, note_patches
from midic.playback.pedals import delayed_offs
from midic.playback.ports import TrackBuilder
from midic.playback.timeline import Timeline

_HEADINGS = (ir.TRACK_NAME, ir.INSTRUMENT_NAME, ir.COPYRIGHT)
# These stay even if the range restates them: other settings or carried notes depend on them.
_ARE_USED_LATER = (*ir.BANK_SELECT, *SELECTORS, SOSTENUTO)
_PEDALS = (SUSTAIN, SOSTENUTO)
_PEDAL_CHANGES = (*_PEDALS, ir.RESET_CONTROLLERS)
_MATTER_TO_STRUCK_NOTES = (SUSTAIN, *TAKEN_AT_THE_STRIKE)


def run(song: Song, context: Context) -> Song:
    timeline = Timeline(on_one_timeline(song))
    start, stop = _ticks(timeline, context)
    # What stands on the last tick belongs to the next range, unless the song ends there.
    result = Cut(timeline, start, stop, has_last_tick=stop == timeline.song.end).song()
    if not any(any(map(is_strike, track.events)) for track in result.tracks):
        context.report.warn("the selection leaves no note", code="empty-selection")
    return result


def _ticks(timeline: Timeline, context: Context) -> tuple[int, int]:
    """A range that only ends past the song's end is cut short there."""
    time, end, options = timeline.time, timeline.song.end, context.options
    if options.bars:
        first, last = options.bars
        start, stop = time.bar_start(first), end if last is None else time.bar_start(last + 1)
    else:
        start, stop = (end if s is None else time.tick_at(s) for s in options.seconds or (0, None))
    if start >= end:
        bars = plural(time.position(end - 1)[0] if end else 0, "bar")
        seconds = f"{time.seconds(end):.2f}".rstrip("0").rstrip(".")
        context.report.fail(f"the range is past the end: the song has {bars}, in {seconds} seconds")
    return start, min(max(stop, start + 1), end)


class Cut:
    def __init__(self, timeline: Timeline, start: int, stop: int, has_last_tick: bool) -> None:
        self.timeline = timeline
        self.events = timeline.events
        self.start, self.stop = start, stop
        self.limit = stop + has_last_tick
        self.earlier = list(chain(*timeline.among(timeline.non_notes, 0, start)))
        self.builders = [TrackBuilder() for _ in timeline.spans]

    def song(self, saved: Collection[int] = ()) -> Song:
        """`saved` are events outside the range, which move to its nearer end."""
        timeline, events, start = self.timeline, self.events, self.start
        within = timeline.between(start, self.limit)
        carried, left_out = self.keys_at_the_start(within)
        ringing = self.ringing_at_the_start()
        stray_offs = {
            end for end in left_out.values() if end is not None and is_release(events[end])
        }
        in_force = InForce(timeline)
        self.open(
            in_force, carried, ringing, [index for index in saved if events[index][0] < start]
        )
        for builder, span in zip(self.builders, within, strict=True):
            indices: Sequence[int] = span
            models = events[span.start : span.stop]
            if any(off in span for off in stray_offs):
                indices = list(filterfalse(stray_offs.__contains__, span))
                models = list(map(events.__getitem__, indices))
            builder.add(shifted(timeline.song, models, -start), timeline.ports_of(indices))
        down = keys_down(timeline, self.limit, since=start, down_then=carried)
        self.close(in_force, down)
        for index in (index for index in saved if events[index][0] >= self.limit):
            self.add(timeline.tracks[index], index, (self.stop - start, *events[index][1:]))
        tracks = [
            Track(builder.events(), self.stop - start, dict(track.info))
            for builder, track in zip(self.builders, timeline.song.tracks, strict=True)
        ]
        return replace(timeline.song, tracks=tracks, info=dict(timeline.song.info))

    def keys_at_the_start(self, within: list[range]) -> tuple[list[int], Ends]:
        """Sorts the keys that are down as the range starts.

        Gives the note-ons to strike again, and the ends of the rest: drums, and notes that fall
        silent on the range's first tick.
        """
        timeline, events = self.timeline, self.events
        down = keys_down(timeline, self.start)
        patches = note_patches(timeline, timeline.in_order(sorted(down + self.earlier)))
        drum_pitches = {events[on][2] for on in down if patches[on].is_drums}
        later = list(chain(*timeline.between(self.start, self.start + 1)))
        if drum_pitches:
            later += (
                i
                for i in chain(*within)
                if events[i][2] in drum_pitches and events[i][0] > self.start
            )
        ends = heard_ends(timeline, timeline.in_order(sorted(down + later)))
        left_out = {
            on: end
            for on, end in ends.items()
            if events[on][0] < self.start
            and (
                patches[on].is_drums
                or (end is not None and events[end][0] == self.start and end not in self.held_offs)
            )
        }
        return [on for on in down if on not in left_out], left_out

    @cached_property
    def order_to_the_start(self) -> list[int]:
        """The first tick included."""
        return self.timeline.in_order(chain(*self.timeline.between(0, self.start + 1)))

    @cached_property
    def held_offs(self) -> set[int]:
        """The offs whose notes a pedal holds beyond the range's first tick."""
        if not self.timeline.controllers(_PEDALS):
            return set()
        delays = delayed_offs(self.timeline, order=self.order_to_the_start)
        return {off for off, end in delays.items() if end is None}

    def ringing_at_the_start(self) -> dict[int, int]:
        """The on and the off of each note whose key is up already, and which a pedal holds."""
        if not self.held_offs:
            return {}
        timeline, order = self.timeline, self.order_to_the_start
        patches = note_patches(timeline, order)
        return {
            on: off
            for on, off in heard_ends(timeline, order).items()
            if off in self.held_offs
            and self.events[off][0] < self.start
            and not patches[on].is_drums
        }

    def open(
        self, in_force: InForce, carried: list[int], ringing: dict[int, int], saved: list[int]
    ) -> None:
        """States what is in force, and strikes the keys that sound, each on its instrument."""
        timeline, events = self.timeline, self.events
        needed = {*saved, *(index for index in self.earlier if _is_heading(events[index]))}
        strikes = [*carried, *ringing]
        for index in timeline.in_order(sorted(self.earlier + strikes)):
            if is_strike(events[index]):
                needed.update((*in_force.instrument_of(index), index))
            else:
                in_force.receive(index)
        needed |= in_force.indices() - self.restated_at_once(in_force, strikes)
        order = timeline.in_order(sorted(needed))
        shared = self.shared_tracks(order)
        tracks = {i: shared.get(self.family(i), self.opening_track(i)) for i in order}
        for index in order:
            self.add(tracks[index], index, (0, *events[index][1:]))
        self.release(ringing, tracks)

    def release(self, ringing: dict[int, int], tracks: dict[int, int]) -> None:
        """A tick after their strike, as some programs drop a note without length; unless a pedal
        or another strike could tell the difference.
        """
        timeline, events = self.timeline, self.events
        soon = list(chain(*timeline.between(self.start, self.start + 2))) if ringing else []
        pedalled = {self.family(i) for i in soon if controller_of(events[i]) in _PEDAL_CHANGES}
        struck = {timeline.key(index) for index in soon if is_strike(events[index])}
        for on, off in ringing.items():
            is_urgent = self.family(on) in pedalled or timeline.key(on) in struck
            self.add(tracks[on], off, (0 if is_urgent else 1, *events[off][1:]))

    def family(self, index: int) -> int | None:
        return self.timeline.family(index) if self.events[index][1] < ir.SYSEX else None

    def shared_tracks(self, order: list[int]) -> dict[int | None, int]:
        """One track for each family whose strikes must keep their place among its other events."""
        timeline, events = self.timeline, self.events
        first_tick = chain(*timeline.between(self.start, self.start + 1))
        delicate = {self.family(index) for index in first_tick if index in self.held_offs}
        struck, after_sysex, cleared = set[int](), set(timeline.zoned), mode_changes(timeline)
        for index in order:
            is_late_program = (
                events[index][1] & ir.KIND == ir.PROGRAM and self.family(index) in struck
            )
            if is_strike(events[index]):
                struck.add(timeline.family(index))
            elif is_late_program or controller_of(events[index]) == SOSTENUTO:
                delicate.add(timeline.family(index))
            after_sysex.update(struck.intersection(cleared.get(index, ())))
        delicate.update(after_sysex - timeline.zoned)
        delicate.update(self.family(index) for index in order if index in timeline.zone_settings)
        return {
            family: 0 if family in after_sysex else timeline.users[family]
            for family in struck & delicate
        }

    def restated_at_once(self, in_force: InForce, strikes: list[int]) -> set[int]:
        """The plain settings that the range replaces on its first tick, before any note."""
        opening = set_at_once(self.timeline, self.start)
        struck = set(map(self.timeline.destination, strikes)) | self.timeline.zoned
        return {
            stating[-1]
            for destination, settings in in_force.settings.items()
            for setting, stating in settings.items()
            if setting in opening.settings[destination]
            and isinstance(setting, int)
            and (destination == SONG or setting not in _ARE_USED_LATER)
            and not (destination in struck and setting in _MATTER_TO_STRUCK_NOTES)
        }

    def opening_track(self, index: int) -> int:
        """A setting goes to the first track that needs it, since that one plays first."""
        event, timeline = self.events[index], self.timeline
        if event[1] == ir.META or is_strike(event):
            return timeline.tracks[index]
        if event[1] >= ir.SYSEX or timeline.destination(index) in timeline.zoned:
            return 0
        return timeline.users[timeline.destination(index)]

    def close(self, in_force: InForce, unended: list[int]) -> None:
        """Releases the keys and the pedals that are still down at the end of the range."""
        timeline, events, end = self.timeline, self.events, self.stop - self.start
        for on in unended:
            self.add(timeline.tracks[on], on, release_for(events[on], end))
        # To find the pedals that are down, a track's last of each set of equal events is enough.
        bases = timeline.bases
        latest: list[int] = []
        for own in timeline.among(timeline.non_notes, self.start, self.limit):
            latest += {(bases[index], events[index][1:]): index for index in own}.values()
        for index in timeline.in_order(sorted(latest)):
            in_force.receive(index)
        for destination, settings in in_force.settings.items():
            for pedal in () if destination == SONG else _PEDALS:
                if in_force.is_pedal_down(destination, pedal):
                    press = settings[pedal][-1]
                    self.add(timeline.tracks[press], press, (end, events[press][1], pedal, 0))

    def add(self, track: int, model: int, event: Event) -> None:
        event = in_place_of(self.timeline.song, self.events[model], event)
        self.builders[track].add([event], self.timeline.port(model))


def _is_heading(event: Event) -> bool:
    """What says something of a whole track, such as its name, or that it is karaoke."""
    _, status, meta_type, payload = event
    return status == ir.META and (
        meta_type in _HEADINGS or (meta_type == ir.TEXT and payload[:1] == b"@")
    )
