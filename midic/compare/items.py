"""A song as a set of comparable items, and the difference between two such sets."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby
from typing import Any

from midic import ir
from midic.ir import KIND, META, NOTE_ON, POLY_PRESSURE, Event, tick_of
from midic.notes import pair_notes
from midic.passes.repeats import drop_repeats
from midic.song import Song, Track

# An event's four fields and one more. A note is its on and its length. Any other event has its
# rank: the number of events in its tick that come before it and that it depends on.
Item = tuple[int, int, int, Any, int]

_BANK_SELECT = (0, 32)
_DATA_ENTRY = (6, 38, 96, 97)
_PARAMETER_SELECT = (98, 99, 100, 101)
_RESET_CONTROLLERS = 121
_SILENCERS = (120, 123)
# The GM, GS and XG resets, which undo whatever came before them.
_RESET = rb"(?s)\x7e.\x09[\x01\x03]\xf7|\x41.\x42\x12\x40\0\x7f\0\x41\xf7|\x43.\x4c\0\0\x7e\0\xf7"


def is_note(item: Item) -> bool:
    return item[1] < POLY_PRESSURE


def setting_of(event: Event | Item) -> tuple[int, int]:
    """What an event sets, leaving out the value."""
    return event[1], 0 if ir.PROGRAM <= event[1] < ir.SYSEX else event[2]


def items_by_track(song: Song, ppq: int) -> list[list[Item]]:
    scale, end = ppq // song.ppq, song.end
    tracks = _ranked_events(song, scale)
    for items, track in zip(tracks, song.tracks, strict=True):
        events = track.events
        for on, off in pair_notes(events).items():
            start, status, pitch, velocity = events[on]
            length = (end if off is None else events[off][0]) - start
            items.append((start * scale, status, pitch, velocity, length * scale))
    return tracks


def _ranked_events(song: Song, scale: int) -> list[list[Item]]:
    """Each track's events other than notes, less those that repeat what is in force."""
    # Notes count only in the ticks of the few events whose order with them can be heard.
    ticks = {
        e[0]
        for track in song.tracks
        for e in track.events
        if e[1] >= ir.CONTROL and _affects_notes(e)
    }
    tracks = [
        [e for e in track.events if e[1] >= POLY_PRESSURE or e[0] in ticks] for track in song.tracks
    ]
    # Markers go first in their tick, so that where they stand in it makes no difference.
    markers = [[e for e in events if e[1:3] == (META, ir.MARKER)] for events in tracks]
    others = [[e for e in events if e[1:3] != (META, ir.MARKER)] for events in tracks]
    lean = drop_repeats(replace(song, tracks=list(map(Track, markers + others))))
    timeline = [
        (e[0], n % len(tracks), e) for n, track in enumerate(lean.tracks) for e in track.events
    ]
    items: list[list[Item]] = [[] for _ in tracks]
    for tick, together in groupby(sorted(timeline, key=tick_of), key=tick_of):
        seen: dict[tuple[int, int], int] = {}
        for _, number, event in together:
            _, status, a, b = event
            if status >= POLY_PRESSURE:
                rank = sum([seen.get(setting, 0) for setting in _depends_on(event)]) if seen else 0
                if status == ir.SYSEX and re.fullmatch(_RESET, b):
                    rank += sum(count for setting, count in seen.items() if setting[0] < ir.SYSEX)
                items[number].append((tick * scale, status, a, b, rank))
                seen[setting_of(event)] = seen.get(setting_of(event), 0) + 1
            elif status >= NOTE_ON and b:
                seen[status, 0] = 1
    return items


def _affects_notes(event: Event) -> bool:
    kind = event[1] & KIND
    return kind == ir.PROGRAM or (kind == ir.CONTROL and event[2] in _SILENCERS)


def _depends_on(event: Event) -> list[tuple[int, int]]:
    """The settings whose order with this event can be heard."""
    _, status, a, _ = event
    if status >= ir.SYSEX:
        return (
            [] if status == META and a not in (ir.TEMPO, ir.METRE, ir.KEY) else [setting_of(event)]
        )
    kind, channel = status & KIND, status & ir.CHANNEL
    control = ir.CONTROL | channel
    if kind == ir.PROGRAM:
        return [(status, 0), (NOTE_ON | channel, 0), *((control, n) for n in _BANK_SELECT)]
    if _affects_notes(event):
        return [(NOTE_ON | channel, 0)]
    related = _PARAMETER_SELECT if kind == ir.CONTROL and a in _DATA_ENTRY else ()
    return [setting_of(event), *((control, n) for n in (*related, _RESET_CONTROLLERS))]


def leftovers(old: list[Item], new: list[Item]) -> tuple[list[Item], list[Item]]:
    """What only the old has, and what only the new has."""
    removed, added = _one_sided(old, new)
    keys = {item[1:3] for item in removed if is_note(item)} & {item[1:3] for item in added}
    if not keys:
        return removed, added
    # Which of two overlapping notes on one key ends first depends on the track layout alone.
    pitches = {pitch for _, pitch in keys}
    on_keys = [[i for i in items if i[2] in pitches and i[1:3] in keys] for items in (old, new)]
    repaired = _one_sided(*map(_first_in_first_out, on_keys))
    elsewhere = [[item for item in items if item[1:3] not in keys] for items in (removed, added)]
    if sum(map(len, (*repaired, *elsewhere))) >= len(removed) + len(added):
        return removed, added
    return sorted(elsewhere[0] + repaired[0]), sorted(elsewhere[1] + repaired[1])


def _one_sided(old: list[Item], new: list[Item]) -> tuple[list[Item], list[Item]]:
    before, after = Counter(old), Counter(new)
    removed = [item for item, n in before.items() - after.items() for _ in range(n - after[item])]
    added = [item for item, n in after.items() - before.items() for _ in range(n - before[item])]
    return sorted(removed), sorted(added)


def _first_in_first_out(notes: list[Item]) -> list[Item]:
    by_key = defaultdict(list)
    for note in sorted(notes):
        by_key[note[1:3]].append(note)
    return [
        (*note[:4], stop - note[0])
        for same in by_key.values()
        for note, stop in zip(same, sorted([note[0] + note[4] for note in same]), strict=True)
    ]
