"""The instrument that each note is played on, and which channels are drums."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import NamedTuple

from midic import ir
from midic.ir import Event
from midic.playback.messages import (
    controller_of,
    drum_switch_of,
    is_release,
    is_strike,
    may_move_drums,
    reset_of,
    silenced_channels,
)
from midic.playback.timeline import CHANNELS, Timeline

_BANK_HIGH, _BANK_LOW = ir.BANK_SELECT
_XG_DRUM_BANKS = (126, 127)
_GM2_BANK_IS_DRUMS = {120: True, 121: False}


class Patch(NamedTuple):
    program: int = 0
    # The two halves of the bank that was selected at the program change.
    bank: tuple[int, int] = (0, 0)
    is_drums: bool = False


class _Port:
    def __init__(self, standard: str | None = None) -> None:
        self.standard = standard
        self.patches = [Patch(is_drums=channel == ir.DRUM_CHANNEL) for channel in range(CHANNELS)]
        # By channel and controller.
        self.banks: dict[tuple[int, int], int] = {}

    def change_program(self, channel: int, program: int) -> None:
        high, is_drums = self.banks.get((channel, _BANK_HIGH)), self.patches[channel].is_drums
        if high is not None and self.standard == "XG":
            is_drums = high in _XG_DRUM_BANKS
        elif high is not None and self.standard == "GM2":
            is_drums = _GM2_BANK_IS_DRUMS.get(high, is_drums)
        bank = high or 0, self.banks.get((channel, _BANK_LOW), 0)
        self.patches[channel] = Patch(program, bank, is_drums)


class Patches:
    """The patch of each destination, as the events that it is given leave it."""

    def __init__(self) -> None:
        self._ports: defaultdict[int, _Port] = defaultdict(_Port)

    def of(self, base: int, channel: int) -> Patch:
        return self._ports[base].patches[channel]

    def receive(self, event: Event, base: int) -> None:
        _, status, a, b = event
        port = self._ports[base]
        if status & ir.KIND == ir.PROGRAM:
            port.change_program(status & ir.CHANNEL, a)
        elif controller_of(event) in ir.BANK_SELECT:
            port.banks[status & ir.CHANNEL, a] = b
        elif standard := reset_of(event):
            self._ports[base] = _Port(standard)
        elif switch := drum_switch_of(event):
            channel, is_drums = switch
            port.patches[channel] = port.patches[channel]._replace(is_drums=is_drums)


def note_patches(timeline: Timeline, order: Iterable[int] | None = None) -> dict[int, Patch]:
    """The patch of each note-on."""
    events, bases, patches, found = timeline.events, timeline.bases, Patches(), {}
    for index in timeline.order_by_channel if order is None else order:
        _, status, _, b = event = events[index]
        if status >= ir.CONTROL:
            patches.receive(event, bases[index])
        elif b and ir.NOTE_ON <= status < ir.POLY_PRESSURE:
            found[index] = patches.of(bases[index], status & ir.CHANNEL)
    return found


def has_usual_drums(timeline: Timeline) -> bool:
    """Whether it is certain that channel 10, and only that, is drums throughout."""
    messages = (timeline.events[index] for index in timeline.having(range(ir.SYSEX, ir.META)))
    return not any(map(may_move_drums, messages))


def drum_flags(timeline: Timeline) -> list[bool]:
    """For each event, whether it belongs to drums.

    An off and a key's pressure go with their note. Any other channel message goes with the next
    note of its channel, since it is for that note that a bank or a volume is set.
    """
    events = timeline.events
    flags = [event[1] < ir.SYSEX and event[1] & ir.CHANNEL == ir.DRUM_CHANNEL for event in events]
    if has_usual_drums(timeline):
        return flags
    patches = Patches()
    # For each key: whether each of its notes that still wait for an off was drums.
    struck: defaultdict[int, deque[bool]] = defaultdict(deque)
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    for index in timeline.order:
        event, base = events[index], timeline.bases[index]
        patches.receive(event, base)
        if channels := silenced_channels(event):
            for key in [key for key in struck if key // 128 - base in channels]:
                del struck[key]
        if event[1] >= ir.SYSEX:
            continue
        flags[index] = is_drums = patches.of(base, event[1] & ir.CHANNEL).is_drums
        if is_strike(event):
            notes = struck[timeline.key(index)]
            # Drums often have no offs, and must not take those of later notes.
            if notes and notes[0] and not is_drums:
                notes.clear()
            notes.append(is_drums)
            for earlier in waiting.pop(timeline.destination(index), ()):
                flags[earlier] = is_drums
        elif event[1] < ir.CONTROL:
            if notes := struck[timeline.key(index)]:
                flags[index] = notes.popleft() if is_release(event) else notes[-1]
        else:
            waiting[timeline.destination(index)].append(index)
    return flags
