"""The phrases that messages share, and how a message is laid out."""

import pytest

from midic.diagnostics import Diagnostic, Invalid, Place, Report, SourceError
from midic.diagnostics.display import display_width
from midic.diagnostics.limits import max_sequence_length
from midic.diagnostics.wording import (
    look_alike_help,
    plural,
    printable,
    quote,
    unexpected_character,
)


@pytest.mark.parametrize(
    ("text", "shown"),
    [("é\x1b", "é\\x1b"), ("a\u200db", "a\\u200db"), ("می\u200cرود", "می\u200cرود")],
)
def test_a_joiner_is_kept_only_in_a_word_that_may_need_it(text, shown):
    assert printable(text) == shown


@pytest.mark.parametrize(("text", "cells"), [("e\u0301", 1), ("a\u200db", 2), ("歌a", 3)])
def test_accents_and_joiners_take_no_cell(text, cells):
    assert display_width(text) == cells


def test_a_quotation_has_at_most_40_characters():
    assert (quote("c" * 40), quote("c" * 41)) == (f"'{'c' * 40}'", f"'{'c' * 37}...'")


def test_plurals():
    counted = plural(1, "velocity"), plural(1200, "velocity"), plural(0, "key")
    assert counted == ("1 velocity", "1,200 velocities", "0 keys")


@pytest.mark.parametrize(
    ("char", "message"),
    [
        ("é", "unexpected character 'é' (U+00E9 LATIN SMALL LETTER E WITH ACUTE)"),
        ("\x07", "unexpected character '\\x07' (U+0007)"),
    ],
)
def test_a_character_that_looks_like_no_other_gets_no_help(char, message):
    assert (unexpected_character(char), look_alike_help(char)) == ((message, None), None)


def test_a_wide_blank_is_not_blamed_for_a_bad_value():
    assert look_alike_help("1\u3000x") is None


@pytest.mark.parametrize(
    ("count", "shown"),
    [(8, [*"12345678"]), (9, [*"1234", "and 3 more in between", *"89"])],
)
def test_a_long_chain_of_notes_shows_its_two_ends(count, shown):
    place = Place("a.mml", 7, notes=tuple((str(n + 1), Place()) for n in range(count)))
    assert str(Diagnostic("error", "wrong", place)).splitlines() == [
        "a.mml:7: error: wrong",
        *(f"    = note: {note}" for note in shown),
    ]


def test_advice_that_is_repeated_is_counted_and_stays_a_warning():
    report = Report(strict=True)
    for line in (1, 2, 3):
        report.advise("odd", Place("a.mml", line), None)
    assert list(map(str, report.warnings)) == ["a.mml:1: warning: odd (3 times) [unnamed-advice]"]
    assert report.errors == []


def test_notes_in_a_withheld_file_are_left_out():
    report, notes = Report(), (("here", Place("private", 1)), ("there", Place("b.mml", 2)))
    report.withhold("private")
    report.error("wrong", Place("a.mml", 3, notes=notes))
    assert report.errors[0].place.notes == notes[1:]


def test_an_exception_reads_as_its_message_alone():
    assert (str(SourceError("wrong", 3, 4)), str(Invalid("wrong", "help"))) == ("wrong", "wrong")


def test_a_sequence_may_hold_a_note_for_two_events_and_some_rests():
    assert max_sequence_length(600) == 1300
