"""`--bars` and `--seconds`: a range of the song, moved to the start."""

from collections.abc import Sequence
from dataclasses import replace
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
    is_pedal_down,
    is_release,
    is_strike,
    release_for,
)
from midic.playback.parameters import SELECTORS
from midic.playback.patches import note_patches
from midic.playback.ports import TrackBuilder
from midic.playback.timeline import Timeline

_HEADINGS = (ir.TRACK_NAME, ir.INSTRUMENT_NAME, ir.COPYRIGHT)
# These stay even if the range restates them: other settings or carried notes depend on them.
_ARE_USED_LATER = (*ir.BANK_SELECT, *SELECTORS, SOSTENUTO)


def run(song: Song, context: Context) -> Song:
    timeline = Timeline(on_one_timeline(song))
    result = _Cut(timeline, *_ticks(timeline, context)).song()
    if not any(any(map(is_strike, track.events)) for track in result.tracks):
        context.report.warn("the selection leaves no note")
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


class _Cut:
    def __init__(self, timeline: Timeline, start: int, stop: int) -> None:
        self.timeline = timeline
        self.events = timeline.events
        self.start, self.stop = start, stop
        # What stands on the last tick belongs to the next range, unless the song ends there.
        self.limit = stop + (stop == timeline.song.end)
        self.earlier = list(chain(*timeline.among(timeline.non_notes, 0, start)))
        self.builders = [TrackBuilder() for _ in timeline.spans]

    def song(self) -> Song:
        timeline, events, start = self.timeline, self.events, self.start
        within = timeline.between(start, self.limit)
        carried, left_out = self.keys_at_the_start(within)
        stray_offs = {
            end for end in left_out.values() if end is not None and is_release(events[end])
        }
        in_force = InForce(timeline)
        self.open(in_force, carried)
        for builder, span in zip(self.builders, within, strict=True):
            indices: Sequence[int] = span
            models = events[span.start : span.stop]
            if any(off in span for off in stray_offs):
                indices = list(filterfalse(stray_offs.__contains__, span))
                models = list(map(events.__getitem__, indices))
            builder.add(shifted(timeline.song, models, -start), timeline.ports_of(indices))
        down = keys_down(timeline, self.limit, since=start, down_then=carried)
        self.close(in_force, down)
        tracks = [
            Track(builder.events(), self.stop - start, dict(track.info))
            for builder, track in zip(self.builders, timeline.song.tracks, strict=True)
        ]
        return replace(timeline.song, tracks=tracks, info=dict(timeline.song.info))

    def keys_at_the_start(self, within: list[range]) -> tuple[list[int], Ends]:
        """Sorts the keys that are down as the range starts.

        Gives the note-ons to strike again, and the ends of the rest: drums, and notes that end on
        the range's first tick.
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
            on: ends[on]
            for on in down
            if patches[on].is_drums
            or ((end := ends[on]) is not None and events[end][0] == self.start)
        }
        return [on for on in down if on not in left_out], left_out

    def open(self, in_force: InForce, carried: list[int]) -> None:
        """States what is in force, and strikes the keys that are down, each on its instrument."""
        timeline, events = self.timeline, self.events
        needed = {index for index in self.earlier if _is_heading(events[index])}
        for index in timeline.in_order(sorted(self.earlier + carried)):
            if is_strike(events[index]):
                needed.update(
                    (*in_force.settings[timeline.destination(index)].get(ir.PROGRAM, ()), index)
                )
            else:
                in_force.receive(index)
        needed |= in_force.indices() - self.restated_at_once(in_force)
        for index in timeline.in_order(sorted(needed)):
            self.add(self.opening_track(index), index, (0, *events[index][1:]))

    def restated_at_once(self, in_force: InForce) -> set[int]:
        """The plain settings that the range replaces on its first tick, before any note."""
        opening = set_at_once(self.timeline, self.start)
        return {
            stating[-1]
            for destination, settings in in_force.settings.items()
            for setting, stating in settings.items()
            if setting in opening.settings[destination]
            and isinstance(setting, int)
            and (destination == SONG or setting not in _ARE_USED_LATER)
        }

    def opening_track(self, index: int) -> int:
        """A setting goes to the first track that needs it, since that one plays first."""
        event, timeline = self.events[index], self.timeline
        if event[1] == ir.META or is_strike(event):
            return timeline.tracks[index]
        return timeline.users[timeline.destination(index)] if event[1] < ir.SYSEX else 0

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
            for pedal in () if destination == SONG else (SUSTAIN, SOSTENUTO):
                if pedal in settings and is_pedal_down(events[press := settings[pedal][-1]][3]):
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
