"""Cutting a song into the rows of a piano roll. A bar has 16 ticks."""

import pytest

from midic import CompileError, Note, Song
from midic.diagnostics import Report
from midic.ir.timing import TimeMap
from midic.views.rows import System, systems, whole_span

TIME = TimeMap(Song(4))


def note(start, length=1):
    return Note(start, length, 0, 60, 100)


def rows(notes, width, span=range(160), marks=()):
    return list(systems(notes, TIME, span, width, Report(), marks))


def extents(*arguments, **options):
    return [(row.start, row.stop) for row in rows(*arguments, **options)]


def test_a_row_has_its_bars_and_the_notes_that_sound_in_it():
    ending, held, following = note(0, 32), note(20, 13), note(32)
    assert rows([ending, held, following], 40) == [
        System(0, 32, [(1, 0), (2, 16)], [ending, held]),
        System(32, 64, [(3, 32), (4, 48)], [held, following]),
    ]


def test_a_bar_that_is_too_wide_is_cut():
    assert extents([note(0, 32)], 10) == [(0, 10), (10, 16), (16, 26), (26, 32)]


def test_a_span_takes_the_notes_that_are_held_into_it_and_ends_where_it_is_told():
    notes = [note(0, 16), note(1, 99), note(16), note(40)]
    assert rows(notes, 99, range(16, 40)) == [System(16, 40, [(2, 16), (3, 32)], notes[1:3])]


@pytest.mark.parametrize(
    ("start", "width", "first_row"),
    [(31, 32, (0, 32)), (32, 32, (32, 64)), (100, 32, (96, 128)), (110, 4, (107, 111))],
)
def test_a_row_of_silence_is_passed_over(start, width, first_row):
    assert extents([note(start)], width) == [first_row]


def test_a_held_note_is_no_silence():
    assert extents([note(0, 20), note(100)], 16) == [(0, 16), (16, 32), (96, 112)]


def test_a_mark_gets_a_row_even_in_silence():
    assert extents([note(0)], 16, marks=[16, 70, 160]) == [(0, 16), (16, 32), (64, 80)]


@pytest.mark.parametrize(
    ("notes", "end", "stop"),
    [([], 0, 16), ([], 16, 16), ([], 17, 32), ([note(16, 0)], 16, 32), ([note(0)], 40, 48)],
)
def test_a_roll_runs_to_the_end_of_the_last_bar(notes, end, stop):
    assert whole_span(notes, end, TIME) == range(stop)


def test_each_note_adds_to_the_limit():
    assert len(rows([note(0, 16 * 300)] * 1000, 16, range(10**9))) == 300


@pytest.mark.parametrize(("notes", "bars", "bars_in_a_row"), [(1000, 301, 1), (1, 10**6, 10**6)])
def test_too_many_held_notes_or_bars_are_an_error(notes, bars, bars_in_a_row):
    with pytest.raises(CompileError) as caught:
        rows([note(0, 16 * bars)] * notes, 16 * bars_in_a_row, range(10**9))
    assert str(caught.value) == (
        "midic: error: the piano roll passes the fixed limit of 300,000 bars and held notes"
    )
