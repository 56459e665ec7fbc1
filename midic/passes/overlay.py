"""`--overlay`: other songs beat for beat with this one, the *host*, on channels of their own."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.ir.bars import metre_of
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.passes.joining import timelines_to_join
from midic.passes.overlay_channels import Address, ChannelPlan
from midic.passes.overlay_guest import Guest
from midic.playback.messages import drum_switch_of, reset_of
from midic.playback.swallowing import BeforeThePass, Strike, save_notes, swallowed_strikes
from midic.playback.timeline import Timeline

__all__ = ["Address", "run"]

_OF_THE_WHOLE_SONG: tuple[tuple[str, Callable[[Event], object], object], ...] = (
    ("tempos", tempo_of, ir.DEFAULT_TEMPO),
    ("metres", metre_of, (4, 4)),
)


def run(song: Song, context: Context) -> Song:
    host, *guests = timelines_to_join(song, context.options.overlay, context)
    _warn_of_losses(host, guests, context)
    plan = ChannelPlan(host, context.report)
    added = [Guest(guest, host, plan, context.report).tracks() for guest in guests]
    groups = [plan.host_tracks() or [Track()], *added]
    tracks: list[Track] = []
    for group, timeline in zip(groups, (host, *guests), strict=True):
        tracks += group
        if timeline is not host:
            tracks[-1].end = max(tracks[-1].end, timeline.song.end)
    song = replace(host.song, format=1, tracks=tracks, info=dict(host.song.info))

    def swallowed_alone() -> set[Strike]:
        return set().union(*(swallowed_strikes(Song(tracks=group)) for group in groups))

    return save_notes(song, BeforeThePass(swallowed_alone)) if plan.shares_drums else song


def _warn_of_losses(host: Timeline, guests: list[Timeline], context: Context) -> None:
    own = {
        noun: _changes(_stated(host, read), default) for noun, read, default in _OF_THE_WHOLE_SONG
    }
    for guest in guests:
        for noun, read, default in _OF_THE_WHOLE_SONG:
            if (stated := _stated(guest, read)) and _changes(stated, default) != own[noun]:
                message = f"the {noun} of the overlaid song differ, and are left out"
                context.report.warn(message, code="overlay-conflict")
        # A message in packets counts once, by its last.
        unfinished = {index for packets in guest.split_messages for index in packets[:-1]}
        indices = guest.having(range(ir.SYSEX, ir.META))
        sysex = [guest.events[index] for index in indices if index not in unfinished]
        if lost := sum(not (reset_of(event) or drum_switch_of(event)) for event in sysex):
            what = plural(lost, "sysex message")
            message = f"left out {what} of the overlaid song, which would change both"
            context.report.warn(message, code="overlay-conflict")


def _stated(timeline: Timeline, read: Callable[[Event], object]) -> dict[int, object]:
    """By tick: the last value that `read` finds there."""
    events = (timeline.events[index] for index in timeline.in_order(timeline.metas))
    return {event[0]: value for event in events if (value := read(event))}


def _changes(stated: dict[int, object], default: object) -> list[tuple[int, object]]:
    """The value at tick 0, and each later one that differs from the one before."""
    runs = groupby(({0: default} | stated).items(), key=lambda item: item[1])
    return [next(run) for _, run in runs]
