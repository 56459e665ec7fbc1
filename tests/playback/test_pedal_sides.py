"""After quantizing, a pedal catches the same notes as before."""

import pytest

from tests.playback.events import (
    elsewhere,
    note,
    off,
    on,
    quantized,
    reset,
    reset_controllers,
    sostenuto,
    sustain,
    volume,
)
from tests.playback.hostile import zone


def check(tracks, expected):
    assert quantized(*tracks) == expected
    assert quantized(*map(elsewhere, tracks)) == list(map(elsewhere, expected))


@pytest.mark.parametrize(
    ("earlier", "movement"),
    [
        ([], sustain(42)),
        ([], sustain(42, 64)),
        ([], sostenuto(42)),
        ([sustain(0)], sustain(42, 63)),
        ([sustain(0)], reset_controllers(42)),
        ([sustain(0), reset(2)], sustain(42)),
    ],
)
def test_an_off_stays_before_a_movement_of_a_pedal(earlier, movement):
    check([[*earlier, *note(20, 40), movement]], [[*earlier, *note(24, 42), movement]])


@pytest.mark.parametrize(
    ("earlier", "event"),
    [
        ([], sustain(42, channel=1)),
        ([], sustain(42, 0)),
        ([sustain(0)], sustain(42, 100)),
        ([sustain(0), sustain(2, 0)], reset_controllers(42)),
        ([sustain(0), reset(2)], sustain(42, 0)),
    ],
)
def test_an_off_passes_what_moves_no_pedal_of_its_channel(earlier, event):
    check([[*earlier, *note(20, 40), event]], [[*earlier, on(24), event, off(44)]])


def test_an_off_stays_after_the_latest_movement():
    check(
        [[sustain(2), sustain(4, 0), on(28), sustain(48), off(50), sustain(90, 0)]],
        [[sustain(2), sustain(4, 0), on(24), sustain(48), off(48), sustain(90, 0)]],
    )


def test_an_off_keeps_a_tick_from_a_pedal_that_its_track_would_pass():
    check([note(28, 50), [sustain(48)]], [note(24, 49), [sustain(48)]])
    check(
        [[sustain(2), *note(28, 50)], [sustain(48, 0)]],
        [[sustain(2), *note(24, 49)], [sustain(48, 0)]],
    )
    check([[sustain(42)], note(20, 40)], [[sustain(42)], note(24, 41)])


def test_an_off_on_the_tick_of_a_pedal_keeps_its_side():
    check([[*note(20, 40), sustain(40)]], [[*note(24, 40), sustain(40)]])
    check([[on(28), sustain(50), off(50)]], [[on(24), sustain(50), off(50)]])


@pytest.mark.parametrize(("stop", "start"), [(22, 22), (21, 22), (20, 23)])
def test_a_short_note_starts_off_the_grid_to_end_before_the_pedal(stop, start):
    check([[*note(20, stop), sustain(23)]], [[*note(start, 23), sustain(23)]])


def test_a_strike_keeps_its_side_of_a_press_of_sostenuto():
    check([[sostenuto(26), *note(28, 60)]], [[sostenuto(26), *note(26, 56)]])
    check([[on(20), sostenuto(22), off(40)]], [[on(22), sostenuto(22), off(44)]])
    check([[sostenuto(26), on(28)]], [[sostenuto(26), on(26)]])


def test_a_short_note_that_sostenuto_holds_back_keeps_a_tick():
    check([[sostenuto(33), *note(34, 36)]], [[sostenuto(33), *note(33, 34)]])


@pytest.mark.parametrize(
    ("earlier", "movement"), [([], sustain(26)), ([sostenuto(0)], sostenuto(26, 0))]
)
def test_a_strike_passes_any_other_movement(earlier, movement):
    check(
        [[*earlier, movement, *note(28, 60), sostenuto(70)]],
        [[*earlier, on(24), movement, off(56), sostenuto(70)]],
    )


def test_an_off_does_not_wait_for_the_pedal_beyond_the_next_strike_of_its_key():
    check(
        [[on(10), sustain(26), off(27), *note(28, 60)]],
        [[*note(0, 24), on(24), sustain(26), off(56)]],
    )


def test_an_off_stays_before_the_pedal_of_its_master():
    assert quantized([*zone(2), *note(20, 40, channel=1), sustain(42)]) == [
        [*zone(2), *note(24, 42, channel=1), sustain(42)]
    ]


@pytest.mark.parametrize(
    "pedals",
    [[sustain(24)], [sustain(24), sostenuto(24)], [sustain(24), sostenuto(24), sustain(24, 0)]],
)
def test_within_a_tick_an_off_stays_behind_the_pedals(pedals):
    track = [on(0), on(24, 62), *pedals, off(24), volume(24)]
    check([track], [track])


def test_within_a_tick_an_off_stays_behind_the_pedal_of_its_master():
    track = [*zone(2), on(0, channel=1), on(24, 62), sustain(24), off(24, channel=1)]
    assert quantized(track) == [track]


@pytest.mark.parametrize(
    ("before", "behind"),
    [([volume(24)], []), ([sustain(24, channel=1)], []), ([], [sustain(24, 0)])],
)
def test_within_a_tick_an_off_otherwise_goes_ahead_of_the_strikes(before, behind):
    check(
        [[sustain(0), on(0), on(24, 62), *before, off(24), *behind]],
        [[sustain(0), on(0), off(24), on(24, 62), *before, *behind]],
    )
