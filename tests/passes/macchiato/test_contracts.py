import pytest

from tests.passes.macchiato.helpers import begin, error, printed

TANK = """class Tank where {"full": Level() <= 9, "dry": left >= 0} { left;
  def Tank() { left = 3 } def Level() { result = left }
  def Take(n) requires n != 0
    ensures left == old left - n or n == 2 { left = left - n * n }
}
class Big(Tank) where left != 2 { def Big() { left = 3 }
  def Take(n) requires n == 0
    ensures n != 2 { left = left - n * n / 4 - n \\ 2 } }
class Small(Tank) where left != 2 { def Small() { left = 3 } }
"""


@pytest.mark.parametrize(
    ("call", "line", "said"),
    [
        ("Tank().Take(0)", 3, "requires"),
        ("Tank().Take(-1)", 4, "ensures"),
        ("Tank().Take(2)", 1, "invariant does not hold: item 'dry'"),
        ("Big().Take(2)", 8, "ensures"),
        ("Big().Take(-1)", None, ""),
        ("Big().Take(0)", None, ""),
        ("Big().Take(1)", 6, "invariant"),
        ("Small().Take(1)", None, ""),
    ],
)
def test_clauses(call, line, said):
    rules = f"{TANK} BEGIN SEQUENCE {{ {call} print(1) }}"
    if line is None:
        assert printed(rules) == ["1"]
    else:
        found = error(rules)
        assert (found.line, said in found.message) == (line, True)


def test_a_clause_must_be_boolean_and_sees_no_local():
    assert "boolean" in error("def f() requires [true, 1] { } BEGIN TRACK { f() }").message
    assert (
        "'x' has no value"
        in error("def f() ensures x { local x = true } BEGIN TRACK { f() }").message
    )


def test_next_skips_what_remains():
    assert printed("def f() ensures false { print(1) next } BEGIN SEQUENCE { f() }") == ["1"]


def test_the_new_words_are_names_elsewhere():
    rules = """def f(requires, ensures, old) requires ensures ensures old ensures == requires { }
        class where where where { where def where() { where = true } }
        BEGIN SEQUENCE { class = where() old = 4 f(true, true, 0) print(old / 2) }"""
    assert printed(rules) == ["2"]


@pytest.mark.parametrize(
    "definitions",
    [
        "def f() ensures old and old == true and old exists { }",
        "def f() ensures true { x = old y = x }",
        'def f() ensures {"before": old n == 1, "after": n == 2} { n = 2 }',
        "def f() ensures [n][0] == 2 and old (n + 1) == 2 { n = 2 }",
        "def f() requires old ensures old n == 1 { n = 2 }",
        "def f() { x = class y = x }",
        "def f() { x = 1 requires = x ensures = x }",
        "def f() { requires() } def requires() { }",
        "def f() { A() } class A { def F() ensures true; old x }",
        "def f() { A() } class A { def F(); x requires ensures }",
    ],
)
def test_a_word_is_a_keyword_only_in_its_own_place(definitions):
    assert printed(definitions + begin("n = 1 old = true class = 0 f() print(1)")) == ["1"]


def test_the_first_invariant_of_a_run_is_checked():
    found = error("class A where false { }" + begin("A()"))
    assert (found.column, found.message) == (15, "this invariant does not hold")
