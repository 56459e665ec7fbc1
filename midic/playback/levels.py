"""How loud each destination is, where it stands, and how far it is bent, as the song goes on."""

from collections import defaultdict
from typing import NamedTuple

from midic import ir
from midic.playback.in_force import InForce
from midic.playback.messages import DEFAULT_CONTROLLERS
from midic.playback.parameters import (
    BEND_RANGE,
    COARSE_TUNING,
    DATA_ENTRY,
    DEFAULT_PARAMETERS,
    FINE_TUNING,
)
from midic.playback.timeline import Timeline

_VOLUME, _PAN, _EXPRESSION = 7, 10, 11


class Levels(NamedTuple):
    # From 0 to 1, on General MIDI's curve.
    gain: float
    # From -1, the left, to 1.
    pan: float
    cents: float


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
        return Levels(
            (volume * expression / 127**2) ** 2, max((pan - 64) / 63, -1), 100 * semitones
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
