"""Keeps the order within a tick wherever it can be heard.

Within a tick, an MML part gives its offs, then its commands, then its notes. Any other order needs
a later part. So a track is cut into layers, each of which has its commands and then its voices.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import chain, groupby, pairwise, product
from operator import itemgetter
from typing import NamedTuple

from midic import ir
from midic.ir import Event
from midic.ir.notes import NoteRow
from midic.playback.keys import Ends
from midic.playback.messages import (
    NOTE_PREFIXES,
    SILENCING_CONTROLLERS,
    SOSTENUTO,
    SUSTAIN,
    TAKEN_AT_THE_STRIKE,
    controller_of,
    is_pedal_down,
    is_release,
    is_strike,
)
from midic.playback.parameters import DATA_CONTROLLERS
from midic.playback.timeline import Timeline, in_span
from midic.playback.zones import ZONE_CONTROLLERS

_MEANT_FOR_STRIKES = {
    *(SOSTENUTO, ir.RESET_CONTROLLERS, *NOTE_PREFIXES, *TAKEN_AT_THE_STRIKE),
    *(*DATA_CONTROLLERS, *SILENCING_CONTROLLERS),
}
_PEDALS = (SUSTAIN, SOSTENUTO)
_FOR_A_WHOLE_ZONE = {*_PEDALS, *ZONE_CONTROLLERS}
_MOST_LAYERS = 64


class Layering(NamedTuple):
    # For each note-on and command that is not in the first layer.
    layers: dict[int, int]
    # The ticks at which some command must come before an off.
    leading: frozenset[int]
    is_exact: bool = True


class Order(NamedTuple):
    """Two events of one tick, and the notes or commands that they belong to, by index."""

    first: int
    second: int
    first_owner: int
    second_owner: int


def layer_track(timeline: Timeline, span: range, ends: Ends, notes: dict[int, NoteRow]) -> Layering:
    events = timeline.events
    crowded, delicate = _crowded_ticks(timeline, span, notes)
    orders = _audible_orders(timeline, span, delicate, ends, notes)
    leading = frozenset(events[o.second][0] for o in orders if is_release(events[o.second]))
    after_notes = [order for order in orders if order.first_owner in notes]
    needs_layers = any(
        _is_in_a_later_part(events[o.first], events[o.second])
        or (o.first_owner in notes and (events[o.first][1] ^ events[o.second][1]) & ir.CHANNEL)
        for o in orders
    )
    if not needs_layers and all(_holds_in_one_part(o, events, leading) for o in after_notes):
        channels = {notes[order.first_owner][2] for order in after_notes}
        if all(_is_one_voice([n for n in notes.values() if n[2] == c]) for c in channels):
            return Layering({}, leading)
    layers = _layers_for(_audible_orders(timeline, span, crowded, ends, notes), events)
    return Layering(layers or {}, leading, is_exact=layers is not None)


def _is_in_a_later_part(first: Event, second: Event) -> bool:
    """A layer has its sysex, and then its channels in turn."""
    return first[1] < ir.SYSEX and (
        second[1] >= ir.SYSEX or second[1] & ir.CHANNEL < first[1] & ir.CHANNEL
    )


def _holds_in_one_part(order: Order, events: list[Event], leading: frozenset[int]) -> bool:
    tick = events[order.first][0]
    return events[order.first_owner][0] < tick and tick not in leading


def _is_one_voice(notes: list[NoteRow]) -> bool:
    return all(a[0] + max(a[1], 1) <= b[0] for a, b in pairwise(sorted(notes)))


def offs_beyond_reach(timeline: Timeline, ends: Ends) -> int:
    """How many notes end in a tick where a pedal goes down, in an order that no layer can keep.

    That is so for an off in another track, and for some keys that are struck again in that tick.
    """
    events = timeline.events
    presses = {
        (events[index][0], timeline.family(index), events[index][2])
        for index in timeline.controllers(_PEDALS)
        if _catches(events[index])
    }
    if not presses:
        return 0
    ticks = {press[0] for press in presses}
    strikes = Counter((events[on][0], timeline.key(on)) for on in ends if events[on][0] in ticks)
    count = 0
    for on, end in ends.items():
        if end is not None and events[end][0] in ticks:
            tick, destination = events[end][0], timeline.family(on)
            is_apart = is_release(events[end]) and timeline.tracks[end] != timeline.tracks[on]
            is_restruck = strikes[tick, timeline.key(on)] > (events[on][0] == tick)
            is_empty = events[on][0] == tick
            count += any(
                is_at_risk and (tick, destination, pedal) in presses
                for pedal, is_at_risk in (
                    (SUSTAIN, is_apart or (is_restruck and is_empty)),
                    (SOSTENUTO, is_apart or is_restruck),
                )
            )
    return count


def _catches(event: Event) -> bool:
    return controller_of(event) in _PEDALS and is_pedal_down(event[3])


def _audible_orders(
    timeline: Timeline, span: range, ticks: set[int], ends: Ends, notes: dict[int, NoteRow]
) -> list[Order]:
    """What must stay in order among a track's events at these ticks."""
    events = timeline.events
    if not ticks:
        return []
    crowded = [index for index in timeline.at(ticks, span) if events[index][1] != ir.META]
    owners = {
        end: on
        for on in notes
        if (end := ends[on]) is not None and events[end][0] in ticks and is_release(events[end])
    }
    orders: list[Order] = []
    for _, together in groupby(crowded, key=lambda index: events[index][0]):
        by_destination, indices = defaultdict(list), list(together)
        orders += (Order(a, b, a, b) for a, b in _pairs_with_sysex(timeline, indices))
        for index in indices:
            if events[index][1] < ir.SYSEX and (index in owners or not is_release(events[index])):
                by_destination[timeline.destination(index)].append(index)
        for indices in _with_their_masters(timeline, by_destination):
            orders += (
                Order(a, b, owners.get(a, a), owners.get(b, b))
                for a, b in map(sorted, _audible_pairs(events, indices, ends))
            )
    return orders


