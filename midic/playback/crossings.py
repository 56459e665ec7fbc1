"""Finds out whether moving notes in time has put one beyond a program change or a reset."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence

from midic.ir import BANK_SELECT, META, PROGRAM, Event
from midic.playback.messages import (
    is_strike,
    sets_patch,
    silenced_channels,
)
from midic.playback.patches import note_patches
from midic.playback.timeline import Timeline


def changes_a_note(timeline: Timeline, events: list[Event]) -> bool:
    """Whether, at the ticks of `events`, some note gets another instrument or passes a silencer."""
    old = timeline.events
    candidates = timeline.controllers(BANK_SELECT) + timeline.having(range(PROGRAM, META))
    patching = (index for index in candidates if sets_patch(old[index]))
    setting = sorted({*timeline.silencers, *timeline.zone_settings, *patching})
    if not setting:
        return False
    indices = sorted([*setting, *_notes_that_cross(timeline, events, setting)])
    unheard = silenced_at_once(timeline, old, timeline.in_order(indices))
    indices = [index for index in indices if index not in unheard]
    before, after = timeline.in_order(indices), sorted(indices, key=lambda i: events[i][0])
    return bool(
        note_patches(timeline, before) != note_patches(timeline, after)
        or _silencers_passed(timeline, before) != _silencers_passed(timeline, after)
        or silenced_at_once(timeline, events, after)
    )


def _notes_that_cross(timeline: Timeline, events: list[Event], setting: list[int]) -> list[int]:
    """The note-ons that are moved near enough to these events to be affected by them.

    Where those stay in their order among themselves, no other note can change.
    """
    old = timeline.events
    in_order = timeline.in_order(setting)
    if in_order != sorted(setting, key=lambda index: events[index][0]):
        return [index for index, event in enumerate(old) if is_strike(event)]
    was, now = ([each[index][0] for index in in_order] for each in (old, events))
    last_now = now[-1]
    early = [index for index, event in enumerate(events) if event[0] <= last_now]
    return [
        index
        for index in set(early).union(*timeline.between(0, was[-1] + 1))
        if is_strike(old[index])
        and not (
            bisect_left(was, old[index][0])
            == bisect_right(was, old[index][0])
            == bisect_left(now, events[index][0])
            == bisect_right(now, events[index][0])
        )
    ]


def _silencers_passed(timeline: Timeline, order: list[int]) -> dict[int, int]:
    passed, by_note = Counter[int](), {}
    for index in order:
        if is_strike(timeline.events[index]):
            by_note[index] = passed[timeline.destination(index)]
        passed.update(timeline.bases[index] + n for n in silenced_channels(timeline.events[index]))
    return by_note


def silenced_at_once(timeline: Timeline, events: list[Event], order: Sequence[int]) -> set[int]:
    """The note-ons that a silencer follows within their tick."""
    silenced_at: dict[int, int] = {}
    found = set()
    for index in reversed(order):
        event = events[index]
        if is_strike(event) and silenced_at.get(timeline.destination(index)) == event[0]:
            found.add(index)
        silenced_at |= {timeline.bases[index] + n: event[0] for n in silenced_channels(event)}
    return found
