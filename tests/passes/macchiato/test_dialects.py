import pytest

from tests.helpers import others
from tests.passes.macchiato.helpers import error, filtered, printed

FIELDS = """Event.Bpm exists { print([Event.Bpm, event.bpm]) }
Event.Denominator exists { e = Event print([e.Denominator, e.denominator]) }
Event.Value exists { print([Event.Value, event.value]) }
END SEQUENCE { print(System.ToString({"b": "x", "a": [true]})) }"""


def test_fields_and_text():
    song = "#port 2\nt100.7 bt6,8 p c"
    assert printed(FIELDS, song) == ["[101, 101]", "[8, 8]", "[true, true]", "{a: [true], b: x}"]
    assert printed(FIELDS, song, dialect="original") == [
        *["[100, 101]", "[3, 8]", "[2, 2]", "[127, true]"],
        '{"b"="x","a"=[0=true]}',
    ]


def test_constructors():
    rules = (
        "BEGIN SEQUENCE { emit TIME_SIGNATURE(6, 3, 24, 8) emit MODULATION(System.GaussRandom(9)) }"
    )
    assert others(filtered(rules, dialect="original")) == [
        (0, 0xFF, 0x58, bytes([6, 3, 24, 8])),
        (0, 0xFF, 0x21, b"\0"),
    ]


@pytest.mark.parametrize(
    "statement",
    [
        *["x = f(1)", "f(y)", "for k in y { }", "if false { nope() }", "if false { f() }"],
        *["if false { event.pitch = 1 }", "if false { x = event.colour }"],
        "emit TIME_SIGNATURE(6, 3, 24, 8)",
    ],
)
def test_what_only_the_original_allows(statement):
    rules = f"class A {{ }} def f(a) {{ }} BEGIN SEQUENCE {{ {statement} print(1) }}"
    assert printed(rules, dialect="original") == ["1"]
    assert "--filter-dialect original" in error(rules).help
    assert "dialect" not in (error(rules.replace("class A { }", "")).help or "")


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("nope()", "unknown function"),
        ("a = [y]", "'y' has no value"),
        ("a[0] = y", "'y' has no value"),
        ("x = y + 1", "'y' has no value"),
        ("print(y)", "'y' has no value"),
    ],
)
def test_what_is_an_error_in_the_original_too(statement, words):
    found = error(f"BEGIN SEQUENCE {{\n{statement} }}", dialect="original")
    assert (found.line, words in found.message) == (2, True), found


def test_only_check_warns_of_what_is_never_reached(run, write):
    write("a.mml", "c")
    write("f.mac", "false { nope() }")
    write("midic.toml", 'filter-dialect = "original"\nfilters = ["f.mac"]')
    assert run("a.mml").err == ""
    assert "f.mac:1:9: warning: unknown function" in run("check", "a.mml").err
