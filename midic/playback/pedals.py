"""The notes that a pedal keeps sounding after their keys are up."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from midic import ir
from midic.playback.messages import (
    SOSTENUTO,
    SUSTAIN,
    is_pedal_down,
    silenced_channels,
)
from midic.playback.timeline import CHANNELS, Timeline
from midic.playback.zones import MASTERS, Zones

# The index of each note-off that a pedal delays, and that of the event which then ends the sound.
Delays = dict[int, int | None]


def delayed_offs(
    timeline: Timeline,
    pedals: Collection[int] = (SUSTAIN, SOSTENUTO),
    order: Iterable[int] | None = None,
) -> Delays:
    events, bases = timeline.events, timeline.bases
    delays: Delays = {}
    if not timeline.controllers(pedals):
        return delays
    channels: defaultdict[int, _Channel] = defaultdict(lambda: _Channel(delays))
    zones, has_zones = defaultdict[int, Zones](Zones), bool(timeline.zoned)
    for index in timeline.order_by_channel if order is None else order:
        _, status, a, b = events[index]
        channel = channels[bases[index] + status % 16]
        # Literals load faster than names: 0x90 is a note-on, and notes end below 0xA0.
        if status < 0xA0:
            if b and status >= 0x90:
                channel.down.add(a)
                for off in channel.held.pop(a, ()):
                    delays[off] = index
            elif a in channel.held:
                channel.held[a].append(index)
            elif a in channel.down:
                channel.down.remove(a)
                if channel.sustains or a in channel.caught:
                    channel.held[a] = [index]
            continue
        if (is_controller := status & ir.KIND == ir.CONTROL) and a in pedals:
            channel.set_pedal(a, is_pedal_down(b), index)
        elif is_controller and a == ir.RESET_CONTROLLERS:
            channel.lift_pedals(index)
        else:
            for number in silenced_channels(events[index]):
                channels[bases[index] + number].silence(index, is_reset=not is_controller)
        if has_zones and (status >= ir.SYSEX or status % 16 in MASTERS):
            base = bases[index]
            zones[base].receive(events[index])
            for number in range(CHANNELS):
                master = zones[base].masters.get(number)
                theirs = () if master is None else channels[base + master].own_pedals
                channels[base + number].follow(theirs, index)
    for channel in channels.values():
        channel.let_go(None)
    return delays


def rings_to_the_end(timeline: Timeline) -> bool:
    """Whether a pedal that is never lifted holds a note."""
    events, presses = timeline.events, timeline.in_order(timeline.controllers((SUSTAIN, SOSTENUTO)))
    last = {(timeline.destination(index), events[index][2]): events[index][3] for index in presses}
    return any(map(is_pedal_down, last.values())) and None in delayed_offs(timeline).values()


class _Channel:
    """A pedal is down if the channel's own is, or that of its zone's master."""

    def __init__(self, delays: Delays) -> None:
        self._delays = delays
        # The pitches whose keys are down; and the offs of those that only a pedal holds.
        self.down: set[int] = set()
        self.held: dict[int, list[int]] = {}
        self.own_pedals: set[int] = set()
        self._masters_pedals: set[int] = set()
        self.sustains = self._is_sostenuto_down = False
        self.caught: set[int] = set()

    def let_go(self, index: int | None, but_for: Collection[int] = ()) -> None:
        """Ends the notes that only a pedal holds."""
        held, self.held = self.held, {}
        for pitch, offs in held.items():
            if pitch in but_for:
                self.held[pitch] = offs
            else:
                for off in offs:
                    self._delays[off] = index

    def set_pedal(self, pedal: int, is_down: bool, index: int) -> None:
        (self.own_pedals.add if is_down else self.own_pedals.discard)(pedal)
        self._obey_pedals(index)

    def lift_pedals(self, index: int) -> None:
        self.own_pedals.clear()
        self._obey_pedals(index)

    def follow(self, masters_pedals: Iterable[int], index: int) -> None:
        self._masters_pedals = set(masters_pedals)
        self._obey_pedals(index)

    def _obey_pedals(self, index: int) -> None:
        pedals = self.own_pedals | self._masters_pedals
        self.sustains, catches = SUSTAIN in pedals, SOSTENUTO in pedals
        if catches != self._is_sostenuto_down:
            self._is_sostenuto_down, self.caught = catches, set(self.down if catches else ())
        if not self.sustains:
            self.let_go(index, but_for=self.caught)

    def silence(self, index: int, is_reset: bool) -> None:
        self.down.clear()
        self.let_go(index)
        if is_reset:
            self.lift_pedals(index)
