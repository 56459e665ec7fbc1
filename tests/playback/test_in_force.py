"""What is set at some point of a song, and what would undo it."""

import pytest

from midic.playback.in_force import in_force_after, set_at_once
from midic.playback.parameters import BEND_RANGE
from tests.playback.events import (
    bank,
    bend,
    control,
    controls,
    elsewhere,
    key_pressure,
    off,
    on,
    pressure,
    program,
    reset,
    reset_controllers,
    rpn,
    sostenuto,
    sustain,
    timeline_of,
    volume,
)
from tests.playback.hostile import FADED_OUT, GS_DRUMS_ON_1, zone

DESELECT = controls((101, 127), (100, 127))
SELECT_BEND_RANGE = controls((101, 0), (100, 0))
SELECT_VIBRATO_RATE = controls((99, 1), (98, 8))
RESET_IN_PACKETS = [(0, 0xF0, 0, b"\x7e\x7f"), (0, 0xF7, 0, b"\x09"), (0, 0xF7, 0, b"\x01\xf7")]
OTHER_PACKETS = [(0, 0xF0, 0, b"\x43"), (0, 0xF7, 0, b"\x01\xf7")]


def in_force(events):
    timeline = timeline_of(events)
    return in_force_after(timeline, timeline.non_notes)


def still_in_force(events):
    return [events[index] for index in sorted(in_force(events).indices())]


@pytest.mark.parametrize(
    ("replaced", "standing"),
    [
        ([volume(0, 1), bend(0, 1), pressure(0, 1)], [volume(0), bend(0), pressure(0)]),
        ([key_pressure(0), *controls((84, 60), (111, 0), (120, 0), (123, 0))], []),
        ([program(0, 1), bank(0, 1)], [bank(0, 2), program(0), bank(0, 3)]),
        ([program(0)], [(0, *GS_DRUMS_ON_1)]),
        ([volume(0), volume(0, channel=15), (0, *FADED_OUT)], [reset(0), (0, *FADED_OUT)]),
        ([volume(0), *OTHER_PACKETS], RESET_IN_PACKETS),
        (controls((124, 0), (126, 1)), controls((125, 0), (127, 0))),
        ([sustain(0)], [sustain(0, 100)]),
        ([sostenuto(0)], [sostenuto(0, 0)]),
        ([sostenuto(0, 0)], [sostenuto(0)]),
        (rpn(0, 5), [*rpn(0, 12), *rpn(1, 70)]),
        ([], [*rpn(0, 12), *controls((96, 0)) * 4]),
    ],
)
def test_later_events_replace_earlier_ones(replaced, standing):
    events = replaced + standing
    assert in_force(events).indices() == set(range(len(replaced), len(events)))


def test_resetting_controllers_leaves_the_volume_and_the_program():
    kept = [volume(0), program(0)]
    undone = [control(0, 1, 9), sustain(0), bend(0), pressure(0), *SELECT_BEND_RANGE]
    assert still_in_force([*kept, *undone, reset_controllers(0)]) == kept


def test_sostenuto_needs_its_first_press_and_its_latest_value():
    presses = [sostenuto(0), sostenuto(1, 100), sostenuto(2, 90)]
    assert still_in_force(presses) == [presses[0], presses[2]]


def test_a_member_has_its_instrument_from_its_master_too():
    programs = [program(0, channel=channel) for channel in (14, 15, 3)]
    state = in_force([*programs, on(0, channel=14), on(0, channel=3), *zone(1, master=15)])
    assert (state.instrument_of(3), state.instrument_of(4)) == ([0, 1], [2])


@pytest.mark.parametrize(
    ("events", "departures"),
    [
        (controls((7, 100), (74, 64), (91, 40), (20, 0), (0, 8), (32, 1)), set()),
        ([bend(0, 64), pressure(0, 0), program(0, 0), *rpn(0, 2)], set()),
        (controls((7, 50), (20, 1)), {(7, 7, 50), (20, 20, 1)}),
        ([bend(0, 0), pressure(0, 1), program(0, 5)], {(0xE0, 0, 0), (0xD0, 1, 0), (0xC0, 5, 0)}),
        (rpn(0, 12), {((BEND_RANGE, 6), 6, 12)}),
    ],
)
def test_departures_are_the_settings_that_are_not_as_a_player_starts(events, departures):
    assert in_force(events).departures(0) == departures


@pytest.mark.parametrize(
    ("events", "undoing"),
    [
        (
            controls((7, 1), (74, 1), (91, 1), (20, 1)),
            controls((7, 100), (74, 64), (91, 40), (20, 0)),
        ),
        (controls((126, 1)), controls((127, 0))),
        ([program(0), pressure(0), bend(0)], [program(0, 0), pressure(0, 0), bend(0, 64)]),
        ([*controls((0, 8), (32, 0)), program(0, 0)], [bank(0, 0), program(0, 0)]),
        (rpn(0, 12), rpn(0, 2) + DESELECT),
        (rpn(0, 12) + DESELECT, rpn(0, 2) + DESELECT),
        (rpn(0, 2), DESELECT),
        (rpn(5, 9), DESELECT),
        (rpn(6, 3), rpn(6, 0) + DESELECT),
        ([*SELECT_BEND_RANGE, control(0, 38, 5)], [*SELECT_BEND_RANGE, control(0, 38), *DESELECT]),
        ([*SELECT_BEND_RANGE, control(0, 96)], rpn(0, 2) + DESELECT),
        (
            [*SELECT_VIBRATO_RATE, control(0, 6, 70)],
            [*SELECT_VIBRATO_RATE, control(0, 6, 64), *DESELECT],
        ),
    ],
)
def test_undoing_puts_the_defaults_back(events, undoing):
    assert list(in_force(events).undoing(0, 0)) == undoing
    later = [(96, *event[1:]) for event in elsewhere(undoing)[1:]]
    assert list(in_force(elsewhere(events)).undoing(16 + 3, 96)) == later


@pytest.mark.parametrize(
    "events",
    [
        controls((7, 100), (74, 64), (20, 0), (125, 0), (127, 0)),
        [bank(0, 0), program(0, 0), pressure(0, 0), bend(0, 64)],
        [*rpn(0, 2), control(0, 38), *DESELECT],
        [*SELECT_BEND_RANGE, reset_controllers(0)],
        [*rpn(0, 12), reset(0)],
    ],
)
def test_a_default_needs_no_undoing(events):
    assert list(in_force(events).undoing(0, 0)) == []


def test_pedals_and_banks_are_undone_even_if_they_are_to_be_skipped():
    state = in_force([volume(0), sustain(0), bank(0, 8), bend(0), *rpn(0, 12), *DESELECT])
    skipped = {7, 64, 0, 0xE0, (BEND_RANGE, 6)}
    assert list(state.undoing(0, 0, skipped)) == [sustain(0, 0), bank(0, 0)]


def test_what_is_set_at_once_comes_before_any_note_of_its_channel():
    in_time, too_late = [volume(10), volume(10, channel=1), (10, *FADED_OUT)], bend(10)
    events = [pressure(9), off(10), in_time[0], on(10), too_late, *in_time[1:], program(11, 1, 2)]
    indices = set_at_once(timeline_of(events), 10).indices()
    assert [events[index] for index in sorted(indices)] == in_time
