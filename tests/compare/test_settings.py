"""Which events other than notes count as a difference."""

import pytest

import midic
from tests.compare.helpers import lines
from tests.passes.events import (
    LYRIC,
    MARKER,
    at,
    bend,
    cc,
    key_pressure,
    note,
    off,
    on,
    port,
    pressure,
    program,
    rpn,
    tempo,
    text,
)
from tests.playback.hostile import (
    FADED_OUT,
    GM_ON,
    GS_DRUMS_ON_1,
    song_of,
)

BEND_RANGE = [*rpn(0, 0), cc(0, 6, 12)]
RESET_CONTROLLERS = cc(0, 121, 0)
REORDERED = "changed its order among the events of its tick"


def what_counts(before, event):
    """What is reported if the event follows the others, a beat later, in the new song only."""
    found = midic.diff(song_of(before), song_of([*before, (96, *event[1:])]))
    return [difference.description for difference in found]


@pytest.mark.parametrize(
    ("before", "event", "description"),
    [
        ([], key_pressure(0, 9), "pressure on C4 added: 9"),
        ([], pressure(0, 9), "pressure added: 9"),
        ([], bend(0, 65), "pitch bend added: 128"),
        ([], (0, *GM_ON), "sysex added: 7e 7f 09 01 f7"),
        ([cc(0, 99, 1), cc(0, 98, 2)], cc(0, 38, 0), "NRPN 1,2, fine half added: 0"),
        (at(0, GS_DRUMS_ON_1), program(0, 8), "program added: 9 (Drums)"),
        ([cc(0, 102, 1)], cc(0, 102, 1), "controller 102 added: 1"),
        ([cc(0, 2, 0)], cc(0, 2, 0), "controller 2 (breath) added: 0"),
        ([*BEND_RANGE, cc(0, 96, 0)], cc(0, 96, 0), "bend range, step up added: 0"),
    ],
)
def test_an_event_that_does_something_counts(before, event, description):
    assert what_counts(before, event) == [description]


@pytest.mark.parametrize(
    ("before", "event"),
    [
        ([], key_pressure(0, 0)),
        ([], pressure(0, 0)),
        ([], bend(0, 64)),
        (rpn(0, 0), cc(0, 38, 0)),
        ([cc(0, 39, 5), cc(9, 7, 50)], cc(0, 39, 0)),
        ([cc(0, 11, 5), RESET_CONTROLLERS], cc(0, 11, 127)),
        ([cc(0, 11, 5), cc(9, 121, 0)], cc(0, 11, 127)),
        ([RESET_CONTROLLERS], cc(0, 93, 0)),
        ([cc(0, 7, 5), *at(9, GM_ON)], cc(0, 7, 100)),
    ],
)
def test_stating_a_default_does_not_count(before, event):
    assert what_counts(before, event) == []


@pytest.mark.parametrize(
    ("setting", "between", "description"),
    [
        ([cc(0, 7, 5, ch=16)], at(9, GM_ON), "controller 7 (volume) added: 5"),
        ([port(0, 1), key_pressure(0, 5)], at(9, GM_ON), "pressure on C4 added: 5"),
        ([cc(0, 11, 5)], [cc(9, 121, 0)], "controller 11 (expression) added: 5"),
        ([cc(0, 91, 5)], [cc(9, 121, 0)], "controller 91 (reverb) added: 5"),
        ([bend(0, 65)], [cc(9, 121, 0)], "pitch bend added: 128"),
        ([pressure(0, 5)], [RESET_CONTROLLERS], "pressure added: 5"),
        ([key_pressure(0, 5, ch=2)], note(9, 20, ch=2), "pressure on C4 added: 5"),
        ([cc(0, 33, 5)], [cc(9, 1, 50)], "controller 33 added: 5"),
        ([cc(0, 7, 50)], [cc(9, 39, 5)], "controller 7 (volume) added: 50"),
        (BEND_RANGE, [cc(9, 38, 5)], "bend range added: 12"),
        (BEND_RANGE, [cc(9, 96, 0)], "bend range added: 12"),
        ([*rpn(0, 0), cc(0, 38, 5)], [cc(9, 6, 12)], "bend range, fine half added: 5"),
    ],
)
def test_a_repeat_counts_if_something_may_have_changed_the_value(setting, between, description):
    assert what_counts(setting + between, setting[-1]) == [description]


