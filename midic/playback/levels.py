"""How loud each destination is, where it stands, and how far it is bent, as the song goes on."""

from collections import defaultdict
from typing import NamedTuple

from midic import ir
from midic.playback.in_force import InForce
from midic.playback.messages import DEFAULT_CONTROLLERS, silenced_channels
from midic.playback.parameters import (
    BEND_RANGE,
    COARSE_TUNING,
    DATA_ENTRY,
    DEFAULT_PARAMETERS,
    FINE_TUNING,
)
from midic.playback.timeline import Timeline

_WHEEL, _VOLUME, _PAN, _EXPRESSION, _REVERB, _CHORUS = 1, 7, 10, 11, 91, 93
_ALL_SOUND_OFF = 120
_USUAL_REVERB = 40
# The cents of vibrato that the wheel gives, and that pressure gives.
_FULL_VIBRATO = 50


class Levels(NamedTuple):
    # From 0 to 1, on General MIDI's curve.
    gain: float
    # From -1, the left, to 1.
    pan: float
    cents: float
    # Its depth, in cents.
    vibrato: float = 0
    # From 0 to 1.
    reverb: float = 0
    chorus: float = 0


def levels_by_tick(timeline: Timeline) -> dict[int, dict[int, Levels]]:
    """For each destination in use: its levels at tick 0, and wherever they may have changed."""
    in_force, events = InForce(timeline), timeline.events
    found: defaultdict[int, dict[int, Levels]] = defaultdict(dict)

    def levels(destination: int) -> Levels:
        def value(setting: object, default: int) -> int:
            stating = in_force.settings[destination].get(setting)
            return int(events[stating[-1]][3]) if stating else default

        volume, pan, expression = (
            value(number, DEFAULT_CONTROLLERS[number]) for number in (_VOLUME, _PAN, _EXPRESSION)
        )
        bend_range, fine, coarse = (
            value((parameter, DATA_ENTRY), DEFAULT_PARAMETERS[parameter])
            for parameter in (BEND_RANGE, FINE_TUNING, COARSE_TUNING)
        )
        bent = in_force.settings[destination].get(ir.BEND)
        bend = ir.bend_value(*events[bent[-1]][2:]) / ir.BEND_CENTRE if bent else 0
        semitones = bend * bend_range + (fine - 64) / 64 + coarse - 64
        pressed = in_force.settings[destination].get(ir.CHANNEL_PRESSURE)
        pressure = events[pressed[-1]][2] if pressed else 0
        return Levels(
            gain=(volume * expression / 127**2) ** 2,
            pan=max((pan - 64) / 63, -1),
            cents=100 * semitones,
            vibrato=_FULL_VIBRATO * (value(_WHEEL, 0) + pressure) / 127,
            reverb=value(_REVERB, _USUAL_REVERB) / 127,
            chorus=value(_CHORUS, 0) / 127,
        )

    for destination in timeline.users:
        found[destination][0] = levels(destination)
    for index in timeline.in_order(timeline.non_notes):
        tick, status, _, _ = events[index]
        if status != ir.META:
            in_force.receive(index)
            for destination in (
                timeline.users if status >= ir.SYSEX else [timeline.destination(index)]
            ):
                found[destination][tick] = levels(destination)
    return found


def cut_off_ticks(timeline: Timeline) -> defaultdict[int, list[int]]:
    """For each destination: where even the notes that are dying away fall silent."""
    found = defaultdict(list)
    for index in timeline.in_order(
        sorted(timeline.controllers({_ALL_SOUND_OFF}) + timeline.resets)
    ):
        for channel in silenced_channels(timeline.events[index]):
            found[timeline.bases[index] + channel].append(timeline.events[index][0])
    return found
