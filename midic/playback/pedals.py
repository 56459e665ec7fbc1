"""The notes that a pedal keeps sounding after their keys are up."""

from collections import defaultdict
from collections.abc import Collection

from midic import ir
from midic.playback.messages import (
    SOSTENUTO,
    SUSTAIN,
    controller_of,
    is_pedal_down,
    silenced_channels,
)
from midic.playback.timeline import Timeline

# The index of each note-off that a pedal delays, and that of the event which then ends the sound.
Delays = dict[int, int | None]


def delayed_offs(timeline: Timeline, pedals: Collection[int] = (SUSTAIN, SOSTENUTO)) -> Delays:
    events, bases = timeline.events, timeline.bases
    delays: Delays = {}
    if not any(controller_of(events[index]) in pedals for index in timeline.non_notes):
        return delays
    channels: defaultdict[int, _Channel] = defaultdict(lambda: _Channel(delays))
    for index in timeline.order_by_channel:
        _, status, a, b = events[index]
        # Literals load faster than names: 0x90 is a note-on, and notes end below 0xA0.
        if status < 0xA0:
            channel = channels[bases[index] + status % 16]
            if b and status >= 0x90:
                channel.down.add(a)
                if a in channel.held:
                    channel.let_go(a, index)
            elif a in channel.held:
                channel.held[a].append(index)
                delays[index] = None
            elif a in channel.down:
                channel.down.remove(a)
                if channel.sustains or a in channel.caught:
                    channel.held[a], delays[index] = [index], None
        elif (controller := controller_of(events[index])) in pedals:
            channels[timeline.destination(index)].set_pedal(a, is_pedal_down(b), index)
        elif controller == ir.RESET_CONTROLLERS:
            channels[timeline.destination(index)].lift_pedals(index)
        else:
            for number in silenced_channels(events[index]):
                channels[bases[index] + number].silence(index, is_reset=controller is None)
    return delays


class _Channel:
    def __init__(self, delays: Delays) -> None:
        self._delays = delays
        # The pitches whose keys are down; and the offs of those that only a pedal holds.
        self.down: set[int] = set()
        self.held: dict[int, list[int]] = {}
        self.sustains = self._is_sostenuto_down = False
        self.caught: set[int] = set()

    def let_go(self, pitch: int, index: int) -> None:
        for off in self.held.pop(pitch):
            self._delays[off] = index

    def set_pedal(self, pedal: int, is_down: bool, index: int) -> None:
        if pedal == SUSTAIN:
            self.sustains = is_down
        elif is_down != self._is_sostenuto_down:
            self._is_sostenuto_down, self.caught = is_down, set(self.down if is_down else ())
        if not self.sustains:
            for pitch in self.held.keys() - self.caught:
                self.let_go(pitch, index)

    def lift_pedals(self, index: int) -> None:
        self.set_pedal(SOSTENUTO, False, index)
        self.set_pedal(SUSTAIN, False, index)

    def silence(self, index: int, is_reset: bool) -> None:
        self.down.clear()
        for pitch in list(self.held):
            self.let_go(pitch, index)
        if is_reset:
            self.lift_pedals(index)
