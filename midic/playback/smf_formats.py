"""A song as the one track of SMF format 0, or the several of format 1. It is heard the same."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from midic import ir
from midic.diagnostics import Report
from midic.ir import Event
from midic.ir.song import Song, Track
from midic.ir.track_layout import on_one_timeline
from midic.playback.keys import meant_ends
from midic.playback.messages import (
    SOSTENUTO,
    SUSTAIN,
    controller_of,
    drum_switch_of,
    is_release,
    is_strike,
    reset_of,
)
from midic.playback.packets import sysex_message
from midic.playback.ports import FIRST_PORT, port_event, port_of
from midic.playback.timeline import CHANNELS, Timeline

_PEDAL_CONTROLLERS = (SUSTAIN, SOSTENUTO, ir.RESET_CONTROLLERS)
# Stands for the channel of the events that have none.
_NO_CHANNEL = -1


def in_smf_format(song: Song, format: int, report: Report | None = None) -> Song:
    if format == 1 and song.format == 0 and len(song.tracks) == 1:
        return _split(Timeline(song))
    song = on_one_timeline(song)
    if format == 1 or len(song.tracks) == 1:
        return replace(song, format=format)
    return _merged(Timeline(song), report)


def _merged(timeline: Timeline, report: Report | None) -> Song:
    events = list(timeline.events)
    metas = [
        index for index in timeline.in_order(timeline.non_notes) if events[index][1] == ir.META
    ]
    # The name of a lone track is the song's title.
    dropped = set(sorted(index for index in metas if events[index][2] == ir.TRACK_NAME)[1:])
    ports = {timeline.port(index) for index, event in enumerate(events) if event[1] != ir.META}
    choices = {index for index in metas if port_of(events[index]) is not None}
    if len(ports.union(map(timeline.port, choices))) > 1:
        dropped |= choices
    if len(ports) > 1 and report:
        message = f"format 0 must switch among {len(ports)} ports in one track"
        report.warn(
            f"{message}, which few players follow",
            help="keep the song in format 1",
            code="multiple-ports",
        )
    order = [index for index in _with_offs_first(timeline) if index not in dropped]
    order = with_sysex_whole(timeline, events, order, only_if_interrupted=True)
    track = Track(timeline.track_of(order, events), timeline.song.end)
    return replace(timeline.song, format=0, tracks=[track])


def _with_offs_first(timeline: Timeline) -> Iterator[int]:
    """Playing order; but offs go ahead of their tick's first on, wherever that cannot be heard."""
    events = timeline.events
    paired = set(meant_ends(timeline).values())
    for _, together in groupby(timeline.order, key=lambda index: events[index][0]):
        waiting: list[int] = []
        struck, pedalled = set(), set()
        for index in together:
            event = events[index]
            if not (waiting or is_strike(event)) or (
                is_release(event)
                and index in paired
                and timeline.key(index) not in struck
                and timeline.family(index) not in pedalled
            ):
                yield index
                continue
            waiting.append(index)
            if is_strike(event):
                struck.add(timeline.key(index))
            elif controller_of(event) in _PEDAL_CONTROLLERS or index in timeline.zone_settings:
                pedalled.add(timeline.family(index))
        yield from waiting


def with_sysex_whole(
    timeline: Timeline, events: list[Event], order: list[int], only_if_interrupted: bool = False
) -> list[int]:
    """Puts each split message, whole, in the place of its last packet in `events`.

    Gives the order without the earlier packets.
    """
    rank = {index: n for n, index in enumerate(order) if events[index][1] in (ir.SYSEX, ir.ESCAPE)}
    joined: set[int] = set()
    for *earlier, last in timeline.split_messages:
        if not only_if_interrupted or rank[last] - rank[earlier[0]] > len(earlier):
            events[last] = (events[last][0], ir.SYSEX, 0, sysex_message(events[last]))
            joined.update(earlier)
    return [index for index in order if index not in joined]


def _split(timeline: Timeline) -> Song:
    """A track for meta events and the first port's sysex, and one for each family of channels."""
    events, end = timeline.events, timeline.song.end
    groups: defaultdict[tuple[int, int], list[Event]] = defaultdict(list, {(0, _NO_CHANNEL): []})
    has_ports = len(timeline.ports) > 1
    for _, together in groupby(range(len(events)), key=lambda index: events[index][0]):
        for index, channel in _channels_within_a_tick(timeline, list(together)).items():
            if events[index][1] != ir.META:
                groups[timeline.bases[index], channel].append(events[index])
            elif not has_ports or port_of(events[index]) is None:
                groups[0, _NO_CHANNEL].append(events[index])
    tracks = []
    for (base, _), group in sorted(groups.items()):
        port = timeline.ports[base // CHANNELS]
        tracks.append(Track(group if port == FIRST_PORT else [port_event(0, port), *group], end))
    return replace(timeline.song, format=1, tracks=tracks)


def _channels_within_a_tick(timeline: Timeline, together: list[int]) -> dict[int, int]:
    """The channel whose track gets each event.

    The sysex track plays first. So what must come before a reset goes there too, and a switch to
    drums that must come after a channel's events goes to that channel.
    """
    events, bases = timeline.events, timeline.bases
    channels: dict[int, int] = {}
    since_reset: defaultdict[int, list[int]] = defaultdict(list)
    used = set()
    for index in together:
        event, base = events[index], bases[index]
        channels[index] = timeline.family(index) - base if event[1] < ir.SYSEX else _NO_CHANNEL
        if reset_of(event):
            channels.update(dict.fromkeys(since_reset.pop(base, ()), _NO_CHANNEL))
        elif switch := drum_switch_of(event):
            is_zoned = base + switch[0] in timeline.zoned
            home = timeline.reach_of_masters(index)[0] - base if is_zoned else switch[0]
            channels[index] = home if (base, home) in used else _NO_CHANNEL
        used.add((base, channels[index]))
        if not is_release(event):
            since_reset[base].append(index)
    return channels
