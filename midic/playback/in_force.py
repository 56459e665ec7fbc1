"""Which of a song's events are still in force at some point, and what would undo them."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from functools import cached_property

from midic import ir
from midic.ir import Event
from midic.playback import messages
from midic.playback.parameters import (
    DATA_CONTROLLERS,
    DATA_ENTRY,
    DATA_ENTRY_FINE,
    DATA_STEPS,
    DEFAULT_PARAMETERS,
    NO_PARAMETER,
    SELECTORS,
    ZONE_SIZE,
    Parameter,
    ParameterChoice,
)
from midic.playback.patches import mode_changes
from midic.playback.timeline import CHANNELS, Timeline
from midic.playback.zones import MASTERS

# The destination of tempos, metres and keys.
SONG = -1
_OMNI_OFF, _OMNI_ON, _MONO, _POLY = messages.CHANNEL_MODES
# Each pair of modes is one setting.
_MODES = {_OMNI_OFF: "omni", _OMNI_ON: "omni", _MONO: "voices", _POLY: "voices"}
_MOMENTARY = {*messages.NOTE_PREFIXES, *messages.PLAYER_COMMANDS, 120, messages.ALL_NOTES_OFF}
# Players differ in these. They are what General MIDI 2 starts with.
_USUAL_CONTROLLERS = {**dict.fromkeys(range(70, 80), 64), 91: 40, 122: 127}


class InForce:
    """What a player has been set to. `receive` takes the events other than notes, in order."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        # By destination and setting: the event that states it, after those that it depends on.
        # A setting is a controller, a kind of message, a meta type, or a parameter's half.
        self.settings: defaultdict[int, dict[Hashable, tuple[int, ...]]] = defaultdict(dict)
        # By the base of their port: the latest reset, and every sysex message since.
        self.sysex: defaultdict[int, list[int]] = defaultdict(list)
        self._choices: defaultdict[int, ParameterChoice] = defaultdict(ParameterChoice)

    def receive(self, index: int) -> None:
        event = self._timeline.events[index]
        kind, destination = event[1] & ir.KIND, self._timeline.destination(index)
        for changed in self._mode_changes.get(index, ()):
            self.settings[changed].pop(ir.PROGRAM, None)
        if event[1] == ir.META:
            if messages.is_song_setting(event):
                self.settings[SONG][event[2]] = (index,)
        elif kind == ir.SYSEX:
            self._receive_sysex(index)
        elif kind == ir.CONTROL:
            self._receive_controller(index, destination, *event[2:])
        elif kind == ir.PROGRAM:
            self.settings[destination][kind] = (*self._stating(destination, ir.BANK_SELECT), index)
        elif kind != ir.POLY_PRESSURE:
            self.settings[destination][kind] = (index,)

    @cached_property
    def _mode_changes(self) -> dict[int, list[int]]:
        return mode_changes(self._timeline)

    def _receive_sysex(self, index: int) -> None:
        base = self._timeline.bases[index]
        if messages.reset_of(self._timeline.events[index]):
            for destination in range(base, base + CHANNELS):
                self.settings.pop(destination, None)
                self._choices.pop(destination, None)
            packets = (each for each in self._timeline.split_messages if each[-1] == index)
            self.sysex[base] = next(packets, [index])[:-1]
        self.sysex[base].append(index)

    def _receive_controller(self, index: int, destination: int, number: int, value: int) -> None:
        settings = self.settings[destination]
        if number == ir.RESET_CONTROLLERS:
            self._choices.pop(destination, None)
            for setting in (*messages.RESET_BY_121, *SELECTORS, ir.BEND, ir.CHANNEL_PRESSURE):
                settings.pop(setting, None)
        elif number in DATA_CONTROLLERS:
            parameter = self._choices[destination].selected
            selectors = self._stating(destination, [n for n, _ in parameter.selectors()])
            # Steps add up, so each is a setting of its own.
            settings[parameter, -index if number in DATA_STEPS else number] = (*selectors, index)
        elif number == messages.SOSTENUTO and self.is_pedal_down(destination, number):
            # It holds the keys that were down when it was first pressed.
            first_press = settings[number][:1] if messages.is_pedal_down(value) else ()
            settings[number] = (*first_press, index)
        elif number not in _MOMENTARY:
            settings[_MODES.get(number, number)] = (index,)
            if number in SELECTORS:
                self._choices[destination].receive(number, value)

    def instrument_of(self, strike: int) -> list[int]:
        """The events that give a note its program."""
        timeline = self._timeline
        destination, base = timeline.destination(strike), timeline.bases[strike]
        masters = [base + each for each in MASTERS] if destination in timeline.zoned else []
        return [
            index
            for each in (destination, *masters)
            for index in self.settings[each].get(ir.PROGRAM, ())
        ]

    def is_pedal_down(self, destination: int, pedal: int) -> bool:
        stating = self.settings[destination].get(pedal)
        return bool(stating and messages.is_pedal_down(self._timeline.events[stating[-1]][3]))

    def _stating(self, destination: int, controllers: Iterable[int]) -> list[int]:
        settings = self.settings[destination]
        return [settings[number][-1] for number in controllers if number in settings]

    def indices(self) -> set[int]:
        """The events that, in their order, would bring a new player to this point."""
        stating = (each for settings in self.settings.values() for each in settings.values())
        return set().union(*stating, *self.sysex.values())

    def departures(self, destination: int) -> set[object]:
        """Each setting that is not as a player starts, with its value. Banks are left out."""
        events, found = self._timeline.events, set[object]()
        for setting, stating in self.settings[destination].items():
            _, status, a, b = events[stating[-1]]
            if isinstance(setting, tuple):
                is_usual = not _default_entries(setting[0], setting[1], b)
            elif status & ir.KIND == ir.CONTROL:
                usual = (messages.DEFAULT_CONTROLLERS | _USUAL_CONTROLLERS).get(a, 0)
                is_usual = b == usual or a in (*SELECTORS, *ir.BANK_SELECT)
            else:
                is_usual = (a, b) == (ir.bend_event(0, 0, 0)[2:] if setting == ir.BEND else (0, 0))
            if not is_usual:
                found.add((setting, a, b))
        return found

    def undoing(
        self, destination: int, tick: int, skipped: Container[Hashable] = ()
    ) -> Iterator[Event]:
        """The events that put a destination's defaults back, but for the settings in `skipped`."""
        events, channel = self._timeline.events, destination % CHANNELS
        settings = self.settings[destination]

        def controllers(pairs: list[tuple[int, int]]) -> list[Event]:
            return [(tick, ir.CONTROL | channel, number, value) for number, value in pairs]

        has_selection = self._choices[destination].selected != NO_PARAMETER
        for setting, stating in settings.items():
            _, status, number, value = events[stating[-1]]
            if isinstance(setting, tuple) and setting not in skipped:
                entries = _default_entries(setting[0], setting[1], value)
                has_selection |= bool(entries)
                yield from controllers(entries)
            elif setting == "voices" and number == _MONO:
                yield from controllers([(_POLY, 0)])
            elif setting == number and status & ir.KIND == ir.CONTROL and number not in SELECTORS:
                default = (messages.DEFAULT_CONTROLLERS | _USUAL_CONTROLLERS).get(number, 0)
                # Pedals come up in any case, to end what they hold. A bank is for the next program.
                is_needed = number in (messages.SUSTAIN, messages.SOSTENUTO, *ir.BANK_SELECT)
                if value != default and (is_needed or setting not in skipped):
                    yield from controllers([(number, default)])
        if has_selection:
            yield from controllers(NO_PARAMETER.selectors())
        for default_event in (
            (tick, ir.PROGRAM | channel, 0, 0),
            (tick, ir.CHANNEL_PRESSURE | channel, 0, 0),
            ir.bend_event(tick, channel, 0),
        ):
            kind = default_event[1] & ir.KIND
            if kind in settings and kind not in skipped:
                *banks, last = settings[kind]
                if events[last][2:] != default_event[2:] or any(events[i][3] for i in banks):
                    yield default_event


