"""Music that has only moved in time, and the moments of two songs that answer to each other."""

import pytest

import midic
from midic.compare.alignment import anchors
from tests.compare.helpers import lines, tune
from tests.helpers import mml
from tests.passes.events import (
    LYRIC,
    cc,
    merged,
    note,
    on,
    port,
    program,
    tempo,
    text,
)
from tests.playback.hostile import (
    song_of,
)


def beats(*numbers):
    return [96 * number for number in numbers]


def test_two_notes_are_enough_for_a_shift_and_so_is_one_tick():
    assert lines(tune([95, 191]), tune([96, 192])) == [
        "bar 1:2: everything from here on moved 0.0104 beats later (2 events)"
    ]


def test_the_opening_settings_stay_when_the_first_notes_move():
    old, new = (
        song_of(tune(beats(*range(first, first + 4))), [program(0, 5)], [cc(0, 7, 9)])
        for first in (0, 1)
    )
    assert lines(old, new) == ["bar 1:2: everything from here on moved 1 beat later (4 events)"]


def test_a_shift_names_no_port():
    old, new = ([port(0, 1), *tune(starts)] for starts in (beats(0, 1, 2), beats(1, 2, 3)))
    assert lines(old, new) == ["bar 1:2: everything from here on moved 1 beat later (3 events)"]


def test_it_is_not_everything_that_moves_while_another_track_plays_on():
    starts = beats(*range(12)), beats(*range(1, 7), *range(8, 14))
    assert lines(*(song_of(tune(each), tune(beats(3), ch=2)) for each in starts)) == [
        "bar 1:2: everything in track 0 from here to bar 2:3 moved 1 beat later (6 events)",
        "bar 3:1: everything in track 0 from here on moved 2 beats later (6 events)",
    ]


def test_one_channel_of_a_track_may_move():
    steady = tune(beats(*range(8)))
    old, new = (merged(*steady, *tune(beats(*range(first, first + 6)), ch=2)) for first in (0, 1))
    assert lines(old, new) == [
        "bar 1:2: everything on channel 2 from here on moved 1 beat later (6 events)"
    ]


def test_the_meta_events_of_a_track_may_move():
    old, new = (
        merged(
            *tune(beats(*range(8))),
            *(text(96 * n, LYRIC, word) for n, word in enumerate("abcdef", first)),
        )
        for first in (0, 1)
    )
    assert lines(old, new) == [
        "bar 1:2: every meta event from here on moved 1 beat later (6 events)"
    ]


@pytest.mark.parametrize("distance", [-40, -3, 3, 40])
def test_a_shift_is_found_among_notes_that_are_all_alike(distance):
    rhythm = [48, 49, 51, 54, 58, 63, 69, 76, 84, 93]
    old, new = (
        [event for beat in rhythm for event in note(96 * beat + ticks, 96 * beat + ticks + 9)]
        for ticks in (0, 96 * distance + 48)
    )
    [found] = midic.diff(song_of(old), song_of(new))
    way = "later" if distance > 0 else "earlier"
    assert (
        found.description
        == f"everything from here on moved {abs(distance + 0.5)} beats {way} (10 events)"
    )


def test_a_shift_counts_only_what_is_still_there_and_the_rest_keeps_its_old_bars():
    assert lines(mml("q8 c e d g f a c b"), mml("q8 r c e d g f a")) == [
        "bar 1:2: everything from here on moved 1 beat later (6 events)",
        "bar 2:3 channel 1: note C3 removed: 0.5 beats, velocity 100",
        "bar 2:4 channel 1: note B3 removed: 0.5 beats, velocity 100",
    ]


def test_a_note_that_is_changed_within_a_shift_is_known_by_its_old_place():
    old, new = tune(beats(0, 1, 2, 3, 4, 5)), tune(beats(4, 5, 6, 7, 8, 9))
    new[6] = on(96 * 7, 63, velocity=50)
    _, changed = midic.diff(song_of(old), song_of(new))
    assert str(changed) == "bar 2:4 channel 1: note D#4 changed: velocity 100 -> 50"
    assert [
        side.own_tick(item) for side, item in zip(changed.sides, changed.items, strict=True)
    ] == beats(3, 7)


def seconds(old, new):
    return anchors(midic.diff(old, new))


@pytest.mark.parametrize("ppq", [96, 144])
def test_each_note_anchors_the_songs_and_time_then_runs_on_until_one_ends(ppq):
    old, new = song_of(tune(beats(0, 1, 2, 3)), end=384), song_of(tune(beats(1, 2, 3, 4)), end=576)
    assert seconds(old, midic.transform(new, ppq=ppq)) == [
        (0, 0),
        (0, 0.5),
        (0.5, 1),
        (1, 1.5),
        (1.5, 2),
        (2, 2.5),
    ]


def test_a_note_that_has_gone_is_no_anchor():
    old = song_of(note(96, 144, 40) + tune(beats(2, 3, 4)), end=960)
    assert seconds(old, song_of(tune(beats(0, 1, 2)), end=288)) == [
        (0, 0),
        (1, 0),
        (1.5, 0.5),
        (2, 1),
        (2.5, 1.5),
    ]


def test_anchors_follow_the_tempo_of_each_song():
    notes = [on(96, ch=10), on(192, 62, ch=10)]
    assert seconds(song_of(notes), song_of([tempo(0, 1_000_000), *notes])) == [
        (0, 0),
        (0.5, 1),
        (1, 2),
    ]


@pytest.mark.parametrize(
    ("steady", "second_bar"),
    [(beats(5, 6, 7), [(2.5, 2.5), (3, 3), (3.5, 3.5)]), (beats(7), [(2, 2.5)])],
)
def test_each_bar_goes_with_most_of_its_notes_or_else_with_those_that_moved(steady, second_bar):
    other = tune(steady, ch=2)
    old, new = (
        song_of(tune(starts), other, end=768) for starts in (beats(0, 1, 2, 4), beats(1, 2, 3, 5))
    )
    found = seconds(old, midic.transform(new, ppq=144))
    assert found[:-1] == [(0, 0), (0, 0.5), (0.5, 1), (1, 1.5), *second_bar]


def test_anchors_never_go_back_in_time():
    other = tune(beats(4, 5, 6, 7), ch=2)
    old, new = (
        song_of(tune(starts), other, end=768) for starts in (beats(1, 2, 3), beats(4, 5, 6))
    )
    assert seconds(old, new) == [(0, 0), (0.5, 2), (1, 2.5), (1.5, 3), (3, 3), (3.5, 3.5), (4, 4)]
