"""The notes that a pedal keeps sounding after their keys are up."""

from collections import defaultdict
from collections.abc import Collection

from midic import ir
from midic.playback.keys import Ends
from midic.playback.messages import (
    SOSTENUTO,
    SUSTAIN,
    controller_of,
    is_pedal_down,
    silenced_channels,
)
from midic.playback.timeline import Timeline


def held_ends(timeline: Timeline, pedals: Collection[int] = (SUSTAIN, SOSTENUTO)) -> Ends:
    """For each note that one of these pedals catches, the event that lets it go."""
    events, bases = timeline.events, timeline.bases
    ends: Ends = {}
    channels = {
        timeline.destination(index): _Channel(ends)
        for index in timeline.non_notes
        if controller_of(events[index]) in pedals
    }
    for index in timeline.order_by_channel if channels else ():
        _, status, a, b = event = events[index]
        if status >= ir.SYSEX:
            for number in silenced_channels(event):
                if bases[index] + number in channels:
                    channels[bases[index] + number].reset(index)
        elif (channel := channels.get(bases[index] + (status & ir.CHANNEL))) is None:
            continue
        elif status < ir.POLY_PRESSURE:
            channel.press(a, index) if b and status >= ir.NOTE_ON else channel.release(a)
        elif (controller := controller_of(event)) in pedals:
            channel.set_pedal(a, is_pedal_down(b), index)
        elif controller == ir.RESET_CONTROLLERS:
            channel.lift_pedals(index)
        elif silenced_channels(event):
            channel.silence(index)
    return ends


class _Channel:
    def __init__(self, ends: Ends) -> None:
        self._ends = ends
        # The note-on of each pitch whose key is down, and of each that only a pedal holds.
        self._down: dict[int, int] = {}
        self._held: dict[int, int] = {}
        self._is_down: defaultdict[int, bool] = defaultdict(bool)
        self._caught_by_sostenuto: set[int] = set()

    def press(self, pitch: int, index: int) -> None:
        if pitch in self._held:
            self._ends[self._held.pop(pitch)] = index
        self._down[pitch] = index

    def release(self, pitch: int) -> None:
        on = self._down.pop(pitch, None)
        if on is not None and (self._is_down[SUSTAIN] or pitch in self._caught_by_sostenuto):
            self._held[pitch], self._ends[on] = on, None

    def set_pedal(self, pedal: int, is_down: bool, index: int) -> None:
        if pedal == SOSTENUTO and is_down != self._is_down[pedal]:
            self._caught_by_sostenuto = set(self._down if is_down else ())
        self._is_down[pedal] = is_down
        if not self._is_down[SUSTAIN]:
            for pitch in self._held.keys() - self._caught_by_sostenuto:
                self._ends[self._held.pop(pitch)] = index

    def lift_pedals(self, index: int) -> None:
        self.set_pedal(SOSTENUTO, False, index)
        self.set_pedal(SUSTAIN, False, index)

    def silence(self, index: int) -> None:
        self._ends.update(dict.fromkeys(self._held.values(), index))
        self._down, self._held = {}, {}

    def reset(self, index: int) -> None:
        self.silence(index)
        self.lift_pedals(index)
