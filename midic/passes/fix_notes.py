"""`--fix-notes`: leaves each key of each destination strictly on, off, on, off."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from midic.context import Context
from midic.ir import CHANNEL, NOTE_OFF, Event, tick_of
from midic.ir.rewriting import rewriting
from midic.ir.song import Song, with_events
from midic.playback.keys import heard_ends, meant_ends
from midic.playback.messages import is_release, silenced_channels
from midic.playback.patches import note_patches
from midic.playback.ports import with_ports_stated
from midic.playback.swallowing import save_notes
from midic.playback.timeline import Timeline, each_sequence


class _Note(NamedTuple):
    start: int
    stop: int
    velocity: int
    on: int
    # None if no off of its own ends it.
    off: int | None


def run(song: Song, context: Context) -> Song:
    return fix_notes(song)


def fix_notes(song: Song) -> Song:
    return each_sequence(song, lambda sequence, _: save_notes(_fixed(Timeline(sequence))))


def _fixed(timeline: Timeline) -> Song:
    events = timeline.events
    # For each track, the events that stay or are new, each after the index of the one it follows.
    tracks: list[list[tuple[int, Event]]] = [[] for _ in timeline.spans]

    def place(index: int, event: Event) -> None:
        tracks[timeline.tracks[index]].append((index, event))

    for index in timeline.non_notes:
        place(index, events[index])
    for notes in _distinct_notes(timeline):
        for note, following in zip(notes, [*notes[1:], None], strict=True):
            stop = min(note.stop, following.start) if following else note.stop
            _, status, pitch, _ = events[note.on]
            place(note.on, events[note.on])
            if note.off is None:
                place(note.on, (stop, NOTE_OFF | status & CHANNEL, pitch, 0))
            elif (
                stop < events[note.off][0] or timeline.tracks[note.off] != timeline.tracks[note.on]
            ):
                place(note.on, (stop, *events[note.off][1:]))
            else:
                place(note.off, events[note.off])

    def rebuilt(track: list[tuple[int, Event]]) -> list[Event]:
        track.sort(key=lambda placed: (placed[1][0], placed[0]))
        indices = [index for index, _ in track]
        with rewriting(timeline.song, [events[index] for index in indices]) as placed:
            placed[:] = [event for _, event in track]
        return with_ports_stated(placed, map(timeline.port, indices))

    return with_events(timeline.song, map(rebuilt, tracks))


def _distinct_notes(timeline: Timeline) -> Iterator[list[_Note]]:
    """The notes of each key. Of those that start together, one stays."""
    events, song_end = timeline.events, timeline.song.end
    ends, heard, patches = meant_ends(timeline), heard_ends(timeline), note_patches(timeline)
    keys: defaultdict[int, list[_Note]] = defaultdict(list)
    for on in timeline.in_order(sorted(ends)):
        end = ends[on]
        stop = song_end if end is None else events[end][0]
        off = end if end is not None and is_release(events[end]) else None
        keys[timeline.key(on)].append(_Note(events[on][0], stop, events[on][3], on, off))

    def survivor(together: list[_Note]) -> _Note:
        """The last is the one heard. Among those like it, take the longest, then the loudest."""
        alike = [together[-1]]
        for note in reversed(together[:-1]):
            end = heard[note.on]
            if patches[note.on] != patches[alike[0].on] or silenced_channels(events[end or 0]):
                break
            alike.append(note)
        return max(alike, key=lambda note: (note.stop, note.velocity, -note.on))

    for notes in keys.values():
        yield [survivor(list(together)) for _, together in groupby(notes, key=tick_of)]