def _default_entries(parameter: Parameter, half: int, value: int) -> list[tuple[int, int]]:
    """Of a non-registered parameter nothing is known, except that GS and XG centre theirs."""
    known = DEFAULT_PARAMETERS | {ZONE_SIZE: 0}
    coarse = known.get(parameter, None if parameter.is_registered else 64)
    if coarse is None or value == {DATA_ENTRY: coarse, DATA_ENTRY_FINE: 0}.get(half):
        return []
    entry = (DATA_ENTRY_FINE, 0) if half == DATA_ENTRY_FINE else (DATA_ENTRY, coarse)
    return [*parameter.selectors(), entry]


def in_force_after(timeline: Timeline, indices: list[int]) -> InForce:
    in_force = InForce(timeline)
    for index in timeline.in_order(indices):
        in_force.receive(index)
    return in_force


def set_at_once(timeline: Timeline, tick: int) -> InForce:
    """What is set on one tick, before any note of its channel."""
    events, in_force, struck = timeline.events, InForce(timeline), set()
    for span in timeline.between(tick, tick + 1):
        for index in span:
            status, destination = events[index][1], timeline.destination(index)
            if messages.is_strike(events[index]):
                struck.add(destination)
            elif status >= ir.SYSEX or (status >= ir.CONTROL and destination not in struck):
                in_force.receive(index)
    return in_force
