"""The parser that MIDILC and Macchiato share, seen through MIDILC."""

import pytest

from tests.frontends.midilc.helpers import error, errors

NO_INCREMENT = "there is no ++ or +=; write i = i + 1"


@pytest.mark.parametrize(
    ("text", "column", "message", "help"),
    [
        ("i++;", 3, "expected an expression, found '+'", NO_INCREMENT),
        ("i += 1;", 4, "expected an expression, found '='", NO_INCREMENT),
        ("; ++i;", 3, "unexpected '+'", NO_INCREMENT),
        ("i + * 1;", 5, "expected an expression, found '*'", None),
        ("play(1.5);", 8, "expected a name, found '5'", "numbers have no fraction"),
        ("play(1 5);", 8, "expected ')', found '5'", None),
        ("play(C.);", 8, "expected a name, found ')'", None),
        ("Note Ab;", 6, "expected a name, found 'Ab'", "Ab is a note, and so cannot be a name"),
        ("play(C)", 8, "expected ';', found the end of the file", None),
        ("{ play(C);", 11, "expected '}', found the end of the file", "a '}' is missing"),
        ("play(C); }", 10, "unexpected '}'", "a '{' is missing"),
        ("@", 1, "unexpected character '@'", None),
        ("play(C@);", 7, "unexpected character '@'", None),
    ],
)
def test_what_a_syntax_error_says(text, column, message, help):
    found = error(text)
    assert (found.line, found.column, found.message, found.help) == (1, column, message, help)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("@ $\n? @", [(1, 1), (2, 1)]),
        ("f(,); f(,);\n1 1;\n2 2;", [(1, 3), (2, 3), (3, 3)]),
        ("play(undeclared);\nplay(,);", [(2, 6)]),
        ("play(,);\nplay(@);", [(2, 6)]),
    ],
)
def test_each_line_has_one_error_and_later_stages_wait(text, places):
    assert [(each.line, each.column) for each in errors(text)] == places
