"""`-O`: the smallest file that sounds exactly the same."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from midic.diagnostics.wording import plural
from midic.ir import MAX_DELTA, NEUTRAL_RELEASES, NOTE_OFF, NOTE_ON, Event
from midic.ir.event_kinds import count_phrase, noun_for
from midic.ir.notes import pair_notes
from midic.ir.rewriting import rewriting
from midic.ir.song import Song, Track, with_events
from midic.passes.repeats import drop_repeats

_OFF_TO_ON = NOTE_ON - NOTE_OFF


def drop_empty_tracks(song: Song) -> Song:
    """If the longest track is empty, another takes its length, so that the song stays as long."""
    if song.format == 2:
        kept = [track for track in song.tracks if track.events or track.end]
        return replace(song, tracks=kept or song.tracks[:1])
    kept = [track for track in song.tracks if track.events]
    end = song.end
    if song.tracks and all(track.end < end for track in kept):
        heir = next((index for index, track in enumerate(kept) if _can_last(track, end)), None)
        if heir is None:
            longest = next(track for track in song.tracks if track.end == end)
            kept = [track for track in song.tracks if track.events or track is longest]
        else:
            kept[heir] = replace(kept[heir], end=end)
    return replace(song, tracks=kept)


def _can_last(track: Track, end: int) -> bool:
    # A note that is never released would grow with its track.
    return end - track.events[-1][0] <= MAX_DELTA and None not in pair_notes(track.events).values()


def compact_note_offs(song: Song) -> Song:
    """Write note-offs as note-ons of velocity 0, so that running status holds."""
    tracks = []
    for track in song.tracks:
        with rewriting(song, track.events) as events:
            _compact(track.events, events)
        tracks.append(events)
    return with_events(song, tracks)


def _compact(events: list[Event], compact: list[Event]) -> None:
    staying = []
    for index in [index for index, event in enumerate(events) if event[1] < NOTE_ON]:
        tick, status, pitch, release = events[index]
        if release in NEUTRAL_RELEASES:
            compact[index] = (tick, status + _OFF_TO_ON, pitch, 0)
        else:
            staying.append(index)
    # Beside an off that must stay one, the change could break a run of one status instead.
    for index in staying:
        for step in (-1, 1):
            _undo_if_costly(events, compact, index, step)


def _undo_if_costly(events: list[Event], compact: list[Event], staying: int, step: int) -> None:
    """Restore the changed offs on one side of one that stays, unless they join note-ons."""
    off = events[staying][1]
    beyond = staying + step
    while 0 <= beyond < len(events) and events[beyond][1] == off != compact[beyond][1]:
        beyond += step
    if not (0 <= beyond < len(events) and events[beyond][1] == off + _OFF_TO_ON):
        for index in range(staying + step, beyond, step):
            compact[index] = events[index]


PASSES: dict[str, Callable[[Song], Song]] = {
    "repeated values": drop_repeats,
    "empty tracks": drop_empty_tracks,
    "note-offs": compact_note_offs,
}


def optimize(song: Song, on_pass: Callable[[str, Song, Song], None] | None = None) -> Song:
    """`on_pass` is given the name of each pass, and the song before and after it."""
    for name, improve in PASSES.items():
        before, song = song, improve(song)
        if on_pass:
            on_pass(name, before, song)
    return song


def summary(before: Song, after: Song, bytes_saved: int) -> str:
    """What one pass did, for `-v`."""
    old, new = (
        Counter(noun_for(e) for t in song.tracks for e in t.events) for song in (before, after)
    )
    gone = old - new + Counter(track=len(before.tracks) - len(after.tracks))
    verb = "rewrote" if gone["note-off"] else "removed"
    return f"{verb} {count_phrase(gone) or 'nothing'}; {plural(bytes_saved, 'byte')} saved"
