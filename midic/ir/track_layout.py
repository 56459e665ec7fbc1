"""Arranging a song's events: in order, and among the tracks of SMF formats 0, 1 and 2."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from midic.ir import CHANNEL, KIND, NOTE_ON, SYSEX, Event, tick_of
from midic.ir.notes import pair_notes
from midic.ir.song import Song, Track


def on_one_timeline(song: Song) -> Song:
    """Format 2's tracks are played one after another; give that order as a format-1 song."""
    if song.format != 2:
        return song
    tracks, start = [], 0
    for track in song.tracks:
        events = [(tick + start, status, a, b) for tick, status, a, b in track.events]
        start += track.end
        tracks.append(Track(events, start, track.info))
    return replace(song, format=1, tracks=tracks)


def in_smf_format(song: Song, format: int) -> Song:
    return _split_channels(song) if format else _merge_tracks(song)


def _merge_tracks(song: Song) -> Song:
    """One track that holds everything, as in format 0."""
    song = on_one_timeline(song)
    if len(song.tracks) == 1:
        return replace(song, format=0)
    events = chain.from_iterable(track.events for track in song.tracks)
    return replace(song, format=0, tracks=[Track(in_playing_order(events), song.end)])


def _split_channels(song: Song) -> Song:
    """Format 1; a lone format-0 track becomes one for meta and sysex, and one for each channel."""
    if song.format != 0 or len(song.tracks) != 1:
        return replace(on_one_timeline(song), format=1)
    [whole] = song.tracks
    groups: defaultdict[int, list[Event]] = defaultdict(list, {-1: []})
    for event in whole.events:
        groups[event[1] & CHANNEL if event[1] < SYSEX else -1].append(event)
    return replace(song, format=1, tracks=[Track(groups[key], whole.end) for key in sorted(groups)])


def in_playing_order(unordered: Iterable[Event]) -> list[Event]:
    """Sorted stably by tick, with the offs of earlier notes ahead of each tick's first note-on."""
    events = sorted(unordered, key=tick_of)
    ending = {
        off
        for on, off in pair_notes(events).items()
        if off is not None and events[on][0] < events[off][0]
    }
    ordered: list[Event] = []
    held_back: list[Event] = []
    for index, event in enumerate(events):
        if held_back and event[0] != held_back[0][0]:
            ordered += held_back
            held_back = []
        if index not in ending and (held_back or (event[1] & KIND == NOTE_ON and event[3])):
            held_back.append(event)
        else:
            ordered.append(event)
    return ordered + held_back
