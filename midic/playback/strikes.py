"""The controllers that a note takes as they stand when it is struck."""

from collections import defaultdict

from midic import ir
from midic.playback.messages import (
    NOTE_PREFIXES,
    RESET_BY_121,
    TAKEN_AT_THE_STRIKE,
    controller_of,
    is_strike,
    reset_of,
)
from midic.playback.timeline import CHANNELS, Timeline


def taken_at_strikes(timeline: Timeline) -> dict[int, tuple[tuple[int, int], ...]]:
    """For each note-on: the numbers and values of those that are not as a player starts."""
    if not timeline.controllers({*NOTE_PREFIXES, *TAKEN_AT_THE_STRIKE}):
        return {}
    in_force: defaultdict[int, dict[int, int]] = defaultdict(dict)
    found = {}
    for index in timeline.order_by_channel:
        event, values = timeline.events[index], in_force[timeline.destination(index)]
        number = controller_of(event)
        ended: tuple[int, ...] = ()
        if is_strike(event):
            found[index], ended = tuple(sorted(values.items())), NOTE_PREFIXES
        elif number in NOTE_PREFIXES or number in TAKEN_AT_THE_STRIKE:
            values[number] = event[3]
            ended = (number,) if event[3] == TAKEN_AT_THE_STRIKE.get(number) else ()
        elif number == ir.RESET_CONTROLLERS:
            ended = RESET_BY_121
        elif reset_of(event):
            for channel in range(CHANNELS):
                in_force.pop(timeline.bases[index] + channel, None)
        for each in ended:
            values.pop(each, None)
    return found
