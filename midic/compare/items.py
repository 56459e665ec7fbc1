"""A song as a set of comparable items."""

import re
from dataclasses import replace
from itertools import groupby
from operator import add
from typing import Any

from midic import ir
from midic.ir import KIND, META, NOTE_ON, POLY_PRESSURE, Event, tick_of
from midic.ir.notes import note_rows
from midic.ir.song import Song, Track
from midic.passes.repeats import drop_repeats

# An event's four fields and one more. A note is its on and its length. Any other event has its
# rank: the number of events in its tick that come before it and that it depends on.
Item = tuple[int, int, int, Any, int]

_DATA_ENTRY = (6, 38, 96, 97)
_PARAMETER_SELECT = (98, 99, 100, 101)
_SILENCERS = (120, 123)
# The GM, GS and XG resets, which undo whatever came before them.
_RESET = rb"(?s)\x7e.\x09[\x01\x03]\xf7|\x41.\x42\x12\x40\0\x7f\0\x41\xf7|\x43.\x4c\0\0\x7e\0\xf7"


def is_note(item: Item) -> bool:
    return item[1] < POLY_PRESSURE


def setting_of(event: Event | Item) -> tuple[int, int]:
    """What an event sets, leaving out the value."""
    return event[1], 0 if ir.PROGRAM <= event[1] < ir.SYSEX else event[2]


def items_by_track(old: Song, new: Song, ppq: int) -> tuple[list[list[Item]], list[list[Item]]]:
    """Both songs' items, with time in `ppq` ticks to the quarter note."""
    old_scale, new_scale, old_end, new_end = ppq // old.ppq, ppq // new.ppq, old.end, new.end
    old_notes = [_notes(track, old_scale, old_end) for track in old.tracks]
    new_notes = []
    for index, track in enumerate(new.tracks):
        # Most edits leave most tracks alone. The song's end matters only to a note without an off.
        is_same = old_scale == new_scale and [track] == old.tracks[index : index + 1]
        if is_same and (
            old_end == new_end or all(n[0] + n[4] < old_end * old_scale for n in old_notes[index])
        ):
            new_notes.append(old_notes[index])
        else:
            new_notes.append(_notes(track, new_scale, new_end))
    return (
        list(map(add, _ranked_events(old, old_scale), old_notes)),
        list(map(add, _ranked_events(new, new_scale), new_notes)),
    )


def _notes(track: Track, scale: int, song_end: int) -> list[Item]:
    return [
        (start * scale, NOTE_ON + channel, pitch, velocity, length * scale)
        for start, length, channel, pitch, velocity in note_rows(track.events, song_end)
    ]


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
        return [(status, 0), (NOTE_ON | channel, 0), *((control, n) for n in ir.BANK_SELECT)]
    if _affects_notes(event):
        return [(NOTE_ON | channel, 0)]
    related = _PARAMETER_SELECT if kind == ir.CONTROL and a in _DATA_ENTRY else ()
    return [setting_of(event), *((control, n) for n in (*related, ir.RESET_CONTROLLERS))]
