"""Keeps the value of every setting as a song goes on, and so knows which events change one.

An event *states* a value for a setting. The statement is *pending* until its tick is over, since a
later one may replace it. Then it is *settled*: it becomes an item if another value was in force,
and is *idle* if not.
"""

from collections import Counter, defaultdict
from typing import Any

from midic import ir
from midic.compare.items import Item, entry_of, rank_under_bank, setting_of, status_of
from midic.playback.messages import DEFAULT_CONTROLLERS
from midic.playback.parameters import DATA_ENTRY, DATA_ENTRY_FINE, DEFAULT_PARAMETERS

# An item's status, and what it sets under that.
Setting = tuple[int, int]

SONG_DEFAULTS = {
    ir.TEMPO: ir.tempo_event(0, ir.DEFAULT_TEMPO)[3],
    # The bytes after these two are for a metronome, and are not heard.
    ir.METRE: ir.metre_event(0, 4, 4)[3][:2],
    ir.KEY: bytes(2),
}
# How far the controller for the fine half of a 14-bit value is above that for the coarse half.
FINE_OFFSET = DATA_ENTRY_FINE - DATA_ENTRY

# It equals no value, so the next statement always counts.
_UNKNOWN = object()
# The rank of a value that a note uses, and that is then replaced within the tick.
_BEFORE_A_NOTE = -1

# The index of an event, its item, and the value that it states.
_Statement = tuple[int, Item, Any]


