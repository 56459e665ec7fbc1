"""`--fix-notes` and `--bake-pedal`, which both give notes other ends."""

import pytest

from tests.passes.events import (
    LYRIC,
    cc,
    edited,
    note,
    off,
    on,
    program,
    text,
    warned,
)
from tests.playback.hostile import (
    song_of,
    zone,
)


@pytest.mark.parametrize(
    "events",
    [
        [cc(0, 7, 9), on(0), text(50, LYRIC, "la"), cc(96, 64, 127), off(96)],
        [on(0), program(0, 5), on(0, 62), off(96, 62), off(96)],
    ],
)
def test_fixing_leaves_sound_notes_and_their_order_alone(events):
    assert edited(song_of(events), fix_notes=True) == [events]


def test_a_stuck_note_is_released_at_the_end():
    assert edited(song_of([on(0, ch=3)], end=96), fix_notes=True) == [note(0, 96, ch=3)]


def test_of_notes_that_start_together_the_longest_stays():
    song = song_of(note(0, 50), note(0, 200), note(0, 96))
    assert edited(song, fix_notes=True) == [[], note(0, 200), []]


@pytest.mark.parametrize("between", [program(0, 5), cc(0, 123, 0)])
def test_a_longer_note_does_not_replace_the_one_that_is_heard(between):
    song = song_of(note(0, 200), [between, *note(0, 96)])
    assert edited(song, fix_notes=True) == [[], [between, *note(0, 96)]]


@pytest.mark.parametrize(("start", "stop"), [(96, 120), (96, 96), (300, 300)])
def test_a_baked_note_does_not_swallow_the_next_strike_of_its_key(start, stop):
    song = song_of([cc(0, 64, 127), *note(start, stop), cc(start + 30, 64, 0)], note(0, 48))
    assert edited(song, bake_pedal=True) == [note(start, start + 30), note(0, start - 1)]


def test_baking_leaves_a_note_that_was_swallowed_already():
    tracks = [note(96, 192), note(0, 96)]
    assert warned(song_of(*tracks), bake_pedal=True)[0] == tracks


def test_sostenuto_is_baked_if_it_is_pressed_on_the_tick_where_sustain_is_lifted():
    change = [cc(50, 64, 0), cc(50, 66, 127)]
    song = song_of([cc(0, 64, 127), on(0), *change, off(60), cc(100, 66, 0)])
    assert edited(song, bake_pedal=True) == [note(0, 100)]


def test_sostenuto_is_baked_in_a_zone():
    song = song_of([*zone(2), on(0, ch=2), cc(10, 66, 127), off(20, ch=2), cc(100, 66, 0)])
    assert edited(song, bake_pedal=True) == [[*zone(2), *note(0, 100, ch=2)]]
