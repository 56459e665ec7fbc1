import pytest

from tests.helpers import told
from tests.passes.macchiato.helpers import begin, error, printed, shown


@pytest.mark.parametrize(
    ("setup", "value"),
    [
        ("if false { n = 1; } else if 1 > 2 { n = 2; } else { n = 3; }", "3"),
        ("while false { } else { n = 1; }", "1"),
        ("n = 0; while n < 3 { n = n + 1; } else { n = 9; }", "3"),
        ("# one\n // two\n /* three */ { my_n = 4 / 2; } n = my_n;", "2"),
        ("track = 1; max = 2; class = 3; None = 4; n = track + max(max, 0) + class + None;", "10"),
        (" else ".join(f"if {k} == 700 {{ n = {k}; }}" for k in range(800)), "700"),
    ],
)
def test_statement(setup, value):
    assert shown("n", setup) == value


def test_functions_recurse_and_have_locals():
    functions = """def fib(n) { if n < 2 { Result = n; }
        else { result = fib(n - 1) + fib(n - 2); } }
        def spoil() { local x = 1; y = x; }"""
    assert shown("[fib(10), x, y]", "x = 5; y = 5; spoil();", functions) == "[55, 5, 1]"


def test_a_rulesets_own_function_wins():
    assert shown("abs(-1)", functions="def abs(n) { result = 7; }") == "7"


def test_a_local_does_not_outlive_its_event():
    rules = "event.type == NOTE_ON { if event.tick == 0 { local x = 1; } print(x exists); }"
    assert printed(rules, "cd") == ["true", "false"]


def test_using_the_value_of_a_function_without_a_result():
    assert "gives no value" in error("def f() { } BEGIN TRACK { f(); x = f(); }").message


def test_a_parameter_hides_a_built_in_only_in_its_function():
    assert shown("sequence.ppq", functions="def f(sequence) { sequence = 1; }") == "480"


def test_a_local_without_a_value_hides_a_global_and_takes_no_built_in_name():
    functions = "def f() { local x; local sequence; x = 1 sequence = 2 }"
    assert shown("[x, sequence.ppq]", "x = 5 f()", functions) == "[5, 480]"


@pytest.mark.parametrize(
    "function",
    ["def f(x) { local x = none() y = [x] }", "def f(n) { local x; y = [x] } def x() { }"],
)
def test_a_local_that_holds_nothing_cannot_be_read(function):
    found = error(f"def none() {{ }} {function}" + begin("f(1)"))
    assert told(found) == ("x", "'x' has no value", None)