class Ledger:
    def __init__(self) -> None:
        # Both are by the index of their event.
        self._items: dict[int, Item] = {}
        self.idle: dict[int, Item] = {}
        # By status. What is missing here has its default.
        self._in_force: defaultdict[int, dict[int, Any]] = defaultdict(dict)
        # Of this tick: the latest statement of each setting, and how many events have been ranked.
        self._pending: dict[Setting, _Statement] = {}
        self._ranks: Counter[Setting] = Counter()
        # By index: the statements of this tick that were pending when a note was struck.
        self._used_by_a_note: dict[int, tuple[Item, Any]] = {}
        # A player that jumps back to a loop point brings along the values from later in the song.
        # So the first statement after such a point counts even if it is idle, provided that the
        # setting changes anywhere after the first loop point.
        self._stated_since_loop: set[Setting] | None = None
        self._is_past_a_loop_point = False
        self._changed_in_a_loop: set[Setting] = set()
        self._idle_after_a_loop_point: dict[int, Item] = {}

    def start_tick(self, has_loop_point: bool) -> None:
        self._is_past_a_loop_point = self._stated_since_loop is not None
        if has_loop_point:
            self._stated_since_loop = set()

    def end_tick(self) -> None:
        for index, (item, value) in self._used_by_a_note.items():
            setting = setting_of(item)
            before = self._in_force[item[1]].get(setting[1], _default(item))
            if setting in self._pending and value not in (before, self._pending[setting][2]):
                self._items[index] = (*item[:4], _BEFORE_A_NOTE)
        self._used_by_a_note.clear()
        for setting in list(self._pending):
            self._settle(setting)
        self._ranks.clear()

    def items(self) -> dict[int, Item]:
        """The events that count, once the song is over."""
        return self._items | {
            index: item
            for index, item in self._idle_after_a_loop_point.items()
            if setting_of(item) in self._changed_in_a_loop
        }

    def act(self, index: int, item: Item, rank_with: Setting | None = None) -> None:
        """An event that counts each time. So does its order among those with its `rank_with`."""
        self._items[index] = (*item[:4], self._ranks[rank_with] if rank_with else 0)
        if rank_with:
            self._ranks[rank_with] += 1

    def state(self, index: int, item: Item, value: Any) -> None:
        self._pending[setting_of(item)] = index, item, value

    def state_half(self, index: int, item: Item, is_coarse: bool) -> None:
        """The coarse half of a 14-bit value clears the fine half."""
        _, status, number, value, _ = item
        if is_coarse:
            self._pending.pop((status, number + FINE_OFFSET), None)
            if self._in_force[status].get(number + FINE_OFFSET):
                self._in_force[status] |= {number: _UNKNOWN, number + FINE_OFFSET: 0}
        self.state(index, item, value)

    def strike_note(self, channel_code: int) -> None:
        """A note is struck under its channel's pending controllers, pressure and bend.

        Programs and banks are left to the comparison of each note's instrument.
        """
        for (status, number), (index, item, value) in self._pending.items():
            kind = status - channel_code
            is_bank = kind == ir.CONTROL and number in ir.BANK_SELECT
            if kind in (ir.CONTROL, ir.CHANNEL_PRESSURE, ir.BEND) and not is_bank:
                self._used_by_a_note[index] = item, value

    def forget(self, setting: Setting) -> None:
        """Its next statement counts, whatever the value."""
        self._in_force[setting[0]][setting[1]] = _UNKNOWN

    def interrupt(self, setting: Setting) -> None:
        """Something uses the setting's value now, and leaves it in doubt."""
        if setting in self._pending:
            self._ranks[setting] += 1
            self._settle(setting, self._ranks[setting])
        if setting[1] in self._in_force[setting[0]] or is_data_entry(setting):
            self._change(setting, _UNKNOWN)

    def restore_default(self, setting: Setting) -> None:
        self._pending.pop(setting, None)
        if setting[1] in self._in_force[setting[0]]:
            self._change(setting, None)

    def settings_under(self, status: int) -> list[Setting]:
        """Those that are pending, and then those in force."""
        pending = [setting for setting in self._pending if setting[0] == status]
        return pending + [(status, number) for number in self._in_force[status]]

    def _settle(self, setting: Setting, rank: int = 0) -> None:
        index, item, value = self._pending.pop(setting)
        status, number = setting
        if status_of(item) & ir.KIND == ir.PROGRAM:
            _, bank = value
            if bank != self._bank_beside(status):
                rank = rank_under_bank(bank)
        item = (*item[:4], rank)
        is_first_after_loop = (
            self._stated_since_loop is not None and setting not in self._stated_since_loop
        )
        if value != self._in_force[status].get(number, _default(item)):
            self._items[index] = item
            self._change(setting, value)
        else:
            self.idle[index] = item
            if is_first_after_loop:
                self._idle_after_a_loop_point[index] = item
        if self._stated_since_loop is not None:
            self._stated_since_loop.add(setting)

    def _bank_beside(self, program_status: int) -> tuple[int, ...]:
        """The bank that is selected at the end of this tick."""
        status = program_status - ir.PROGRAM + ir.CONTROL
        return tuple(
            self._pending[status, half][2]
            if (status, half) in self._pending
            else self._in_force[status].get(half, 0)
            for half in ir.BANK_SELECT
        )

    def _change(self, setting: Setting, value: Any) -> None:
        """None stands for the default."""
        if value is None:
            del self._in_force[setting[0]][setting[1]]
        else:
            self._in_force[setting[0]][setting[1]] = value
        if self._is_past_a_loop_point:
            self._changed_in_a_loop.add(setting)


def is_data_entry(setting: Setting) -> bool:
    return entry_of((0, *setting, 0, 0)) is not None


def _default(item: Item) -> Any:
    """None where players differ."""
    kind = status_of(item) & ir.KIND
    if status_of(item) == ir.META:
        return SONG_DEFAULTS[item[2]]
    if entry := entry_of(item):
        coarse = DEFAULT_PARAMETERS.get(entry[0])
        return coarse if entry[1] == DATA_ENTRY or coarse is None else 0
    if kind == ir.CONTROL:
        return DEFAULT_CONTROLLERS.get(item[2])
    return {
        ir.POLY_PRESSURE: 0,
        ir.PROGRAM: (0, (0, 0)),
        ir.CHANNEL_PRESSURE: (0, 0),
        ir.BEND: ir.bend_event(0, 0, 0)[2:],
    }[kind]
