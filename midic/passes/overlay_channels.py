"""Finds each part of an overlaid song a channel."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from midic import ir
from midic.diagnostics import Report
from midic.ir.song import Track
from midic.playback.messages import drum_switch_of, is_strike
from midic.playback.patches import drum_flags, has_usual_drums
from midic.playback.ports import Port
from midic.playback.timeline import CHANNELS, Timeline

Address = tuple[Port, int]
_LAST_PORT = 0xFF


class Part(NamedTuple):
    """A destination that is drums only at times is two parts."""

    destination: int
    is_drums: bool


class Drummer(NamedTuple):
    """The first song to play on a channel 10, whose settings hold there."""

    timeline: Timeline
    destination: int


def address_of(timeline: Timeline, destination: int) -> Address:
    number, channel = divmod(destination, CHANNELS)
    return timeline.ports[number], channel


def parts_of(timeline: Timeline) -> dict[Part, bool]:
    """Each part, and whether it has notes."""
    if has_usual_drums(timeline):
        drums = [each for each in timeline.users if each % CHANNELS == ir.DRUM_CHANNEL]
        ons = timeline.having(range(ir.NOTE_ON + ir.DRUM_CHANNEL, ir.NOTE_ON + ir.DRUM_CHANNEL + 1))
        playing = {timeline.destination(i) for i in ons if is_strike(timeline.events[i])}
        return {
            Part(each, each in drums): each not in drums or each in playing
            for each in timeline.users
        }
    flags, events, indices = drum_flags(timeline), timeline.events, timeline.having(range(ir.SYSEX))
    parts = {Part(timeline.destination(i), flags[i]): True for i in indices if is_strike(events[i])}
    silent = timeline.users.keys() - {part.destination for part in parts}
    return parts | {Part(each, each % CHANNELS == ir.DRUM_CHANNEL): False for each in silent}


class ChannelPlan:
    def __init__(self, host: Timeline, report: Report) -> None:
        self._host, self._report = host, report
        modes = {
            (address_of(host, host.bases[index] + switch[0]), switch[1])
            for index in host.having(range(ir.SYSEX, ir.META))
            if (switch := drum_switch_of(host.events[index]))
        }
        # Even if it plays nothing on these, they suit only a part of their own kind.
        self._made_drums = {address for address, is_drums in modes if is_drums}
        made_melodic = {address for address, is_drums in modes if not is_drums}
        self._taken = {address_of(host, each) for each in (*host.users, *host.zoned)}
        parts = parts_of(host)
        melodic = {part.destination for part in parts if not part.is_drums}
        # Where drums cannot be added.
        self._unsharable = {address_of(host, each) for each in (*melodic, *host.zoned)}
        self._unsharable |= made_melodic
        self.drummers = {
            address_of(host, destination): Drummer(host, destination)
            for (destination, is_drums), plays in parts.items()
            if is_drums and plays
        }
        self.shares_drums = False

    def addresses_for(self, guest: Timeline) -> dict[Part, Address]:
        parts = parts_of(guest)
        wanted = {address_of(guest, each) for each in (*guest.users, *guest.zoned)}
        zone_ports = self._ports_for_zones(guest, wanted)
        addresses = {}
        for part in sorted(parts):
            port, channel = address = address_of(guest, part.destination)
            if part.destination in guest.zoned:
                address = zone_ports[port], channel
            elif part.is_drums and channel == ir.DRUM_CHANNEL and address not in self._unsharable:
                self.shares_drums = True
                if parts[part]:
                    self.drummers.setdefault(address, Drummer(guest, part.destination))
            elif not self._suits(address, part.is_drums):
                address = self._free_address(port, channel, part.is_drums, wanted)
            self._taken.add(address)
            addresses[part] = address
        return addresses

    def _suits(self, address: Address, is_drums: bool) -> bool:
        unfit = self._unsharable if is_drums else self._made_drums
        return address[1] != ir.DRUM_CHANNEL and address not in self._taken and address not in unfit

    def _ports_for_zones(self, guest: Timeline, wanted: set[Address]) -> dict[Port, Port]:
        """A zone's channels cannot move, so if one is taken, all go to another port."""
        ports: dict[Port, Port] = {}
        zoned = [address_of(guest, each) for each in sorted(guest.zoned)]
        for port in dict.fromkeys(port for port, _ in zoned):
            channels = [channel for its, channel in zoned if its == port]
            is_free = self._taken.isdisjoint((port, channel) for channel in channels)
            ports[port] = port if is_free else self._spare_port(channels, wanted)
            self._taken.update((ports[port], channel) for channel in channels)
            self._unsharable.update((ports[port], channel) for channel in channels)
        return ports

    def _free_address(self, port: Port, own: int, is_drums: bool, wanted: set[Address]) -> Address:
        unwanted = ((port, n) for n in range(CHANNELS) if (port, n) not in wanted)
        if address := next((each for each in unwanted if self._suits(each, is_drums)), None):
            return address
        channel = ir.DRUM_CHANNEL if is_drums else 0 if own == ir.DRUM_CHANNEL else own
        address = self._spare_port([channel], wanted), channel
        self._unsharable.add(address)
        return address

    def _spare_port(self, channels: Iterable[int], wanted: set[Address]) -> int:
        def is_free(port: int) -> bool:
            return not any((port, n) in self._taken or (port, n) in wanted for n in channels)

        port = next(filter(is_free, count(1)))
        if port > _LAST_PORT:
            self._report.fail("no channel of any port is free for the overlaid song")
        message = f"no channel is free for the overlaid song, so it also uses port {port}"
        self._report.warn(
            message,
            help="players that know no ports will mix its channels up",
            code="multiple-ports",
        )
        return port

    def host_tracks(self) -> list[Track]:
        """Without its settings for any channel 10 on which only other songs play."""
        host = self._host
        ceded = {
            destination
            for destination in host.users
            if (drummer := self.drummers.get(address_of(host, destination)))
            and drummer.timeline is not host
        }

        def stays(index: int) -> bool:
            return host.events[index][1] >= ir.SYSEX or host.destination(index) not in ceded

        return [
            Track(
                [host.events[i] for i in span if stays(i)] if ceded else list(track.events),
                track.end,
                dict(track.info),
            )
            for span, track in zip(host.spans, host.song.tracks, strict=True)
        ]