@pytest.mark.parametrize(
    ("setting", "between"),
    [
        ([cc(0, 7, 5)], [cc(9, 121, 0)]),
        ([cc(0, 11, 5)], [cc(9, 121, 0, ch=2), cc(9, 102, 0)]),
        ([cc(0, 32, 5)], [cc(9, 0, 1)]),
        ([cc(0, 39, 5), cc(0, 10, 5)], [cc(9, 7, 50)]),
        ([key_pressure(0, 5)], note(9, 20, 62)),
        (BEND_RANGE, [cc(9, 121, 0), *rpn(9, 0)]),
        ([cc(0, 7, 5)], [*at(9, FADED_OUT), port(9, 1), *at(9, GM_ON), port(9, 0)]),
    ],
)
def test_any_other_repeat_does_not(setting, between):
    assert what_counts(setting + between, setting[-1]) == []


@pytest.mark.parametrize("reset", [cc(9, 121, 0, ch=3), (9, *GM_ON)])
def test_a_reset_ends_the_choice_of_a_parameter(reset):
    assert what_counts([*rpn(0, 0, ch=3), reset], cc(0, 6, 5, ch=3)) == ["data entry added: 5"]


def test_only_the_first_repeat_after_a_loop_point_counts():
    opening, change = [cc(0, 7, 5), text(96, MARKER, "A"), cc(96, 7, 5)], cc(288, 7, 9)
    assert lines([*opening, change], [*opening, cc(192, 7, 5), change]) == []


def test_a_value_that_has_become_the_default_is_a_change():
    assert lines([tempo(0, 400_000)], [tempo(0, 500_000)]) == [
        "bar 1:1: tempo changed: value 150 bpm -> 120 bpm"
    ]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        (text(0, LYRIC, "la"), text(0, LYRIC, "di"), 2),
        ((0, *GM_ON), (0, *FADED_OUT), 2),
        (cc(0, 84, 1), cc(0, 84, 2), 2),
        (cc(0, 96, 0), cc(0, 97, 0), 2),
        (cc(0, 91, 5), RESET_CONTROLLERS, 1),
        (text(0, MARKER, "A"), text(0, MARKER, "B"), 0),
        (cc(0, 102, 1), cc(0, 102, 2), 0),
    ],
)
def test_the_order_within_a_tick_counts_where_it_can_be_heard(first, second, count):
    assert [line.endswith(REORDERED) for line in lines([first, second], [second, first])] == [
        True
    ] * count


def test_sysex_belongs_to_no_channel():
    assert lines(at(0, GM_ON), []) == ["bar 1:1: sysex removed: 7e 7f 09 01 f7"]


def test_a_lyric_that_goes_does_not_reorder_the_others():
    rest = [text(0, LYRIC, "di"), text(96, LYRIC, "da")]
    assert lines([text(0, LYRIC, "la"), *rest], rest) == ['bar 1:1: lyric removed: "la"']


def test_another_bank_is_not_reported_again_at_its_program():
    old, new = ([cc(0, 0, bank), program(96, 5)] for bank in (1, 2))
    assert lines(old, new) == ["bar 1:1 channel 1: controller 0 (bank) changed: value 1 -> 2"]


@pytest.mark.parametrize(
    ("replaced", "last", "removed"),
    [
        (bend(0, 65, ch=3), bend(0, 70, ch=3), "pitch bend removed: 128"),
        (cc(0, 7, 5, ch=3), cc(0, 7, 9, ch=3), "controller 7 (volume) removed: 5"),
        (pressure(0, 32, ch=3), pressure(0, 9, ch=3), "pressure removed: 32"),
        (cc(0, 7, 5), cc(0, 7, 9), None),
        (cc(0, 0, 5, ch=3), cc(0, 0, 9, ch=3), None),
    ],
)
def test_a_value_that_is_replaced_within_its_tick_counts_if_a_note_uses_it(replaced, last, removed):
    rest = [on(0, ch=3), last, off(96, ch=3)]
    assert lines([replaced, *rest], rest) == [f"bar 1:1 channel 3: {removed}"] * bool(removed)


def test_a_repeat_does_not_count_just_because_a_note_uses_it():
    rest = [on(96), cc(96, 7, 9)]
    assert lines([cc(0, 7, 5), cc(96, 7, 5), *rest], [cc(0, 7, 5), *rest]) == []


def test_a_value_that_a_note_has_used_is_not_replaced_by_one_of_a_later_tick():
    old = [cc(0, 7, 5), on(0), cc(96, 7, 9), cc(192, 7, 20)]
    assert lines(old, [cc(0, 7, 1), *old]) == []


@pytest.mark.parametrize(
    ("old", "new", "kinds"),
    [(1, 2, ["added"]), (2, 1, ["removed"]), (2, 4, ["added"] * 2), (3, 2, ["removed"])],
)
def test_equal_events_are_counted(old, new, kinds):
    marker = text(0, MARKER, "A")
    assert lines([marker] * old, [marker] * new) == [
        f'bar 1:1: marker {kind}: "A"' for kind in kinds
    ]
