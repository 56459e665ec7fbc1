"""`--quantize` and `--quantize-ends`. A sixteenth has 24 ticks."""

import pytest

from midic import Song, Track
from tests.passes.events import (
    bend,
    cc,
    edited,
    key_pressure,
    metre,
    note,
    off,
    on,
    pressure,
    warned,
)
from tests.playback.hostile import (
    song_of,
)


def test_offs_that_end_no_note_are_dropped_with_a_warning():
    song = song_of([off(0), *note(5, 50), off(60, 62)])
    assert warned(song, quantize=16) == (
        [note(0, 45)],
        ["quantizing dropped 2 note-offs that ended no note"],
    )


def test_an_off_in_another_track_moves_with_its_note():
    assert edited(song_of([on(5)], [off(50)]), quantize=16) == [[on(0)], [off(45)]]


@pytest.mark.parametrize(("stop", "moved"), [(126, 130), (130, 134), (131, 121), (150, 140)])
def test_the_only_off_of_two_strikes_moves_with_the_first_unless_the_second_needs_it(stop, moved):
    assert edited(song_of([on(106), on(116), off(stop)]), quantize=16) == [
        [on(96), on(120), off(moved)]
    ]


@pytest.mark.parametrize(("start", "moved"), [(119, 96), (120, 144), (150, 144), (230, 240)])
def test_the_grid_starts_again_at_each_bar_line(start, moved):
    song = song_of([metre(0, 3, 8), on(start)])
    for ends in (False, True):
        assert edited(song, quantize=4, quantize_ends=ends) == [[metre(0, 3, 8), on(moved)]]


@pytest.mark.parametrize(
    ("length", "events", "expected"),
    [
        (16, [on(2), on(5, velocity=0)], [on(0), on(24, velocity=0)]),
        (16, [on(2), off(5, velocity=64)], [on(0), off(24, velocity=64)]),
        (16, [on(2), key_pressure(30, 9), off(50)], [on(0), key_pressure(30, 9), off(48)]),
        (
            16,
            [on(0), on(47, ch=2), off(50), off(90, ch=2)],
            [on(0), on(48, ch=2), off(48), off(96, ch=2)],
        ),
        (16, [bend(5, 70), *note(5, 50)], [bend(0, 70), *note(0, 48)]),
        (16, [on(0), cc(50, 64, 127), off(55)], [on(0), cc(50, 64, 127), off(50)]),
        (5, note(310, 380), note(307, 384)),
        (4, [metre(0, 3, 8), *note(95, 100)], [metre(0, 3, 8), *note(96, 144)]),
    ],
)
def test_ends_go_to_the_grid_too(length, events, expected):
    assert edited(song_of(events), quantize=length, quantize_ends=True) == [expected]


def test_on_a_grid_finer_than_the_ticks_a_note_keeps_one_tick():
    assert edited(Song(2, 1, [Track(note(3, 3))]), quantize=64, quantize_ends=True) == [note(3, 4)]


def test_an_off_stays_on_its_side_of_the_pedal():
    song = song_of([on(20), off(48), cc(50, 64, 127)])
    assert edited(song, quantize=16) == [[on(24), off(50), cc(50, 64, 127)]]


@pytest.mark.parametrize("ends", [False, True])
@pytest.mark.parametrize(("start", "line"), [(105, 96), (111, 120)])
@pytest.mark.parametrize("lead", [1, 6])
def test_expression_up_to_a_64th_before_a_note_moves_with_it(lead, start, line, ends):
    def played(tick):
        early = tick - lead
        return [bend(early, 70), pressure(early, 9), cc(early, 74, 3), *note(tick, tick + 48)]

    assert edited(song_of(played(start)), quantize=16, quantize_ends=ends) == [played(line)]


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([bend(104, 70), on(111)], [bend(104, 70), on(120)]),
        ([bend(95, 70), on(96)], [bend(95, 70), on(96)]),
        ([bend(1, 70), on(5)], [bend(0, 70), on(0)]),
        ([bend(104, 70, ch=2), on(105)], [on(96), bend(104, 70, ch=2)]),
        (
            [on(0, 62), bend(110, 70), off(111, 62), on(111)],
            [on(0, 62), bend(110, 70), off(111, 62), on(120)],
        ),
        ([*note(0, 95, 62), bend(100, 70), on(105)], [*note(0, 95, 62), bend(95, 70), on(96)]),
        ([cc(94, 121, 0), bend(100, 70), on(105)], [cc(94, 121, 0), bend(94, 70), on(96)]),
        ([bend(109, 70), cc(110, 121, 0), on(111)], [bend(109, 70), cc(110, 121, 0), on(120)]),
    ],
    ids=[
        "too early",
        "a note on the grid",
        "the song's start",
        "another channel",
        "another note sounds",
        "not into the note before",
        "not back past a reset",
        "undone by a reset",
    ],
)
def test_an_early_bend_goes_no_further_than_it_should(events, expected):
    assert edited(song_of(events), quantize=16) == [expected]
