"""The limits on a script's shape, which MIDILC and Macchiato share, seen through MIDILC."""

import pytest

from midic import CompileError
from midic.context import Context, Options
from midic.scripting import parsing
from midic.scripting.machine import Machine
from tests.frontends.midilc.helpers import error, pitches
from tests.helpers import told

TOO_DEEP = "%s nest deeper than the fixed limit of %d levels"


@pytest.mark.parametrize("before", ["", "{ (1); } while (0) ; "], ids=["first", "after others"])
@pytest.mark.parametrize(
    ("opening", "inside", "closing", "what", "most"),
    [
        ("(", "1", ")", "parentheses", 100),
        ("{", "", "}", "expressions and statements", 100),
        ("while (0) ", "", "", "loops", 16),
    ],
)
def test_how_deep_things_nest(before, opening, inside, closing, what, most):
    def nested(depth):
        return f"{before}{opening * depth}{inside}{closing * depth}; play(C);"

    assert pitches(nested(most)) == [60]
    found = error(nested(most + 1))
    assert (found.column, found.message) == (
        len(before + opening * most) + 1,
        TOO_DEEP % (what, most),
    )


@pytest.mark.parametrize("part", ["(1) + ", "{ } ", "while (0) ; "])
def test_things_side_by_side_do_not_nest(part):
    assert pitches(part * 101 + "1; play(C);") == [60]


def test_the_limit_on_tokens_leaves_out_blanks_and_comments(monkeypatch):
    monkeypatch.setattr(parsing, "MAX_SCRIPT_TOKENS", 5)
    assert pitches("play ( C ) /* five */ ;") == [60]
    assert told(error("play(C); D;")) == (
        "D",
        "this file passes the fixed limit of 300,000 tokens",
        None,
    )


def test_running_out_of_pythons_stack_is_reported_as_nesting():
    machine = Machine(Context(Options()))
    with pytest.raises(CompileError) as caught, machine.running():
        raise RecursionError
    assert [each.message for each in caught.value.diagnostics] == [
        TOO_DEEP % ("expressions and statements", 100)
    ]
