import pytest

from tests.passes.macchiato.helpers import error, shown


@pytest.mark.parametrize(
    ("setup", "expression", "value"),
    [
        ("a[5][-2].x = 4;", "a", "[5: [-2: {x: 4}]]"),
        ('d = {"x": 3, "size": [7, 8]};', 'd.x + d["size"][1] + d.size() + d.size.Size()', "15"),
        ("a = [1]; b = a; b[0] = 2;", "a[0]", "2"),
        (
            "a = [0, false];",
            "[a[1] exists, a[2] exists, a[2][0] exists, b.c exists]",
            "[true, false, false, false]",
        ),
        ("a = [];", "a[1][2][3][4][5] exists", "false"),
        ("a = [5];", "[a.has(0), a.has(5)]", "[true, false]"),
        ('s = ""; for k, v in {"b": "2", "a": "1"} { s = s + k + v; }', "s", "a1b2"),
        ("a[9] = 1; a[-1] = 2; n = 0; for v in a { n = 10 * n + v; a[20] = 3; }", "n", "21"),
    ],
)
def test_container(setup, expression, value):
    assert shown(expression, setup) == value


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("x = [1][1];", "nothing at 1"),
        ("x = {}.a;", "nothing at 'a'"),
        ("x = 1; x[0] = 1;", "expected an array or a dictionary"),
        ("for v in 5 { }", "expected an array or a dictionary"),
        ("x = {1: 2};", "must be a string"),
    ],
)
def test_a_misused_container_is_an_error_at_its_line(body, words):
    found = error(f"BEGIN TRACK {{\n{body} }}")
    assert (found.line, words in found.message) == (2, True), found
