import os

import pytest

from midic.passes.macchiato.parser import GRAMMAR
from tests.passes.macchiato.helpers import error


def test_the_grammar_has_no_conflicts():
    assert (GRAMMAR.table.sr_conflicts, GRAMMAR.table.rr_conflicts) == ([], [])


def test_a_failure_shows_the_rule_and_the_event_in_hand(run, write):
    write("a.mml", "bt3,4 cccc d")
    write(
        "r.mac", "def f(n) {\nresult = 1 / n; }\nevent.type == NOTE_ON { x = f(event.pitch - 50); }"
    )
    done = run("a.mml", "--filter", "r.mac")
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
