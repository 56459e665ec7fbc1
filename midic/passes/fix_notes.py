"""`--fix-notes`: leaves each key of each channel strictly on, off, on, off."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from midic.context import Context
from midic.ir import CHANNEL, META, NOTE_OFF, POLY_PRESSURE, PORT, Event
from midic.ir.notes import pair_notes
from midic.ir.song import Song, Track, with_events
from midic.ir.track_layout import in_playing_order


class _Held(NamedTuple):
    start: int
    stop: int
    velocity: int
    track: int
    on: int
    off: int | None


def run(song: Song, context: Context) -> Song:
    return fix_notes(song)


def fix_notes(song: Song) -> Song:
    keys: defaultdict[tuple[int, int, int], list[_Held]] = defaultdict(list)
    for number, track in enumerate(song.tracks):
        # Tracks that play together share the synthesiser's keys; those of format 2 do not.
        player = number if song.format == 2 else _port(track)
        for on, off in pair_notes(track.events).items():
            start, status, pitch, velocity = track.events[on]
            stop = track.end if off is None else track.events[off][0]
            keys[player, status, pitch].append(_Held(start, stop, velocity, number, on, off))
    # For each track, the ons and offs that stay, by their old index; new offs go at the end.
    kept: list[dict[int, Event]] = [{} for _ in song.tracks]
    for (_, status, pitch), notes in keys.items():
        # Of notes that start together only the longest, then loudest, is heard to the end.
        distinct = {note.start: note for note in sorted(notes, key=lambda n: (*n[:3], -n.track))}
        for note, following in pairwise([*distinct.values(), None]):
            assert note
            events, stays = song.tracks[note.track].events, kept[note.track]
            stop = min(note.stop, following.start) if following else note.stop
            stays[note.on] = events[note.on]
            if note.off is None:
                stays[len(events) + note.on] = (stop, NOTE_OFF | status & CHANNEL, pitch, 0)
            else:
                stays[note.off] = (stop, *events[note.off][1:])
    return with_events(song, map(_rebuilt, song.tracks, kept))


def _port(track: Track) -> int:
    return next((b[0] for _, status, a, b in track.events if status == META and a == PORT and b), 0)


def _rebuilt(track: Track, notes: dict[int, Event]) -> list[Event]:
    events = notes | {i: e for i, e in enumerate(track.events) if e[1] >= POLY_PRESSURE}
    return in_playing_order([events[index] for index in sorted(events)])
