import pytest

from tests.frontends.musicxml.helpers import (
    grace,
    mark,
    marked,
    note,
    ornamented,
    played,
    repeat_end,
    song,
)
from tests.helpers import pitches, velocities

START, STOP = '<tie type="start"/>', '<tie type="stop"/>'
C, E = note("C"), note("E")
SLASHED = grace("D", 'slash="yes"')


def tremolo(name, strokes, ticks=480, kind="single"):
    return marked(name, f'<ornaments><tremolo type="{kind}">{strokes}</tremolo></ornaments>', ticks)


@pytest.mark.parametrize(
    ("percent", "expected"),
    [
        (0, [(0, 62, 1), (0, 60, 480)]),
        (100, [(0, 62, 480), (480, 60, 1)]),
        (101, [(0, 62, 240), (240, 60, 240)]),
    ],
)
def test_a_grace_note_may_steal_from_0_to_100_percent(percent, expected):
    assert played(grace("D", f'steal-time-following="{percent}"') + C) == expected


@pytest.mark.parametrize(
    ("rest_of_it", "expected"),
    [
        (grace("D", type="half") + C, [(480, 62, 240), (720, 60, 240)]),
        (note("C", 120) + grace("D") + grace("F"), [(480, 60, 60), (540, 62, 30), (570, 65, 30)]),
    ],
)
def test_later_in_a_measure_grace_notes_still_take_at_most_half_their_note(rest_of_it, expected):
    assert played(note("r") + rest_of_it) == expected


def test_a_grace_note_sounds_even_alone_in_its_measure():
    assert played(SLASHED) == [(0, 62, 60)]


def test_a_grace_note_is_not_itself_ornamented():
    trilled = marked("D", "<ornaments><trill-mark/></ornaments>", None, '<grace slash="yes"/>')
    assert played(trilled + C) == played(SLASHED + C)


def test_a_grace_note_at_the_end_of_a_measure_is_as_loud_as_that_measure():
    assert velocities(song([C + grace("D"), mark("p") + E])) == [80, 80, 49]


def test_a_grace_note_may_be_for_one_play_only():
    second_time = note("D", None, "<grace/>", 'time-only="2"')
    assert pitches(song(second_time + C + repeat_end())) == [60, 62, 60]


@pytest.mark.parametrize(
    ("ticks", "expected"),
    [
        (480, [(480, 60, 480), (510, 64, 450), (540, 67, 900)]),
        (120, [(480, 60, 120), (500, 64, 100), (520, 67, 560)]),
    ],
)
def test_an_arpeggio_goes_upward_and_a_tie_does_not_widen_it(ticks, expected):
    chord = marked("C", "<arpeggiate/>", ticks) + note("+G", ticks, START) + note("+E", ticks)
    assert played(note("r") + chord + note("G", 480, STOP)) == expected


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (ornamented("<trill-mark/>"), [(64, 60), (65, 60)] * 3 + [(64, 120)]),
        (
            ornamented('<turn/><accidental-mark placement="below">sharp</accidental-mark>'),
            [(65, 60), (64, 60), (63, 60), (64, 300)],
        ),
        (
            note("E", 480, START) + ornamented("<mordent/>", more=STOP),
            [(64, 540), (62, 60), (64, 360)],
        ),
        (
            note("E", 480, START) + ornamented("<turn/>", more=STOP),
            [(64, 480), (65, 60), (64, 60), (62, 60), (64, 300)],
        ),
        (tremolo("E", 0, 960), [(64, 480)] * 2),
        (tremolo("E", 1) + tremolo("G", 1), [(64, 240)] * 2 + [(67, 240)] * 2),
        (tremolo("E", 1, kind="start") + tremolo("G", 3, kind="stop"), [(64, 240), (67, 240)] * 2),
        (
            SLASHED + tremolo("E", 3, 120, "start") + tremolo("G", 3, 120, "stop"),
            [(62, 60), (67, 60), (64, 60), (67, 60)],
        ),
    ],
)
def test_the_notes_of_a_figure_follow_each_other_without_a_gap(measure, expected):
    start, row = 480, []
    for pitch, length in expected:
        row.append((start, pitch, length))
        start += length
    assert played(note("r") + measure + note("r")) == row
