import pytest

import midic
from tests.helpers import SAMPLES, mml, notes
from tests.passes.macchiato.helpers import error, printed, shown

COUNTER = """
class Counter { N; secret; def Counter(n) { N = n result = 0 } def Up() { N = N + 1 result = N }
  def Size() { result = 7 } def hidden() { } def Again() { result = Counter(N) } }
class Base { def width(); def Wide() { result = [width(), extra, only()] } }
class Child(Base) { extra; def Child() { extra = 2 } def width() { result = 1 }
  def only() { result = 3 } }
def only() { result = 0 }
"""


@pytest.mark.parametrize(
    ("setup", "expression", "text"),
    [
        ("a = Counter(1) b = a b.Up()", "[a.N, a.Up(), a.Size(), a.Again().N]", "[2, 3, 7, 3]"),
        ("a = Counter(1)", "[a, a == a, a == Counter(1)]", "[Counter, true, false]"),
        ("a = Counter(1)", "[a.N exists, a.secret exists, a.Up exists]", "[true, false, false]"),
        ("extra = 9", "[Child().Wide(), extra, [1].Size()]", "[[1, 2, 3], 9, 1]"),
        ("up = Counter(5).Up", "up.Invoke({})", "6"),
        ("", 'Counter.Invoke({"n": 4, "m": 0}).N', "4"),
    ],
)
def test_objects(setup, expression, text):
    assert shown(expression, setup, COUNTER) == text


@pytest.mark.parametrize(
    ("statement", "said"),
    [
        ("x = a.secret", "reached"),
        ("a.hidden()", "reached"),
        ("a.N = 1", "own methods"),
        ("x = a.__class__", "reached"),
        ("x = a.items", "reached"),
        ('x = a["type"]', "reached"),
        ("x = a.Up.code", "found a function"),
        ("x = only.__globals__", "found a function"),
        ("x = System.Print[1]", "found a function"),
        ('x = /a/.Matcher("a").pattern', "found a matcher"),
        ("a.store(1, 2)", "unknown function"),
        ("a.Up(1)", "takes 0 arguments"),
    ],
)
def test_nothing_else_can_be_reached(statement, said):
    assert said in error(f"{COUNTER} BEGIN SEQUENCE {{ a = Counter(1) {statement} }}").message


def test_a_field_does_not_take_a_built_in_name():
    rules = "class A { track; def A() { track = 5 } } BEGIN TRACK { A() print(track.index) }"
    assert printed(rules) == ["0", "1"]


@pytest.mark.parametrize(
    ("text", "said", "notes"),
    [
        ("def A() { }\nclass A { }", "twice", 1),
        ("class A { x\nx }", "twice", 1),
        ("\nclass A(B) { }", "unknown parent", 0),
        ("\nclass A(B) { } class B(A) { }", "ancestors", 0),
        ("\nclass A { def A(); }", "needs a block", 1),
        ("class A { x } class B(A) { }\nclass C(A, B) { }", "twice", 2),
        ("class A { def f() { } } class B(A) { }\nclass C(A, B) { }", "inherits", 2),
        ("class A { def f(); }\nclass B(A) { def f(x) { } }", "parameters", 2),
        ("class A { def F(); }\nBEGIN TRACK { A().F() }", "abstract", 2),
    ],
)
def test_errors(text, said, notes):
    found = error(text)
    assert (found.line, said in found.message, len(found.place.notes)) == (2, True, notes)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "class A { a; b; def A(x) { a = x } } BEGIN SEQUENCE { o = 0 while true { o = A(o) } }",
            "items",
        ),
        ("class A { def F() { F() } } BEGIN SEQUENCE { A().F() }", "depth"),
        ("def f(x) { a.ForEach(f) } BEGIN SEQUENCE { a = [1] f(0) }", "depth"),
        ("class A0 { } " + " ".join(f"class A{n + 1}(A{n}) {{ }}" for n in range(3000)), "inherit"),
    ],
    ids=["objects", "methods", "function values", "ancestors"],
)
def test_limits(text, said):
    assert said in error(text, max_steps=10**8).message


def test_the_sample_plays_a_chord_as_an_arpeggio():
    song = midic.apply_filter(mml("q16 [egc]"), SAMPLES / "arpeggio.mac", arguments=["down=1"])
    assert notes(song) == [(0, 55, 120), (120, 52, 120), (240, 48, 120), (360, 55, 120)]
