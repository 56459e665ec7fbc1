import pytest

import midic
from tests.frontends.midilc.helpers import error, pitches, run


def test_any_order_and_widening():
    program = """void main(Void) { play(f(60)); } Sequence f(Chord c) { return g(); }
        Note g() { return n; } Note n = E;"""
    assert pitches(program) == [64]


def test_recursion_to_the_limit():
    down = "Number f(Number n) { if (n == 1) return 7; return f(n - 1); }"
    assert pitches(down + "Void main() { play(f(10000)); }") == [7]
    assert "depth 10,000" in error(down + "Void main() { play(f(10001)); }").message


def test_a_programs_own_function_wins_over_a_built_in():
    assert pitches("Number rand(Number n) { return n; } play(rand(9));") == [9]


def test_using_a_value_that_was_never_returned():
    assert pitches("Number f() { } f(); play(1);") == [1]
    found = error("Number f() { }\nplay(f());")
    assert (found.line, "without returning a value" in found.message) == (2, True)


def test_a_failure_shows_the_chain_of_calls():
    found = error(
        "Number f(Number n) {\nreturn 1 / n; }\nNumber g() { return f(0); }\nVoid main() { g(); }"
    )
    assert (found.line, [place.line for _, place in found.place.notes]) == (2, [3, 4])


def test_link(write):
    library = write("lib.midilc", "Note root = G4;\nNote up() { return root .+ 1; }")
    assert pitches("play(root + up());", link=[library]) == [67, 68]
    with pytest.raises(midic.CompileError, match=r"(?s)<string>:1:.*twice.*lib.midilc:2:"):
        run("Number up;", link=[library])
    assert "cannot read" in error("", link=["none.midilc"]).message


@pytest.mark.parametrize(
    ("depth", "notes"),
    [(1, ["called from here"] * 2), (2, ["called from here, 2 times over", "called from here"])],
)
def test_a_recursive_call_is_shown_once_with_its_count(depth, notes):
    found = error(f"Void f(Number n) {{ 1 / n; f(n - 1); }} f({depth});")
    assert [words for words, _ in found.place.notes] == notes


def test_a_call_at_the_top_level_starts_at_depth_1():
    down = "Void f(Number n) { if (n > 1) f(n - 1); } f(%d); play(7);"
    assert pitches(down % 10_000) == [7]
    assert error(down % 10_001).message == "recursion has passed the fixed limit of depth 10,000"
