"""Loudness, place and pitch, as a song sets them."""

import pytest

from midic.playback.levels import Levels, cut_off_ticks, levels_by_tick
from tests.playback.events import (
    all_notes_off,
    bend,
    control,
    controls,
    elsewhere,
    marker,
    on,
    pressure,
    reset,
    rpn,
    timeline_of,
    volume,
)

AT_FIRST = Levels(gain=(100 / 127) ** 2, pan=0, cents=0, vibrato=0, reverb=40 / 127, chorus=0)


@pytest.mark.parametrize(
    ("events", "changes"),
    [
        ([], {}),
        (controls((7, 127)), {"gain": 1}),
        (controls((7, 127), (11, 64)), {"gain": (64 / 127) ** 2}),
        (controls((10, 0)), {"pan": -1}),
        (controls((10, 43)), {"pan": -1 / 3}),
        (controls((10, 127)), {"pan": 1}),
        ([bend(0, 96)], {"cents": 100}),
        ([*rpn(0, 12), bend(0, 0)], {"cents": -1200}),
        (rpn(1, 96), {"cents": 50}),
        (rpn(2, 61), {"cents": -300}),
        (controls((1, 127)), {"vibrato": 50}),
        ([control(0, 1, 100), pressure(0, 27)], {"vibrato": 50}),
        (controls((91, 127), (93, 127)), {"reverb": 1, "chorus": 1}),
    ],
)
def test_levels_follow_general_midi(events, changes):
    levels = levels_by_tick(timeline_of([*events, on(0)]))
    assert levels == {0: {0: pytest.approx(AT_FIRST._replace(**changes))}}


def test_a_controller_changes_its_own_channel_and_a_reset_all():
    track = [on(0, channel=1), volume(10, 0), marker(15), reset(20)]
    usual, silent = pytest.approx(AT_FIRST), pytest.approx(AT_FIRST._replace(gain=0))
    assert levels_by_tick(timeline_of(track)) == {
        0: {0: usual, 10: silent, 20: usual},
        1: {0: usual, 20: usual},
    }


def test_only_all_sound_off_and_a_reset_cut_off_what_is_dying_away():
    track = elsewhere([all_notes_off(5), control(10, 120), reset(20)])
    assert cut_off_ticks(timeline_of(track)) == {n: [20] for n in range(16, 32)} | {19: [10, 20]}
