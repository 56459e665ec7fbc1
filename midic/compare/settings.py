"""A song's events other than notes, as items: only those that change something."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

from midic import ir
from midic.compare.items import Item, entry_code, is_note, setting_of
from midic.compare.ledger import FINE_OFFSET, SONG_DEFAULTS, Ledger, Setting, is_data_entry
from midic.ir import Event
from midic.playback import messages
from midic.playback.parameters import (
    DATA_CONTROLLERS,
    DATA_ENTRY,
    DATA_ENTRY_FINE,
    DATA_STEPS,
    SELECTORS,
    ParameterChoice,
)
from midic.playback.patches import Patches
from midic.playback.ports import port_of
from midic.playback.timeline import CHANNELS, Timeline

__all__ = ["Setting", "setting_items"]

# The controllers that do something each time they are sent, and hold no value.
_ACTIONS = frozenset((*messages.NOTE_PREFIXES, *messages.PLAYER_COMMANDS, *range(120, 128)))
# No player's reset-all-controllers touches these.
_KEPT_BY_121 = (*ir.BANK_SELECT, 7, 10)


def setting_items(
    timeline: Timeline, port_codes: dict[int, int], decode: Callable[[bytes], str]
) -> tuple[dict[int, Item], dict[int, Item]]:
    """The items that count, and the idle ones, which only state what holds anyway.

    Both are by the index of their event, and in the song's own ticks.
    """
    events = timeline.events
    order = timeline.in_order(timeline.non_notes)
    if timeline.having(range(ir.POLY_PRESSURE, ir.CONTROL)) or _restates_within_a_tick(timeline):
        order = list(timeline.order)
    listener = _Listener(timeline, port_codes, decode)
    for _, together in groupby(order, key=lambda index: events[index][0]):
        listener.hear_tick(list(together))
    return listener.ledger.items(), listener.ledger.idle


def _restates_within_a_tick(timeline: Timeline) -> bool:
    """Only in such a song, or in one with poly pressure, need the notes be heard too."""
    events = (timeline.events[index] for index in timeline.non_notes)
    stated = [(event[0], setting_of(event)) for event in events if event[1] < ir.SYSEX]
    return len(set(stated)) < len(stated)


class _Listener:
    """Tells a ledger what each event means to a player."""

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
        self.ledger = Ledger()

    def hear_tick(self, together: list[int]) -> None:
        events = self.timeline.events
        self.ledger.start_tick(any(messages.is_loop_point(events[index]) for index in together))
        for index in together:
            self.hear(index, events[index])
        self.ledger.end_tick()

    def hear(self, index: int, event: Event) -> None:
        tick, status, a, b = event
        if status == ir.META:
            self.hear_meta(index, event)
            return
        ledger, base, kind = self.ledger, self.timeline.bases[index], status & ir.KIND
        self.patches.receive(event, base)
        item = (tick, status + self.port_codes[base], a, b, 0)
        if kind == ir.SYSEX:
            ledger.act(index, item, rank_with=(ir.SYSEX + self.port_codes[base], 0))
            if messages.reset_of(event):
                self.reset(self.port_codes[base])
        elif kind == ir.CONTROL:
            self.hear_controller(index, item)
        elif kind == ir.PROGRAM:
            ledger.state(index, item, self.patches.chosen_by(base, status & ir.CHANNEL)[:2])
        elif not is_note(item):
            ledger.state(index, item, b if kind == ir.POLY_PRESSURE else (a, b))
        elif messages.is_strike(event):
            channel_code = item[1] - ir.NOTE_ON
            ledger.interrupt((channel_code + ir.POLY_PRESSURE, a))
            ledger.strike_note(channel_code)

    def hear_meta(self, index: int, event: Event) -> None:
        tick, status, meta_type, payload = event
        if messages.is_song_setting(event):
            if meta_type == ir.METRE and tick in self.bar_restarts:
                self.ledger.forget((status, meta_type))
            known = payload[: len(SONG_DEFAULTS[meta_type])]
            self.ledger.state(index, (tick, status, meta_type, known, 0), known)
        elif port_of(event) is None:
            text = self.decode(payload).encode() if meta_type in ir.TEXT_TYPES else payload
            rank_with = (status, 0) if meta_type in self.sung else None
            self.ledger.act(index, (tick, status, meta_type, text, 0), rank_with)

    def hear_controller(self, index: int, item: Item) -> None:
        _, status, controller, value, _ = item
        if controller in SELECTORS:
            self.choices[status].receive(controller, value)
        elif controller in DATA_CONTROLLERS:
            self.hear_data_entry(index, item)
        elif controller in _ACTIONS:
            is_prefix = controller in messages.NOTE_PREFIXES
            self.ledger.act(index, item, rank_with=(status, controller) if is_prefix else None)
            if controller == ir.RESET_CONTROLLERS:
                self.reset_controllers(status)
        else:
            if messages.is_loop_point(self.timeline.events[index]):
                self.ledger.act(index, item)
            self.ledger.state_half(index, item, is_coarse=0 < controller < FINE_OFFSET)

    def hear_data_entry(self, index: int, item: Item) -> None:
        tick, status, controller, value, _ = item
        parameter = self.choices[status].selected
        item = (tick, status, entry_code(parameter, controller), value, 0)
        if controller in DATA_STEPS:
            for half in (DATA_ENTRY, DATA_ENTRY_FINE):
                self.ledger.interrupt((status, entry_code(parameter, half)))
            self.ledger.act(index, item, rank_with=(status, entry_code(parameter, 0)))
        else:
            self.ledger.state_half(index, item, is_coarse=controller == DATA_ENTRY)

    def reset_controllers(self, status: int) -> None:
        ledger = self.ledger
        self.choices.pop(status, None)
        for kind in (ir.POLY_PRESSURE, ir.CHANNEL_PRESSURE, ir.BEND):
            for setting in ledger.settings_under(status - ir.CONTROL + kind):
                ledger.restore_default(setting)
        for setting in ledger.settings_under(status):
            if setting[1] in messages.RESET_BY_121:
                ledger.restore_default(setting)
            elif setting[1] not in _KEPT_BY_121 and not is_data_entry(setting):
                # Some players reset this one and some do not.
                ledger.interrupt(setting)

    def reset(self, port_code: int) -> None:
        for status in range(port_code + ir.POLY_PRESSURE, port_code + ir.SYSEX):
            for setting in self.ledger.settings_under(status):
                self.ledger.restore_default(setting)
        for channel in range(CHANNELS):
            self.choices.pop(port_code + ir.CONTROL + channel, None)
