"""The piano roll in characters. A tick is a sixteenth note, unless a test gives a PPQ."""

import pytest

import midic
from midic.diagnostics import Report
from midic.ir import metre_event
from midic.views.roll import roll_lines

MARGIN = len("Ch1  C4   |")


def note(start, length, pitch=60, channel=0):
    return midic.Note(start, length, channel, pitch, 100)


def roll(*notes, bars=None, width=80, ppq=4, metre=(4, 4)):
    song = midic.from_notes(notes, ppq)
    song.tracks[0].events.insert(0, metre_event(0, *metre))
    return list(roll_lines(song, song.notes(), bars, width, False, Report()))


def test_unused_pitches_are_drawn_only_in_a_melodys_small_gaps():
    melody = note(0, 4), note(4, 2, 63), note(15, 1, 67)
    assert roll(*melody, note(0, 1, 36, channel=9), note(8, 1, 38, channel=9)) == [
        "",
        "          |1",
        "===========================",
        "Ch1  G4   |.              x",
        "     D#4  |.   x-",
        "     D4   |.",
        "     C#4  |.",
        "     C4   |x---",
        "---------------------------",
        "Ch10 D2   |.       x",
        "     C2   |x",
    ]


def test_a_row_holds_the_whole_bars_that_fit_and_a_note_is_held_into_the_next():
    assert roll(note(0, 1), note(30, 4), note(36, 2), width=MARGIN + 47) == [
        "",
        "          |1               2",
        "===========================================",
        "Ch1  C4   |x               .             x-",
        "",
        "          |3",
        "===========================",
        "Ch1  C4   |--  x-",
    ]


def test_the_narrowest_row_is_one_beat():
    assert roll(note(0, 6), width=1) == [
        *("", "          |1", "===============", "Ch1  C4   |x---"),
        *("", "          |", "===============", "Ch1  C4   |--"),
    ]


@pytest.mark.parametrize(("bar", "is_empty"), [(1, True), (2, False), (3, False), (4, True)])
def test_bars_without_notes_say_so(bar, is_empty):
    lines = roll(note(16, 20), note(80, 1), bars=range(bar, bar + 1))
    assert (lines == ["", "No notes to show."], "No notes to show." in lines) == (is_empty,) * 2


@pytest.mark.parametrize(
    ("starts", "columns", "cells"),
    [
        pytest.param([0, 12], 60, 16, id="sixteenths"),
        pytest.param([0, 16], 60, 24, id="triplets"),
        pytest.param([0, 6], 60, 32, id="thirty-seconds"),
        pytest.param([12, 16], 60, 48, id="sixteenths and triplets"),
        pytest.param([0, 5], 60, 16, id="on no grid"),
        pytest.param([0, 16], 24, 24, id="triplets that just fit"),
        pytest.param([0, 16], 23, 16, id="triplets that do not fit"),
        pytest.param([0] * 19 + [16], 60, 16, id="one stray in twenty"),
        pytest.param([0] * 18 + [16] * 2, 60, 24, id="two strays in twenty"),
    ],
)
def test_a_bar_has_as_many_cells_as_its_notes_need(starts, columns, cells):
    notes = (note(start, 1, pitch) for pitch, start in enumerate(starts, 40))
    assert roll(*notes, ppq=48, width=MARGIN + columns)[2] == "=" * (MARGIN + cells)


@pytest.mark.parametrize(("bars", "ruler"), [(11, "1 3 5 7 9"), (12, "1 3 5 7 9 11")])
def test_bar_numbers_neither_touch_nor_overhang(bars, ruler):
    assert roll(note(bars - 1, 1), metre=(1, 16))[1::2] == [
        "          |" + ruler,
        "Ch1  C4   |" + "." * (bars - 1) + "x",
    ]


@pytest.mark.parametrize("start", [0, 2])
def test_bars_that_are_shorter_than_a_cell_share_one(start):
    lines = roll(note(0, 1), note(start, 1, 72), note(0, 1, 48), ppq=32, metre=(1, 64))
    assert lines[1:] == ["          |1", "=" * 12, "Ch1  C5   |x", "     C4   |x", "     C3   |x"]


def test_what_falls_past_the_last_whole_cell_is_drawn_in_it():
    lines = roll(note(0, 1), note(16, 1, 72), ppq=32, metre=(1, 64))
    assert lines[2:] == ["=" * 13, "Ch1  C5   |.x", "     C4   |x."]


def test_a_note_that_ends_on_the_bar_line_is_not_in_the_next_bar():
    assert roll(note(0, 16), note(32, 4), bars=range(2, 3)) == ["", "No notes to show."]
