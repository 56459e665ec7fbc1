import os

import pytest

from midic.passes.macchiato.parser import GRAMMAR
from tests.helpers import told
from tests.passes.macchiato.helpers import error


def test_the_grammar_has_no_conflicts():
    assert (GRAMMAR.table.sr_conflicts, GRAMMAR.table.rr_conflicts) == ([], [])


def test_a_failure_shows_the_rule_and_the_event_in_hand(cli, write):
    write("a.mml", "bt3,4 cccc d")
    write(
        "r.mac", "def f(n) {\nresult = 1 / n; }\nevent.type == NOTE_ON { x = f(event.pitch - 50); }"
    )
    done = cli("a.mml", "--filter", "r.mac")
    assert done.err.startswith("r.mac:2:12: error: division by zero")
    assert "r.mac:3:29: note: called from here" in done.err
    assert "track 1 of a.mml, at bar 2:2, NOTE_ON" in done.err
    assert not os.path.exists("a.mid")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("true { x = ; }", "expected an expression"),
        ("true &&\ntrue { }", "has no '&&'"),
        ("false { nope(); }", "unknown function"),
        ("false { x = event.pich; }", "no event has a field"),
        ("false { event.pitch = 1; }", "cannot be changed"),
        ("def f() { } def f() { }", "defined twice"),
        ("def f(a, a) { }", "is taken"),
        ('true { x = "a; }', "never closed"),
        ("BEGIN TRACK { emit; }", "no event in BEGIN TRACK"),
        ("1 { }", "expected a boolean"),
    ],
)
def test_error(text, words):
    found = error("\n" + text)
    assert (found.line, words in found.message) == (2, True), found


@pytest.mark.parametrize(
    ("text", "marked", "message", "help"),
    [
        ("1 + 2 { }", "1 + 2", "expected a boolean, found a number", "compare it with something"),
        (
            "(1 * 2) { }",
            "(1 * 2)",
            "expected a boolean, found a number",
            "compare it with something",
        ),
        ('"yes" { }', '"yes"', "expected a boolean, found a string", None),
        ("true { x = /a }", "/", "this regular expression is not closed on its line", None),
        ("true { x = {} / 2 / 1 }", "/", "expected a number, found a dictionary", None),
        ("{} / 2 == 1 { }", "/", "expected a number, found a dictionary", None),
        (
            'true { print(/a/.Matcher("a")) }',
            'print(/a/.Matcher("a"))',
            "expected a value that has a text, found a matcher",
            None,
        ),
    ],
)
def test_what_is_underlined_and_said(text, marked, message, help):
    assert told(error(text)) == (marked, message, help)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("abs(1, 2)", "'abs' takes 1 argument, not 2"),
        ('option("a", 0, 1, 2, 3, 4)', "'option' takes 3 to 5 arguments, not 6"),
        ("min(1)", "'min' takes at least 2 arguments, not 1"),
        ('System.Write("x")', "'Write' takes 2 arguments, not 1"),
        ("a.size(1)", "'size' takes 0 arguments, not 1"),
        ("One().Put()", "'Put' takes 1 argument, not 0"),
        ("One().Put(1, 2)", "'Put' takes 1 argument, not 2"),
        ("own(1)", "'own' takes 0 arguments, not 1"),
        ("zzz()", "unknown function 'zzz'"),
    ],
)
def test_a_wrong_call_is_found_on_loading(call, message):
    rules = f"""class One {{ def Put(a) {{ }} def own() {{ }} def Never() {{ {call} }} }}
        class Three {{ def Put(a, b, c) {{ }} }}"""
    assert told(error(rules))[:2] == (call, message)


@pytest.mark.parametrize(
    ("condition", "note"),
    [
        ("BEGIN SEQUENCE", "in BEGIN SEQUENCE"),
        ("BEGIN TRACK", "in BEGIN TRACK, track 0"),
        ("END TRACK", "in END TRACK, track 0"),
        ("END SEQUENCE", "in END SEQUENCE"),
        ("event.pitch == 50", "the event in hand: track 1, at bar 2:2, NOTE_ON"),
    ],
)
def test_a_failure_says_where_the_run_stood(condition, note):
    found = error(f"{condition} {{ x = 1 / 0 }}", "bt3,4 cccc d")
    assert [words for words, _ in found.place.notes] == [note]
