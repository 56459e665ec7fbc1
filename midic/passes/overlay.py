"""`--overlay`: another song beat for beat with this one, on channels of its own."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count, groupby

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import plural
from midic.ir import Event
from midic.ir.rewriting import in_place_of, rewriting
from midic.ir.song import Song, Track
from midic.ir.tempo import tempo_of
from midic.ir.timing import metre_of
from midic.passes.joining import join_all
from midic.playback.in_force import InForce, in_force_after
from midic.playback.messages import (
    ALL_NOTES_OFF,
    controller_of,
    drum_switch_of,
    reset_of,
)
from midic.playback.patches import drum_flags, has_usual_drums
from midic.playback.ports import Port, TrackBuilder, port_of
from midic.playback.swallowing import BeforeThePass, save_notes, swallowed_strikes
from midic.playback.timeline import CHANNELS, Timeline

Address = tuple[Port, int]


def run(song: Song, context: Context) -> Song:
    return join_all(song, context.options.overlay, _overlaid, context)


def _overlaid(first: Timeline, second: Timeline, context: Context) -> Song:
    _warn_of_losses(first, second, context)
    guest = _Guest(first, second, context)
    tracks = [Track(list(t.events), t.end, dict(t.info)) for t in first.song.tracks] or [Track()]
    tracks += guest.tracks()
    tracks[-1].end = max(tracks[-1].end, second.song.end)
    song = replace(first.song, format=1, tracks=tracks, info=dict(first.song.info))
    if not guest.shares_drums:
        return song
    own = Song(tracks=tracks[len(first.spans) :])
    return save_notes(
        song, BeforeThePass(lambda: swallowed_strikes(first.song) | swallowed_strikes(own))
    )


def _warn_of_losses(first: Timeline, second: Timeline, context: Context) -> None:
    for noun, read, default in (
        ("tempos", tempo_of, ir.DEFAULT_TEMPO),
        ("metres", metre_of, (4, 4)),
    ):
        own, overlaid = _stated(first, read), _stated(second, read)
        if overlaid and _changes(own, default) != _changes(overlaid, default):
            context.report.warn(f"the {noun} of the overlaid song differ, and are left out")
    sysex = [second.events[index] for index in second.having(range(ir.SYSEX, ir.SYSEX + 1))]
    if lost := sum(not (reset_of(event) or drum_switch_of(event)) for event in sysex):
        what = plural(lost, "sysex message")
        context.report.warn(f"left out {what} of the overlaid song, which would change both")


def _stated(timeline: Timeline, read: Callable[[Event], object]) -> dict[int, object]:
    """By tick: the last value that `read` finds there."""
    events = (timeline.events[index] for index in timeline.in_order(timeline.non_notes))
    return {event[0]: value for event in events if (value := read(event))}


def _changes(stated: dict[int, object], default: object) -> list[tuple[int, object]]:
    """The value at tick 0, and each later one that differs from the one before."""
    runs = groupby(({0: default} | stated).items(), key=lambda item: item[1])
    return [next(run) for _, run in runs]


class _Guest:
    """The second song, moved out of the first one's way."""

    def __init__(self, host: Timeline, guest: Timeline, context: Context) -> None:
        self.host = host
        self.guest = guest
        self.report = context.report
        self.taken = {_address(host, destination) for destination in host.users}
        self.host_drums = _drum_addresses(host)
        self.drums = None if has_usual_drums(guest) else drum_flags(guest)
        if self.drums is None:
            users = {(each, each % CHANNELS == ir.DRUM_CHANNEL) for each in guest.users}
        else:
            users = {(guest.destination(i), self.drums[i]) for i in guest.having(range(ir.SYSEX))}
        self.wanted = {_address(guest, destination) for destination, _ in users}
        self.shares_drums = False
        # By destination, and whether it is drums.
        self.addresses = {user: self._address_for(*user) for user in sorted(users)}

    def _address_for(self, destination: int, is_drums: bool) -> Address:
        port, channel = address = _address(self.guest, destination)
        if is_drums:
            shared = [each for each in self.host_drums if each[0] == port]
            usual = port, ir.DRUM_CHANNEL
            if shared or usual not in self.taken:
                self.shares_drums = True
                return usual if usual in shared or not shared else shared[0]
            return self._spare_port(ir.DRUM_CHANNEL), ir.DRUM_CHANNEL
        if address in self.taken or channel == ir.DRUM_CHANNEL:
            free = ((port, n) for n in range(CHANNELS) if n != ir.DRUM_CHANNEL)
            unused = (each for each in free if each not in self.taken and each not in self.wanted)
            channel = 0 if channel == ir.DRUM_CHANNEL else channel
            address = next(unused, None) or (self._spare_port(channel), channel)
        self.taken.add(address)
        return address

    def _spare_port(self, channel: int) -> int:
        port = next(n for n in count(1) if (n, channel) not in self.taken | self.wanted)
        if port > 0xFF:
            self.report.fail("no channel of any port is free for the overlaid song")
        message = f"no channel is free for the overlaid song, so it also uses port {port}"
        self.report.warn(message, help="players that know no ports will mix its channels up")
        return port

    def tracks(self) -> list[Track]:
        guest = self.guest
        builders = [TrackBuilder() for _ in guest.spans]
        for tick, index in self._undone_by_the_host():
            self._add(builders[guest.tracks[index]], index, (tick, *guest.events[index][1:]))
        stand_ins = self._stand_ins()
        for number, (builder, span) in enumerate(zip(builders, guest.spans, strict=True)):
            is_plain = self.drums is None and len(guest.ports) == 1
            if is_plain and not any(index in span for index in stand_ins):
                self._add_track(builder, number)
                continue
            for index in span:
                for event in stand_ins.get(index, [guest.events[index]]):
                    self._add(builder, index, event)
        tracks = [Track(builder.events()) for builder in builders]
        # A title alone is no track.
        return [t for t in tracks if any(e[1:3] != (ir.META, ir.TRACK_NAME) for e in t.events)]

    def _add_track(self, builder: TrackBuilder, number: int) -> None:
        """The quick way, for when an event's status alone decides where it goes."""
        models = self.guest.song.tracks[number].events
        statuses, ports = {ir.META: ir.META}, {ir.META: self.guest.ports[0]}
        for status in self.guest.statuses[number] - {ir.META}:
            own = status & ir.CHANNEL
            ports[status], channel = self.addresses[own, own == ir.DRUM_CHANNEL]
            statuses[status] = status - own + channel
        with rewriting(self.host.song, models) as events:
            events[:] = [(tick, statuses[status], a, b) for tick, status, a, b in models]
        is_one_port = len(set(ports.values())) == 1
        builder.add(events, ports[ir.META] if is_one_port else [ports[e[1]] for e in models])

    def _add(self, builder: TrackBuilder, index: int, event: Event) -> None:
        """Adds an event, sent to the new address of the guest's event at this index."""
        tick, status, a, b = event
        port = self.guest.port(index)
        if status < ir.SYSEX:
            destination = self.guest.bases[index] + (status & ir.CHANNEL)
            is_drums = self.drums[index] if self.drums else status & ir.CHANNEL == ir.DRUM_CHANNEL
            if is_drums and self.drums and controller_of(event) in ir.BANK_SELECT:
                return  # It only made its old channel drums.
            address = self.addresses.get((destination, is_drums))
            port, channel = address or self.addresses[destination, not is_drums]
            event = (tick, status & ir.KIND | channel, a, b)
        builder.add([in_place_of(self.host.song, self.guest.events[index], event)], port)

    def _stand_ins(self) -> dict[int, list[Event]]:
        """What replaces each event that would reach the other song too."""
        guest, in_force = self.guest, InForce(self.guest)
        stand_ins: dict[int, list[Event]] = {}
        has_resets = any(reset_of(guest.events[index]) for index in guest.non_notes)
        for index in guest.in_order(guest.non_notes):
            tick, status, meta_type, _ = event = guest.events[index]
            if status in (ir.SYSEX, ir.ESCAPE) or (
                status == ir.META
                and (meta_type in (ir.TEMPO, ir.METRE) or port_of(event) is not None)
            ):
                stand_ins[index] = []
            if reset_of(event):
                for destination in sorted(guest.users):
                    if destination - guest.bases[index] in range(CHANNELS):
                        silencer = (tick, ir.CONTROL | destination % CHANNELS, ALL_NOTES_OFF, 0)
                        is_shared = destination % CHANNELS == ir.DRUM_CHANNEL
                        stand_ins[index] += [silencer] if tick and not is_shared else []
                        stand_ins[index] += in_force.undoing(destination, tick)
            if has_resets:
                in_force.receive(index)
        return stand_ins

    def _undone_by_the_host(self) -> list[tuple[int, int]]:
        """The guest's settings that a later reset of the host undoes, with that reset's tick."""
        host, guest = self.host, self.guest
        ticks = {host.events[i][0] for i in host.non_notes if reset_of(host.events[i])} - {0}
        undone = []
        for tick in sorted(ticks):
            earlier = [index for index in guest.non_notes if guest.events[index][0] < tick]
            stating = guest.in_order(sorted(in_force_after(guest, earlier).indices()))
            undone += [(tick, index) for index in stating if guest.events[index][1] < ir.SYSEX]
        return undone


def _address(timeline: Timeline, destination: int) -> Address:
    number, channel = divmod(destination, CHANNELS)
    return timeline.ports[number], channel


def _drum_addresses(timeline: Timeline) -> list[Address]:
    """The addresses that are drums whenever they are used."""
    if has_usual_drums(timeline):
        drums = {each for each in timeline.users if each % CHANNELS == ir.DRUM_CHANNEL}
    else:
        flags, indices = drum_flags(timeline), timeline.having(range(ir.SYSEX))
        drums = set(timeline.users) - {timeline.destination(i) for i in indices if not flags[i]}
    return [_address(timeline, destination) for destination in sorted(drums)]
