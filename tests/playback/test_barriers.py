"""A note that is moved keeps its instrument, and its side of each reset."""

import pytest

from tests.playback.events import (
    all_notes_off,
    bank,
    elsewhere,
    marker,
    moved,
    note,
    off,
    on,
    port,
    program,
    quantized,
    reset,
    volume,
)
from tests.playback.hostile import GS_DRUMS_ON_1, zone


def check(tracks, moves, expected):
    assert moved(tracks, moves) == expected
    assert moved(map(elsewhere, tracks), moves) == list(map(elsewhere, expected))


def test_a_program_comes_forward_with_its_bank_and_nothing_else():
    check(
        [[volume(8), bank(9, 1), program(10), *note(12, 50)]],
        {12: 4, 50: 42},
        [[bank(4, 1), program(4), on(4), volume(8), off(42)]],
    )


def test_a_reset_comes_forward_with_what_it_undoes_but_not_with_a_marker():
    check(
        [[volume(8), marker(9), reset(10), *note(12, 50)]],
        {12: 0, 50: 38},
        [[volume(0), reset(0), on(0), marker(9), off(38)]],
    )


def test_a_reset_comes_forward_with_the_program_of_another_channel():
    check(
        [[program(8, channel=1), reset(10), *note(12, 50)]],
        {12: 0, 50: 38},
        [[program(0, channel=1), reset(0), *note(0, 38)]],
    )


@pytest.mark.parametrize("start", [0, 9])
def test_a_program_waits_for_the_strike_of_an_earlier_note(start):
    track = [on(start), program(10), off(40)]
    assert moved([track], {start: 20, 40: 60}) == [[on(20), program(20), off(60)]]


@pytest.mark.parametrize("silencer", [reset, all_notes_off])
@pytest.mark.parametrize("start", [24, 25, 28])
def test_a_silencer_waits_for_the_end_of_a_note_that_reaches_it(silencer, start):
    check([[*note(20, 22), silencer(24)]], {20: start, 22: 30}, [[*note(start, 30), silencer(30)]])


def test_a_reset_that_ended_a_note_still_lets_it_sound():
    check([[on(20), reset(24), off(40)]], {20: 30, 40: 50}, [[on(30), reset(31), off(50)]])


def test_a_reset_leaves_no_time_for_a_note_without_length():
    check([[*note(20, 20), reset(24)]], {20: 30}, [[*note(30, 30), reset(30)]])


def test_a_reset_stays_if_the_note_is_still_struck_before_it():
    check(
        [[*note(20, 22), reset(24), program(50), *note(52, 60, 62)]],
        {20: 23, 22: 30, 52: 48, 60: 56},
        [[on(23), reset(24), off(30), program(48), *note(48, 56, 62)]],
    )


def test_a_note_stops_a_tick_short_of_a_reset_that_cannot_wait():
    check(
        [[*note(20, 22), reset(24), *note(26, 60, 62)]],
        {20: 24, 22: 26, 26: 24, 60: 58},
        [[on(23), reset(24), on(24, 62), off(25), off(58, 62)]],
    )


def test_a_note_is_heard_between_two_silencers_that_land_on_one_tick():
    check(
        [[all_notes_off(10), *note(11, 12), all_notes_off(13), *note(14, 50, 62)]],
        {11: 10, 12: 10, 13: 10, 14: 10},
        [[all_notes_off(10), *note(10, 11), all_notes_off(11), *note(11, 51, 62)]],
    )


def test_banks_keep_their_order():
    rest = [program(10), *note(20, 50)]
    check([[bank(4, 8), bank(6, 1), *rest]], {4: 9, 6: 5}, [[bank(9, 8), bank(9, 1), *rest]])


def test_programs_keep_their_order():
    check(
        [[program(10, 1), program(12, 2), *note(40, 50)]],
        {10: 30},
        [[program(30, 1), program(30, 2), *note(40, 50)]],
    )


def test_a_program_goes_into_an_earlier_track_whose_note_lands_on_its_tick():
    check([note(12, 50), [program(10)]], {12: 10}, [[program(10), *note(10, 50)], []])


def test_a_program_goes_into_a_later_track_whose_note_lands_on_its_tick():
    check([[program(168)], note(166, 200)], {166: 168}, [[], [on(168), program(168), off(200)]])


def test_a_note_stops_a_tick_after_a_program_that_must_stay_in_a_later_track():
    check(
        [note(26, 60, 62), [*note(22, 23), program(24)]],
        {22: 24, 23: 25, 26: 20, 60: 54},
        [note(25, 59, 62), [on(24), program(24), off(25)]],
    )


def test_a_note_stops_a_tick_before_a_program_that_must_stay_in_an_earlier_track():
    check(
        [[program(24), *note(26, 60, 62)], note(21, 22)],
        {21: 30, 22: 31, 26: 20, 60: 54},
        [[program(24), *note(24, 58, 62)], note(23, 24)],
    )


@pytest.mark.parametrize(
    ("track", "expected"),
    [
        ([on(20), program(20), off(40)], [on(24), program(24), off(44)]),
        ([program(150), *note(150, 200)], [program(144), *note(144, 194)]),
    ],
)
def test_a_program_on_the_tick_of_a_note_keeps_its_side_of_it(track, expected):
    assert quantized(track) == [expected]


@pytest.mark.parametrize("opening", [[], [port(1)]])
@pytest.mark.parametrize(
    ("setup", "channel"),
    [
        ([(10, *GS_DRUMS_ON_1)], 0),
        (zone(15, tick=10), 9),
        ([*zone(2), program(10)], 1),
        ([*zone(2, master=15), program(10, channel=15)], 14),
    ],
    ids=["drum switch", "zone", "lower master's program", "upper master's program"],
)
def test_whatever_else_gives_a_note_its_instrument_comes_forward(opening, setup, channel):
    track = [*opening, *setup, *note(12, 50, channel=channel)]
    at_once = [(0, *event[1:]) for event in setup]
    assert moved([track], {12: 0}) == [[*opening, *at_once, *note(0, 50, channel=channel)]]


def test_a_members_program_does_not_wait_for_another_members_note():
    track = [*zone(2), on(8, channel=2), program(10, channel=1), on(12, channel=1)]
    assert moved([track], {8: 20, 12: 4}) == [
        [*zone(2), program(4, channel=1), on(4, channel=1), on(20, channel=2)]
    ]
