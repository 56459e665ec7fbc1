import pytest

import midic
from midic.passes.macchiato import classes
from tests.helpers import SAMPLES, mml, notes, told
from tests.passes.macchiato.helpers import begin, error, printed, shown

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


@pytest.mark.slow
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


FAMILY = """class Base { def Run() { result = only() } }
class Child(Base) { def only() { result = 3 } }"""


@pytest.mark.slow
def test_a_parent_may_call_a_method_that_only_its_child_has():
    assert shown("Child().Run()", functions=FAMILY) == "3"
    found = error(FAMILY + begin("Base().Run()"))
    assert (found.line, found.message) == (1, "unknown function 'only'")


@pytest.mark.parametrize("parents", ["Plan, Deed", "Deed, Plan"])
def test_a_method_with_a_block_wins_over_an_abstract_one(parents):
    functions = "class Plan { def Do(); } class Deed { def Do() { result = 1 } }"
    assert shown("Both().Do()", functions=f"{functions} class Both({parents}) {{ }}") == "1"


def test_a_parameter_hides_a_field_and_a_field_hides_a_global():
    functions = "class A { x; y; def A() { x = 1 y = 2 } def Get(x) { result = [x, y, z] } }"
    assert shown("[A().Get(7), x, y]", "x = 4 y = 5 z = 6", functions) == "[[7, 2, 6], 4, 5]"


PERSON = 'class Person { Name; age; def Person() { Name = "Jo" age = 3 } }'


def test_only_the_first_letter_of_a_public_field_need_be_a_capital():
    reads = "[p.Name, p.Name exists, p.age exists, p[0] exists]"
    assert shown(reads, "p = Person()", PERSON) == "[Jo, true, false, false]"


@pytest.mark.parametrize(
    ("member", "help"),
    [
        ("Nane", "did you mean 'Name'?"),
        ("age", "only members whose names start with a capital can be reached from outside"),
    ],
)
def test_a_member_out_of_reach_gets_help(member, help):
    assert told(error(PERSON + begin(f"x = Person().{member}"))) == (
        f"Person().{member}",
        f"a Person has no '{member}' that can be reached from here",
        help,
    )


def test_a_line_of_ancestors_may_be_100_long():
    def line(length):
        children = "".join(f"class A{n}(A{n + 1}) {{ }} " for n in range(1, length))
        return f"{children} class A{length} {{ }}"

    assert shown("A1()", functions=line(100)) == "A1"
    assert told(error(line(101))) == (
        "A101",
        "classes nest deeper than the fixed limit of 100 levels",
        None,
    )


def test_what_is_inherited_counts_again_for_each_child(monkeypatch):
    monkeypatch.setattr(classes, "MAX_INHERITED_NODES", 210)
    parent = "class P { " + " ".join(f"field{n}" for n in range(50)) + " }"
    three = parent + "class A(P) { } class B(P) { } class C(P) { }"
    assert shown("C()", functions=three) == "C"
    assert told(error(three + "class D(P) { }")) == (
        "D",
        "the classes inherit more than the fixed limit of 300,000 tokens in all",
        None,
    )
