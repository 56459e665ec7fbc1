import ctypes
import math
import operator
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from tests.frontends.midilc.helpers import error, holds, pitches
from tests.helpers import with_warnings

OPERATIONS = {
    "*": (6, operator.mul),
    "/": (6, lambda a, b: math.trunc(Fraction(a, b))),
    "%": (6, lambda a, b: a - b * math.trunc(Fraction(a, b))),
    "+": (5, operator.add),
    "-": (5, operator.sub),
    "==": (4, operator.eq),
    "!=": (4, operator.ne),
    "<": (3, operator.lt),
    "<=": (3, operator.le),
    ">": (3, operator.gt),
    ">=": (3, operator.ge),
    "&&": (2, None),
    "||": (1, None),
}
numbers = st.integers(-9, 9) | st.sampled_from([-(2**31), 2**31 - 1, 2**30, 65536, -1])
trees = st.recursive(
    numbers,
    lambda tree: (
        st.tuples(st.sampled_from("-!"), tree)
        | st.tuples(st.sampled_from(list(OPERATIONS)), tree, tree)
    ),
    max_leaves=12,
)


def evaluate(tree):
    match tree:
        case int():
            return tree
        case ("!", a):
            return int(not evaluate(a))
        case ("-", a):
            return ctypes.c_int32(-evaluate(a)).value
        case ("&&", a, b):
            return int(bool(evaluate(a) and evaluate(b)))
        case ("||", a, b):
            return int(bool(evaluate(a) or evaluate(b)))
    symbol, a, b = tree
    return ctypes.c_int32(OPERATIONS[symbol][1](evaluate(a), evaluate(b))).value


def spell(tree, least=0):
    """With no more parentheses than the precedence needs."""
    if isinstance(tree, int):
        return str(tree)
    if len(tree) == 2:
        return f"{tree[0]} {spell(tree[1], 7)}"
    level = OPERATIONS[tree[0]][0]
    text = f"{spell(tree[1], level)} {tree[0]} {spell(tree[2], level + 1)}"
    return f"({text})" if level < least else text


@settings(max_examples=250)
@given(trees, st.sampled_from(["Void", ""]))
def test_agrees_with_a_plain_32_bit_evaluator(tree, main_type):
    program = f"{main_type} main() {{ Number n = {spell(tree)}; if (n == EXPECTED) play(1); }}"
    try:
        expected = evaluate(tree)
    except ZeroDivisionError:
        assert "division by zero" in error(program.replace("EXPECTED", "0"), on_warning=id).message
    else:
        assert pitches(program.replace("EXPECTED", str(expected)), on_warning=id) == [1]


def test_equality_binds_tighter_than_order_and_mixing_them_warns():
    song, [warning] = with_warnings(midic.loads, "play(0 == 1 < 2);", "midilc")
    assert song.notes()[0].pitch == 1
    assert "unlike in C" in warning
    assert not holds("0 == (1 < 2)")


@pytest.mark.slow
def test_a_long_sum():
    assert holds("+".join(["n"] * 3000) + " == 6000", "Number n = 2;")


@pytest.mark.parametrize(
    ("literal", "words"),
    [
        ("2147483648", "out of range"),
        ("-2147483649", "out of range"),
        ("9" * 5000, "18 digits"),
    ],
)
def test_a_literal_must_fit(literal, words):
    found = error(f"\nNumber n = {literal};")
    assert (found.line, words in found.message) == (2, True), found


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2147483647 + 1", -(2**31)),
        ("-2147483648 - 1", 2**31 - 1),
        ("65536 * 65536", 0),
        ("!5", 0),
        ("!0", 1),
        ("-(2 + 3)", -5),
        ("2 && 0", 0),
        ("0 || 2", 1),
        ("-7 / 2", -3),
        ("-7 % 2", -1),
        ("7 / -1", -7),
    ],
)
def test_arithmetic_and_logic_at_their_edges(expression, value):
    assert holds(f"({expression}) == {value}")


def test_parentheses_around_an_equality_spare_the_warning():
    assert with_warnings(midic.loads, "play((0 == 1) < 2);", "midilc")[1] == []
