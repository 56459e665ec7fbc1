"""The instrument that each note is played on, and which channels are drums."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from midic import ir
from midic.ir import Event
from midic.playback.messages import (
    drum_switch_of,
    is_release,
    is_strike,
    may_move_drums,
    reset_of,
    silenced_channels,
)
from midic.playback.timeline import CHANNELS, Timeline
from midic.playback.zones import ZONE_CONTROLLERS, Zones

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
        # As each channel has set itself, and as it is heard, which a zone may make another thing.
        self.own = [Patch(is_drums=channel == ir.DRUM_CHANNEL) for channel in range(CHANNELS)]
        self.heard = list(self.own)
        # By channel and controller.
        self.banks: dict[tuple[int, int], int] = {}
        self.zones = Zones()

    def change_program(self, channel: int, program: int) -> None:
        high, is_drums = self.banks.get((channel, _BANK_HIGH)), self.own[channel].is_drums
        if high is not None:
            is_drums = is_drum_bank(self.standard, high, otherwise=is_drums)
        bank = high or 0, self.banks.get((channel, _BANK_LOW), 0)
        self.own[channel] = self.heard[channel] = Patch(program, bank, is_drums)
        if self.zones.masters:
            self._follow_masters()

    def switch(self, channel: int, is_drums: bool) -> None:
        if channel in self.zones.masters:
            self.own[channel] = self.own[channel]._replace(is_drums=is_drums)
        elif is_drums != self.own[channel].is_drums:
            self.own[channel] = Patch(is_drums=is_drums)
        self._follow_masters()

    def configure(self, event: Event) -> None:
        before = self.zones.masters
        self.zones.receive(event)
        if self.zones.masters is not before:
            for channel in before.keys() ^ self.zones.masters.keys():
                if self.own[channel].is_drums:
                    self.own[channel] = Patch(is_drums=True)
            self._follow_masters()

    def _follow_masters(self) -> None:
        """A member has its own program only while its master has the default."""
        self.heard = list(self.own)
        for member, master in self.zones.masters.items():
            theirs, own = (self.own[n]._replace(is_drums=False) for n in (master, member))
            self.heard[member] = own if theirs == Patch() else theirs


def is_drum_bank(standard: str | None, high: int, otherwise: bool) -> bool:
    """Whether a program change under this bank gives drums, after such a reset."""
    if standard == "XG":
        return high in _XG_DRUM_BANKS
    return _GM2_BANK_IS_DRUMS.get(high, otherwise) if standard == "GM2" else otherwise


class Patches:
    """The patch of each destination, as the events that it is given leave it."""

    def __init__(self) -> None:
        self._ports: defaultdict[int, _Port] = defaultdict(_Port)

    def of(self, base: int, channel: int) -> Patch:
        return self._ports[base].heard[channel]

    def of_port(self, base: int) -> list[Patch]:
        return list(self._ports[base].heard)

    def chosen_by(self, base: int, channel: int) -> Patch:
        """Whatever its zone's master has."""
        return self._ports[base].own[channel]

    def receive(self, event: Event, base: int) -> None:
        _, status, a, b = event
        port, kind = self._ports[base], status & ir.KIND
        if kind == ir.PROGRAM:
            port.change_program(status & ir.CHANNEL, a)
        elif kind == ir.CONTROL:
            if a in ir.BANK_SELECT:
                port.banks[status & ir.CHANNEL, a] = b
            elif a in ZONE_CONTROLLERS:
                port.configure(event)
        elif standard := reset_of(event):
            self._ports[base] = _Port(standard)
        elif switch := drum_switch_of(event):
            port.switch(*switch)


def mode_changes(timeline: Timeline) -> dict[int, list[int]]:
    """The messages that turn destinations to drums or back, and so clear their programs."""
    found: dict[int, list[int]] = {}
    if has_usual_drums(timeline):
        return found
    patches = Patches()
    for index in timeline.in_order(timeline.non_notes):
        event, base = timeline.events[index], timeline.bases[index]
        before = patches.of_port(base)
        patches.receive(event, base)
        if index in timeline.zone_settings or drum_switch_of(event):
            pairs = enumerate(zip(before, patches.of_port(base), strict=True), base)
            if changed := [each for each, (was, now) in pairs if was.is_drums != now.is_drums]:
                found[index] = changed
    return found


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


def patch_changes(timeline: Timeline) -> Iterator[tuple[int | None, int, Patch]]:
    """An event's index, a destination, and its patch from then on. None is the song's start."""
    events, patches = timeline.events, Patches()
    for base in range(0, CHANNELS * len(timeline.ports), CHANNELS):
        yield from ((None, *each) for each in enumerate(patches.of_port(base), base))
    programs = timeline.having(range(ir.PROGRAM, ir.CHANNEL_PRESSURE))
    others = timeline.controllers(ir.BANK_SELECT) + timeline.having(range(ir.SYSEX, ir.META))
    for index in timeline.in_order(sorted([*programs, *others, *timeline.zone_settings])):
        base = timeline.bases[index]
        before = patches.of_port(base)
        patches.receive(events[index], base)
        if (after := patches.of_port(base)) != before:
            pairs = enumerate(zip(before, after, strict=True), base)
            yield from (
                (index, destination, now) for destination, (was, now) in pairs if was != now
            )


def has_usual_drums(timeline: Timeline) -> bool:
    """Whether it is certain that channel 10, and only that, is drums throughout."""
    messages = (timeline.events[index] for index in timeline.having(range(ir.SYSEX, ir.META)))
    return not (any(map(may_move_drums, messages)) or timeline.zoned)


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
