import math
import random

import pytest

from tests.helpers import told
from tests.passes.macchiato.helpers import begin, error, printed, shown

FUNCTIONS = """def none() { } def join(key, value, total) { result = total + key }
def odd(value, total) { if value \\ 2 == 1 { result = total + value } }"""


@pytest.mark.parametrize(
    ("setup", "expression", "text"),
    [
        ('d = {"b": 1, "a": 2}', 'd.Map(join, "")', "ba"),
        ("", "[1, 2, 3].Map(odd, 10)", "14"),
        ("a[7] = true a[3] = false a.Sort()", "[a, false < true]", "[[false, true], true]"),
        ("odd = 3", "[odd, join exists]", "[3, false]"),
        (
            "local x = none() local y = [1][5] local z",
            "[x exists, y exists, z exists]",
            "[false, false, false]",
        ),
        (
            "local x = 1 local x",
            '[x, none() exists, [1]["a"] exists, [1][q] exists]',
            "[1, false, false, false]",
        ),
        (
            'm = /(?<n>a)(b)?(?<!x)/.Matcher("a")',
            '[m.Matches(), m.Group("n"), m.Group(2) exists]',
            "[true, a, false]",
        ),
    ],
)
def test_values(setup, expression, text):
    assert shown(expression, setup, FUNCTIONS) == text


def test_for_each_takes_the_items_that_were_there():
    rules = "def grow(v) { a[v + 9] = v }"
    rules += "BEGIN SEQUENCE { a = [1, 2] a.ForEach(grow) a.ForEach(System.Print) }"
    assert printed(rules) == ["1", "2", "1", "2"]


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("[1].Map(none, 0)", "2 or 3 parameters"),
        ('[1, "a"].Sort()', "all numbers, all strings or all booleans"),
        ("odd.Invoke({})", "no item for the parameter 'value'"),
        ('/a/.Matcher("a").Group(0)', "unless Matches()"),
        ("[1].ForEach(1)", "expected a function"),
        ("System.GaussRandom(0)", "at least 1"),
    ],
)
def test_a_misused_built_in_is_an_error_at_its_line(expression, words):
    found = error(f"{FUNCTIONS} BEGIN TRACK {{\nlocal x = {expression} }}")
    assert (found.line, words in found.message) == (3, True), found


def test_gauss_random_is_normal_and_within_bounds():
    rules = "BEGIN SEQUENCE { i = 0 while i < 3000 { print(System.GaussRandom(30)) i = i + 1 } }"
    drawn = list(map(int, printed(rules)))
    assert (min(drawn) >= -30, max(drawn) <= 30) == (True, True)
    assert sum(drawn) / 3000 == pytest.approx(0, abs=0.6)
    assert (sum(n * n for n in drawn) / 3000) ** 0.5 == pytest.approx(10, abs=0.5)


def test_gauss_random_gives_the_same_numbers_for_a_seed():
    draw = random.Random(5).random
    normals = [math.sqrt(-2 * math.log(draw())) * math.cos(math.tau * draw()) for _ in range(4)]
    lines = printed(begin("print(System.GaussRandom(3000)) " * 4), seed=5)
    assert lines == [str(round(1000 * normal)) for normal in normals]


def test_a_built_in_cannot_be_invoked():
    assert told(error(begin("System.Print.Invoke({})"))) == (
        "System.Print.Invoke({})",
        "Invoke calls only the ruleset's own functions, methods and classes",
        None,
    )


def test_there_is_no_group_past_the_last():
    found = error(begin('m = /(a)/.Matcher("a") m.Matches() x = m.Group(2)'))
    assert told(found) == ("m.Group(2)", "there is no group 2", None)
