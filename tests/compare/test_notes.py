"""How differences in notes are paired, placed and worded."""

import pytest

import midic
from tests.compare.helpers import lines
from tests.passes.events import (
    MARKER,
    cc,
    metre,
    note,
    off,
    on,
    port,
    program,
    text,
)
from tests.playback.hostile import (
    song_of,
)


def chord(pitches, velocity=100):
    return [on(0, pitch, velocity=velocity) for pitch in pitches] + [
        off(96, pitch) for pitch in pitches
    ]


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        ([60, 64], [64, 68], [("C4", "E4"), ("E4", "G#4")]),
        ([60, 64, 67], [64, 68, 71], [("C4", "E4"), ("E4", "G#4"), ("G4", "B4")]),
        ([60, 64, 67], [64, 67, 72], [("C4", "C5")]),
    ],
)
def test_a_chord_keeps_its_common_notes_unless_it_was_transposed_whole(old, new, changes):
    assert lines(chord(old), chord(new)) == [
        f"bar 1:1 channel 1: note {was} changed: pitch {was} -> {now}" for was, now in changes
    ]


def test_a_chord_that_gains_a_note_was_not_transposed():
    assert lines(chord([60, 64]), chord([64, 68, 72])) == [
        "bar 1:1 channel 1: note C4 changed: pitch C4 -> G#4",
        "bar 1:1 channel 1: note C5 added: 1 beat, velocity 100",
    ]


def test_an_off_may_come_one_tick_before_the_next_strike_but_not_two():
    old, early, earlier = (note(96, stop) + note(192, 288) for stop in (192, 191, 190))
    assert lines(old, early) == []
    assert lines(old, earlier) == [
        "bar 1:2 channel 1: note C4 changed: length 1 beat -> 0.9792 beats"
    ]


def test_a_note_that_is_no_longer_swallowed_is_named():
    assert lines(note(0, 0), note(0, 96)) == [
        "bar 1:1 channel 1: note C4 changed: length 0 beats -> 1 beat, so it is now heard"
    ]


def test_a_port_is_named_unless_it_is_the_first():
    events = [cc(0, 7, 9), *note(0, 96)]
    assert lines(events, [port(0, 5), *events]) == [
        "bar 1:1 port 5 channel 1: note C4 changed: port 0 -> 5",
        "bar 1:1 port 5 channel 1: controller 7 (volume) changed: port 0 -> 5",
    ]


def test_a_new_metre_does_not_change_the_start_of_a_note():
    assert lines(note(384, 480), [metre(0, 3), *note(384, 480, velocity=50)]) == [
        "bar 1:1: metre added: 3/4",
        "bar 2:2 channel 1: note C4 changed: velocity 100 -> 50",
    ]


def in_ppq(ppq, *tracks, end=0):
    """The song, whose events are written for 96 PPQ."""
    return midic.transform(song_of(*tracks, end=end), ppq=ppq)


def test_songs_of_different_ppq_are_compared_in_beats():
    common = [text(96, MARKER, "loop"), metre(384, 6, 8)]
    old = in_ppq(48, [*note(48, 96), *common, *note(480, 576, 62)], end=768)
    assert lines(old, in_ppq(72, common, end=768)) == [
        "bar 1:1.5 channel 1: note C4 removed: 0.5 beats, velocity 100",
        "bar 2:3 channel 1: note D4 removed: 2 beats, velocity 100",
    ]


def test_a_note_may_move_a_beat_and_still_be_the_same():
    assert lines(note(0, 48), note(96, 144)) == [
        "bar 1:2 channel 1: note C4 changed: start bar 1:1 -> bar 1:2"
    ]
    assert lines(note(0, 48), note(120, 168)) == [
        "bar 1:1 channel 1: note C4 removed: 0.5 beats, velocity 100",
        "bar 1:2.25 channel 1: note C4 added: 0.5 beats, velocity 100",
    ]


@pytest.mark.parametrize(
    ("settings", "change"),
    [
        ([cc(96, 0, 2), cc(96, 32, 3), program(96, 0)], "bank 259 -> 0"),
        ([cc(96, 65, 127), cc(96, 84, 50)], "its own controllers 65 = 127, 84 = 50 -> none"),
    ],
)
def test_a_note_that_comes_ahead_of_its_settings_sounds_different(settings, change):
    assert lines(song_of(settings, note(96, 192)), song_of(note(96, 192), settings)) == [
        f"bar 1:2 channel 1: note C4 changed: {change}"
    ]


@pytest.mark.parametrize("start", [96, 192])
def test_a_pedal_that_misses_a_note_changes_it(start):
    pedal, played = [cc(192, 64, 127), cc(384, 64, 0)], note(start, 192)
    [found] = midic.diff(in_ppq(48, pedal, played), in_ppq(72, played, pedal))
    assert found.description == "note C4 changed: held by a pedal for 2 beats -> 0 beats"
