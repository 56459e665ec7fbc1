"""A song's events other than notes, as items: only those that change something."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import groupby
from typing import Any

from midic import ir
from midic.compare.items import Item, entry_code, entry_of, setting_of, status_of
from midic.ir import Event
from midic.playback import messages
from midic.playback.parameters import (
    DATA_CONTROLLERS,
    DATA_ENTRY,
    DATA_ENTRY_FINE,
    DATA_STEPS,
    DEFAULT_PARAMETERS,
    SELECTORS,
    ParameterChoice,
)
from midic.playback.patches import Patches
from midic.playback.ports import port_of
from midic.playback.timeline import CHANNELS, Timeline

# An item's status, and what it sets under that.
Setting = tuple[int, int]

_UNKNOWN = object()
# The rank of a value that a note uses, and that is then replaced within the tick.
_BEFORE_A_NOTE = -1
_FINE = DATA_ENTRY_FINE - DATA_ENTRY
_SONG_DEFAULTS = {
    ir.TEMPO: ir.tempo_event(0, ir.DEFAULT_TEMPO)[3],
    ir.METRE: ir.metre_event(0, 4, 4)[3],
    ir.KEY: bytes(2),
}
_ACTIONS = frozenset(
    (
        *messages.NOTE_PREFIXES,
        *messages.PLAYER_COMMANDS,
        *range(120, 128),
    )
)
# No player's reset-all-controllers touches these.
_KEPT_BY_121 = (*ir.BANK_SELECT, 7, 10)


def setting_items(
    timeline: Timeline, port_codes: dict[int, int], decode: Callable[[bytes], str]
) -> tuple[dict[int, Item], dict[int, Item]]:
    """Those that count, and those that only state what holds anyway.

    Both are by the index of their event, and in the song's own ticks.
    """
    events = timeline.events
    order = timeline.in_order(timeline.non_notes)
    if timeline.having(range(ir.POLY_PRESSURE, ir.CONTROL)) or _restates_within_a_tick(timeline):
        order = list(timeline.order)
    listener = _Listener(timeline, port_codes, decode)
    for _, together in groupby(order, key=lambda index: events[index][0]):
        listener.hear_tick(list(together))
    return listener.finish(), listener.idle


def _restates_within_a_tick(timeline: Timeline) -> bool:
    """Only then, or beside poly pressure, does it matter where the notes stand."""
    events = (timeline.events[index] for index in timeline.non_notes)
    stated = [(event[0], setting_of(event)) for event in events if event[1] < ir.SYSEX]
    return len(set(stated)) < len(stated)


class _Listener:
    """A value counts once its tick is over, and only if another was in force."""

    def __init__(
        self, timeline: Timeline, port_codes: dict[int, int], decode: Callable[[bytes], str]
    ) -> None:
        self.timeline = timeline
        self.port_codes = port_codes
        self.decode = decode
        self.sung = messages.lyric_types([timeline.events[index] for index in timeline.non_notes])
        self.bar_restarts = timeline.time.restarts
        self.patches = Patches()
        self.choices: defaultdict[int, ParameterChoice] = defaultdict(ParameterChoice)
        self.items: dict[int, Item] = {}
        self.idle: dict[int, Item] = {}
        # By status. What is missing here has its default.
        self.in_force: defaultdict[int, dict[int, Any]] = defaultdict(dict)
        # Of this tick: the latest statement of each setting, and how many events have been ranked.
        self.pending: dict[Setting, tuple[int, Item, Any]] = {}
        self.ranks: Counter[Setting] = Counter()
        # The statements that a note of this tick was struck under.
        self.used: dict[int, tuple[Item, Any]] = {}
        # A jump to a loop point may bring along any value that a setting has from the first on.
        # So the first statement after such a point counts, if the setting has more than one.
        self.stated_since_loop: set[Setting] | None = None
        self.has_looped = False
        self.varying: set[Setting] = set()
        self.restatements: list[tuple[int, Item]] = []

    def hear_tick(self, together: list[int]) -> None:
        events = self.timeline.events
        self.has_looped = self.stated_since_loop is not None
        if any(messages.is_loop_point(events[index]) for index in together):
            self.stated_since_loop = set()
        for index in together:
            self.hear(index, events[index])
        for index, (item, value) in self.used.items():
            setting = setting_of(item)
            before = self.in_force[item[1]].get(setting[1], _default(item))
            if setting in self.pending and value not in (before, self.pending[setting][2]):
                self.items[index] = (*item[:4], _BEFORE_A_NOTE)
        self.used.clear()
        for setting in list(self.pending):
            self.settle(setting)
        self.ranks.clear()

    def finish(self) -> dict[int, Item]:
        needed = {
            index: item for index, item in self.restatements if setting_of(item) in self.varying
        }
        return self.items | needed

    def hear(self, index: int, event: Event) -> None:
        tick, status, a, b = event
        if status == ir.META:
            self.hear_meta(index, event)
            return
        base, kind = self.timeline.bases[index], status & ir.KIND
        self.patches.receive(event, base)
        item = (tick, status + self.port_codes[base], a, b, 0)
        if kind == ir.SYSEX:
            self.act(index, item, rank_with=(ir.SYSEX + self.port_codes[base], 0))
            if messages.reset_of(event):
                self.reset(self.port_codes[base])
        elif kind == ir.CONTROL:
            self.hear_controller(index, item)
        elif kind == ir.PROGRAM:
            self.state(index, item, self.patches.of(base, status & ir.CHANNEL)[:2])
        elif kind >= ir.POLY_PRESSURE:
            self.state(index, item, b if kind == ir.POLY_PRESSURE else (a, b))
        elif messages.is_strike(event):
            self.interrupt((item[1] - ir.NOTE_ON + ir.POLY_PRESSURE, a))
            self.use_settings(item[1] - ir.NOTE_ON)

    def use_settings(self, channel_code: int) -> None:
        """Programs and banks are left to the comparison of each note's instrument."""
        for (status, number), (index, item, value) in self.pending.items():
            kind = status - channel_code
            is_bank = kind == ir.CONTROL and number in ir.BANK_SELECT
            if kind in (ir.CONTROL, ir.CHANNEL_PRESSURE, ir.BEND) and not is_bank:
                self.used[index] = item, value

    def hear_meta(self, index: int, event: Event) -> None:
        tick, status, meta_type, payload = event
        if messages.is_song_setting(event):
            if meta_type == ir.METRE and tick in self.bar_restarts:
                self.in_force[status][meta_type] = _UNKNOWN
            known = payload[: len(_SONG_DEFAULTS[meta_type])]
            self.state(index, (tick, status, meta_type, known, 0), known)
        elif port_of(event) is None:
            text = self.decode(payload).encode() if meta_type in ir.TEXT_TYPES else payload
            is_sung = meta_type in self.sung
            self.act(index, (tick, status, meta_type, text, 0), (status, 0) if is_sung else None)

    def hear_controller(self, index: int, item: Item) -> None:
        tick, status, controller, value, _ = item
        if controller in SELECTORS:
            self.choices[status].receive(controller, value)
        elif controller in DATA_CONTROLLERS:
            parameter = self.choices[status].selected
            item = (tick, status, entry_code(parameter, controller), value, 0)
            if controller in DATA_STEPS:
                for half in (DATA_ENTRY, DATA_ENTRY_FINE):
                    self.interrupt((status, entry_code(parameter, half)))
                self.act(index, item, rank_with=(status, entry_code(parameter, 0)))
            else:
                self.state_half(index, item, is_coarse=controller == DATA_ENTRY)
        elif controller in _ACTIONS:
            is_prefix = controller in messages.NOTE_PREFIXES
            self.act(index, item, rank_with=(status, controller) if is_prefix else None)
            if controller == ir.RESET_CONTROLLERS:
                self.reset_controllers(status)
        else:
            if messages.is_loop_point(self.timeline.events[index]):
                self.items[index] = item
            self.state_half(index, item, is_coarse=0 < controller < _FINE)

    def act(self, index: int, item: Item, rank_with: Setting | None) -> None:
        """An event that counts each time; and so does its order with those of the same rank key."""
        self.items[index] = (*item[:4], self.ranks[rank_with] if rank_with else 0)
        if rank_with:
            self.ranks[rank_with] += 1

    def state(self, index: int, item: Item, value: Any) -> None:
        self.pending[setting_of(item)] = index, item, value

    def state_half(self, index: int, item: Item, is_coarse: bool) -> None:
        """The coarse half of a 14-bit value clears the fine half."""
        _, status, number, value, _ = item
        if is_coarse:
            self.pending.pop((status, number + _FINE), None)
            if self.in_force[status].get(number + _FINE):
                self.in_force[status] |= {number: _UNKNOWN, number + _FINE: 0}
        self.state(index, item, value)

    def settle(self, setting: Setting, rank: int = 0) -> None:
        index, item, value = self.pending.pop(setting)
        status, number = setting
        if status_of(item) & ir.KIND == ir.PROGRAM and value[1] != self.bank_beside(status):
            rank = 1 + int.from_bytes(value[1])
        item = (*item[:4], rank)
        is_first_after_loop = (
            self.stated_since_loop is not None and setting not in self.stated_since_loop
        )
        if value != self.in_force[status].get(number, _default(item)):
            self.items[index] = item
            self.change(setting, value)
        else:
            self.idle[index] = item
            if is_first_after_loop:
                self.restatements.append((index, item))
        if self.stated_since_loop is not None:
            self.stated_since_loop.add(setting)

    def bank_beside(self, program_status: int) -> tuple[int, ...]:
        """The bank that is selected at the end of this tick."""
        status = program_status - ir.PROGRAM + ir.CONTROL
        return tuple(
            self.pending[status, half][2]
            if (status, half) in self.pending
            else self.in_force[status].get(half, 0)
            for half in ir.BANK_SELECT
        )

    def change(self, setting: Setting, value: Any = None) -> None:
        """Without a value, to its default."""
        if value is None:
            del self.in_force[setting[0]][setting[1]]
        else:
            self.in_force[setting[0]][setting[1]] = value
        if self.has_looped:
            self.varying.add(setting)

    def interrupt(self, setting: Setting) -> None:
        """Something uses the setting's value now, and leaves it in doubt."""
        if setting in self.pending:
            self.ranks[setting] += 1
            self.settle(setting, self.ranks[setting])
        if setting[1] in self.in_force[setting[0]] or entry_of((0, *setting, 0, 0)):
            self.change(setting, _UNKNOWN)

    def restore(self, setting: Setting) -> None:
        self.pending.pop(setting, None)
        if setting[1] in self.in_force[setting[0]]:
            self.change(setting)

    def settings_under(self, status: int) -> list[Setting]:
        waiting = [setting for setting in self.pending if setting[0] == status]
        return [*waiting, *((status, number) for number in self.in_force[status])]

    def reset_controllers(self, status: int) -> None:
        self.choices.pop(status, None)
        for kind in (ir.POLY_PRESSURE, ir.CHANNEL_PRESSURE, ir.BEND):
            for setting in self.settings_under(status - ir.CONTROL + kind):
                self.restore(setting)
        for setting in self.settings_under(status):
            if setting[1] in messages.RESET_BY_121:
                self.restore(setting)
            elif setting[1] not in _KEPT_BY_121 and not entry_of((0, *setting, 0, 0)):
                self.interrupt(setting)

    def reset(self, port_code: int) -> None:
        statuses = range(port_code + ir.POLY_PRESSURE, port_code + ir.SYSEX)
        waiting = [setting for setting in self.pending if setting[0] in statuses]
        settled = [
            (s, number) for s in statuses if s in self.in_force for number in self.in_force[s]
        ]
        for setting in waiting + settled:
            self.restore(setting)
        for channel in range(CHANNELS):
            self.choices.pop(port_code + ir.CONTROL + channel, None)


def _default(item: Item) -> Any:
    """None where players differ."""
    kind = status_of(item) & ir.KIND
    if status_of(item) == ir.META:
        return _SONG_DEFAULTS[item[2]]
    if entry := entry_of(item):
        coarse = DEFAULT_PARAMETERS.get(entry[0])
        return coarse if entry[1] == DATA_ENTRY or coarse is None else 0
    if kind == ir.CONTROL:
        return messages.DEFAULT_CONTROLLERS.get(item[2])
    return {
        ir.POLY_PRESSURE: 0,
        ir.PROGRAM: (0, (0, 0)),
        ir.CHANNEL_PRESSURE: (0, 0),
        ir.BEND: ir.bend_event(0, 0, 0)[2:],
    }[kind]
