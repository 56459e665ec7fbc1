"""What each part of midic owes a listener, judged by the receiver on hostile songs."""

import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic import Song, Track
from midic.playback.player import heard_notes
from midic.playback.timeline import Timeline
from tests.helpers import quietly, with_warnings
from tests.playback.hostile import (
    ALL_SETTINGS,
    CHANNEL_SETTINGS,
    LYRICS,
    PROGRAMS,
    TICKS,
    after,
    any_songs,
    examples,
    hear,
    hostile_songs,
)
from tests.receiver import alike

many = examples(100)


@examples(200)
@given(any_songs())
def test_the_model_hears_what_the_receiver_does(song):
    timeline = Timeline(song)
    notes = [
        (n.start, timeline.port(n.on), n.channel, n.pitch, n.velocity, n.patch, n.stop, n.silent)
        for n in heard_notes(timeline)
        if n.silent > n.start
    ]
    assert Counter(notes) == Counter(hear(song).notes)


@many
@given(any_songs())
def test_optimising_is_heard_the_same_from_every_loop_point(song):
    events = [event for track in song.tracks for event in track.events]
    loops = {e[0] for e in events if e[1:3] == (0xFF, 6) or (e[1] >> 4 == 11 and e[2] in (2, 111))}
    for start in loops | {0}:
        assert hear(midic.optimize(song), start) == hear(song, start)
    assert midic.diff(song, midic.optimize(song)) == []


@many
@given(any_songs())
def test_merging_and_splitting_are_heard_the_same(song):
    merged = midic.loads(quietly(midic.dumps, song, smf_format=0))
    assert hear(merged) == hear(song) == hear(merged, smf_format=1)
    assert midic.diff(song, merged) == []


@many
@given(any_songs())
def test_transposing_moves_all_but_drums(song):
    def struck(song, semitones):
        return {
            (*note[:3], note.pitch + (0 if note.is_drums else semitones), note.instrument)
            for note in hear(song).notes
            if note.stop > note.start
        }

    assert struck(after(song, transpose=5), 0) >= struck(song, 5)


def numbered(song):
    """With a velocity of its own for each note, by which it can be followed."""
    velocities = iter(range(1, 128))
    tracks = [
        Track([(*e[:3], next(velocities)) if e[1] >> 4 == 9 else e for e in track.events], 400)
        for track in song.tracks
    ]
    return replace(song, tracks=tracks)


RETIMINGS = [
    {"quantize": 8},
    {"quantize": 2},
    {"ppq": 4},
    {"ppq": 100},
    {"filters": ("swing",), "arguments": ("amount=90",)},
    {"filters": ("humanize",), "arguments": ("timing=12", "velocity=0")},
]


@pytest.mark.parametrize("options", RETIMINGS, ids=str)
@examples(160)
@given((any_songs() | hostile_songs(PROGRAMS | LYRICS, fewest=3)).map(numbered))
def test_a_moved_note_is_still_heard_on_its_instrument(options, song):
    result = after(song, **options)
    now = [note for note in hear(result).notes if note.stop > note.start]
    starts = {note.velocity: note.start for note in result.notes()}
    for note in hear(song).notes:
        if note.stop > note.start:
            # Two strikes of one key that land on one tick are heard as one.
            [same] = [n for n in now if n[:4] == (starts[note.velocity], *note[1:4])]
            assert same.instrument == note.instrument or same.velocity != note.velocity
    assert [text for _, text in hear(result).lyrics] == [text for _, text in hear(song).lyrics]


@many
@given(any_songs())
def test_fixing_notes_silences_none_and_leaves_each_key_on_and_off_in_turn(song):
    fixed = after(song, fix_notes=True)
    now = {(*note[:4], note.instrument) for note in hear(fixed).notes}
    assert now >= {(*n[:4], n.instrument) for n in hear(song).notes if n.stop > n.start}
    kinds = Counter(event[1] >> 4 for track in fixed.tracks for event in track.events)
    assert kinds[8] == kinds[9]


@examples(200)
@given(hostile_songs(CHANNEL_SETTINGS) | any_songs())
def test_mml_is_heard_the_same_or_warns(song):
    text, warnings = with_warnings(midic.dumps, song, "mml")
    again = quietly(midic.loads, text, "mml")
    if warnings:
        assert re.search("exact order|exact length|device name", warnings[0])
    else:
        assert alike(hear(again), hear(song))


@st.composite
def mutations(draw):
    """A song, and the same with an event added, removed, or moved to another place or track."""
    song = draw(any_songs())
    tracks = [list(track.events) for track in song.tracks]
    source, target = draw(st.sampled_from(tracks)), draw(st.sampled_from(tracks))
    if source and draw(st.integers(0, 3)):
        event = source.pop(draw(st.integers(0, len(source) - 1)))
        event = (max(event[0] + draw(st.sampled_from([0, 0, 0, -1])), 0), *event[1:])
    else:
        event = (draw(TICKS), *draw(ALL_SETTINGS))
    if draw(st.integers(0, 4)):
        target.insert(draw(st.integers(0, len(target))), event)
    changed = [Track(sorted(events, key=lambda event: event[0]), 120) for events in tracks]
    return song, Song(48, 1, changed[::-1] if draw(st.integers(0, 4)) == 0 else changed)


@examples(400)
@given(mutations())
def test_where_diff_finds_nothing_the_receiver_hears_the_same(pair):
    found = list(map(str, midic.diff(*pair)))
    assert found or alike(*map(hear, pair))
