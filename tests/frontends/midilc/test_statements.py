import pytest

from tests.frontends.midilc.helpers import error, pitches


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (
            "Number i; for (i = 0; ; i = i + 1) { if (i == 1) continue; if (i > 2) break;"
            " play(i); }",
            [0, 2],
        ),
        ("Number i; while (i < 2) { i = i + 1; play(i); }", [1, 2]),
        ("if (1) if (0) play(1); else play(2);", [2]),
        ("Number n = 1; { Number n = n + 1; play(n); } play(n);", [2, 1]),
        ("Number i; for (; i < 2; i = i + 1) { Number n; n = n + 5; play(n); }", [5, 5]),
        ("Number a; Number b; a = b = 3; play(a + b);", [6]),
        ("play(1); Void main() { play(3); } play(2);", [1, 2, 3]),
    ],
)
def test_statement(program, expected):
    assert pitches(program) == expected


def test_a_long_chain_of_else_ifs():
    chain = " else ".join(f"if (n <= {k}) play({k % 128});" for k in range(1000))
    assert pitches(f"Number n = 900; {chain} else play(0);") == [900 % 128]


def test_loops_nest_16_deep():
    loop = "for (Number i; i < 1; i = i + 1) "
    assert pitches(loop * 16 + "play(5);") == [5]
    assert "16 levels" in error(loop * 17 + "play(5);").message


def test_continue_after_an_inner_loop_advances_the_outer_one():
    program = """for (Number i; i < 3; i = i + 1) {
        for (Number j; j < 2; j = j + 1) ; if (i == 1) continue; play(i); }"""
    assert pitches(program, max_steps=100) == [0, 2]


def test_as_is_a_name_unless_a_type_follows():
    assert pitches("Number as = 60; play(as as Note);") == [60]