def _with_their_masters(timeline: Timeline, own: dict[int, list[int]]) -> Iterator[list[int]]:
    """Each destination's events, with those of a zone's master that reach it too."""
    events = timeline.events
    reaching = [
        index
        for index in (chain(*own.values()) if timeline.zoned else ())
        if timeline.is_on_a_master(index)
        and (
            events[index][1] & ir.KIND == ir.PROGRAM
            or controller_of(events[index]) in _FOR_A_WHOLE_ZONE
        )
    ]
    for destination, indices in own.items():
        theirs = (i for i in reaching if destination in timeline.reach_of_masters(i))
        yield sorted({*indices, *theirs}) if reaching else indices


def _pairs_with_sysex(timeline: Timeline, indices: list[int]) -> Iterator[tuple[int, int]]:
    """A sysex message may change anything on its port, so all but offs keep their side of it."""
    latest: dict[int, int] = {}
    since: defaultdict[int, list[int]] = defaultdict(list)
    for index in filter(lambda index: not is_release(timeline.events[index]), indices):
        base = timeline.bases[index]
        if base in latest:
            yield latest[base], index
        if timeline.events[index][1] < ir.SYSEX:
            since[base].append(index)
        else:
            yield from product(since.pop(base, ()), [index])
            latest[base] = index


def _crowded_ticks(
    timeline: Timeline, span: range, notes: dict[int, NoteRow]
) -> tuple[set[int], set[int]]:
    """Those with a command, or with a key that is struck twice; and the *delicate* among them.

    At the others, only the order of a channel's commands matters, and one part keeps that.
    """
    others = map(timeline.events.__getitem__, in_span(timeline.non_notes, span))
    commands = [event for event in others if event[1] != ir.META]
    # By start, channel and pitch.
    strikes, delicate = list(map(itemgetter(0, 2, 3), notes.values())), set[int]()
    if len(set(strikes)) < len(strikes):
        delicate.update(strike[0] for strike, same in pairwise(sorted(strikes)) if strike == same)
    crowded = delicate.union(map(ir.tick_of, commands))
    if timeline.zoned:
        return crowded, crowded
    struck, stated = crowded.intersection(map(ir.tick_of, strikes)), set()
    for event in commands:
        tick, status, a, _ = event
        if status >= ir.SYSEX or (a in _PEDALS and _catches(event)):
            delicate.add(tick)
        elif tick in struck:
            if (setting := (tick, _setting(event))) in stated or _is_for_strikes(event):
                delicate.add(tick)
            stated.add(setting)
    return crowded, delicate


def _is_for_strikes(command: Event) -> bool:
    is_of_that_kind = command[1] & ir.KIND in (ir.PROGRAM, ir.POLY_PRESSURE)
    return is_of_that_kind or controller_of(command) in _MEANT_FOR_STRIKES


def _audible_pairs(
    events: list[Event], indices: list[int], ends: Ends
) -> Iterator[tuple[int, int]]:
    """Of the events of one tick on one destination."""
    strikes = [index for index in indices if is_strike(events[index])]
    releases = [index for index in indices if is_release(events[index])]
    commands = [index for index in indices if not ir.is_note(events[index])]
    yield from pairwise(commands)
    # A note may use a value that is replaced later in its tick.
    stated = Counter(_setting(events[command]) for command in commands)
    for command in commands:
        event = events[command]
        if _is_for_strikes(event) or stated[_setting(event)] > 1:
            yield from product([command], strikes)
        if _catches(event):
            yield from product([command], releases)
    by_pitch = sorted(strikes, key=lambda index: events[index][2])
    # Of several strikes of one key the last is heard. A note without length never displaces it.
    for _, same_key in groupby(by_pitch, key=lambda index: events[index][2]):
        *others, last = same_key
        for other in others:
            has_length = (end := ends[other]) is None or events[end][0] > events[other][0]
            if has_length and events[other] != events[last]:
                yield other, last


def _setting(event: Event) -> tuple[int, int | None]:
    return event[1], controller_of(event)


def _layers_for(orders: list[Order], events: list[Event]) -> dict[int, int] | None:
    """The layer of each note and command that needs any but the first; None if there is no way."""
    earlier: defaultdict[int, set[int]] = defaultdict(set)
    for order in orders:
        if order.first_owner != order.second_owner:
            earlier[order.second_owner].add(order.first_owner)
    layers: dict[int, int] = {}
    try:
        for index in TopologicalSorter(earlier).static_order():
            # A channel has its commands, and then its notes.
            after = (
                layers[other]
                + (is_strike(events[other]) or _is_in_a_later_part(events[other], events[index]))
                for other in earlier[index]
            )
            layers[index] = max(after, default=0)
    except CycleError:
        return None
    return layers if max(layers.values(), default=0) < _MOST_LAYERS else None
