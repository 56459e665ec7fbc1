import sys

import pytest

import midic
from tests.frontends.midilc.helpers import error, pitches


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("while (1) { }", "--max-steps"),
        ("for (;;) continue;", "--max-steps"),
        ("Void f(Number n) { if (n) { f(n - 1); f(n - 1); } } f(99);", "--max-steps"),
        ("Void f() { f(); } f();", "depth 10,000"),
        ("Sequence s = C + D; while (1) s = s + s;", "--max-events"),
        ("Sequence s = C + D; while (s == s) ;", "--max-steps"),
        ("while (1) play(C + D);", "--max-events"),
        ("play(" + "-(" * 200 + "1" + ")" * 200 + ");", "100 levels"),
        ("{" * 5000 + "}" * 5000, "100 levels"),
    ],
)
def test_refused_at_its_line(text, words):
    before = sys.getrecursionlimit()
    found = error("\n" + text, max_steps=50_000, max_events=10_000)
    assert (found.line, words in found.message) == (2, True)
    assert sys.getrecursionlimit() == before


def test_the_step_limit_is_exact():
    program = "for (Number i; i < 10; i = i + 1) ; play(1);"
    assert pitches(program, max_steps=10) == [1]
    assert "9 loop rounds" in error(program, max_steps=9).message


def test_the_deepest_nesting_that_is_allowed_compiles():
    assert pitches("Number n; play(" + "(n * n * n * " * 95 + "1" + ")" * 95 + ");") == [0]


def test_parentheses_count_toward_the_limit_of_nesting():
    assert midic.loads(f"Note n = {'(' * 100}C{')' * 100}; play(n);", "midilc").notes()
    assert "100 levels" in error(f"Note n = {'(' * 101}C{')' * 101};").message
