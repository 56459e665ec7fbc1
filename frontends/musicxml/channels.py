"""Gives each part a port and a channel."""

from collections import defaultdict
from typing import NamedTuple

from midic import ir
from midic.diagnostics import Invalid
from midic.frontends.musicxml.written import Part
from midic.ir.channels import MELODIC_CHANNELS

_PORTS = 128


class Outlet(NamedTuple):
    port: int
    channel: int


class Outlets:
    def __init__(self, parts: list[Part]) -> None:
        self._free: defaultdict[int, list[int]] = defaultdict(lambda: list(MELODIC_CHANNELS))
        granted = list(map(self._grant, parts))
        self.of_parts = [
            outlet or self.take(part.listing.port)
            for part, outlet in zip(parts, granted, strict=True)
        ]

    def _grant(self, part: Part) -> Outlet | None:
        listing = part.listing
        wanted = (listing.lead or listing.instrument(None)).channel
        is_all_drums = part.has_unpitched_notes and not part.has_pitched_notes
        if is_all_drums or wanted == ir.DRUM_CHANNEL:
            return Outlet(listing.port, ir.DRUM_CHANNEL)
        if wanted is None or wanted not in self._free[listing.port]:
            return None
        self._free[listing.port].remove(wanted)
        return Outlet(listing.port, wanted)

    def take(self, first_port: int) -> Outlet:
        """The lowest that is free."""
        for port in (*range(first_port, _PORTS), *range(first_port)):
            if self._free[port]:
                return Outlet(port, self._free[port].pop(0))
        raise Invalid(f"the score has more parts than {_PORTS} MIDI ports have channels")
