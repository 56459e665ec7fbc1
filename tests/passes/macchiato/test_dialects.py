import pytest

import midic
from tests.helpers import mml, others, told
from tests.passes.macchiato.helpers import begin, error, filtered, printed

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


def test_only_check_warns_of_what_is_never_reached(cli, write):
    write("a.mml", "c")
    write("f.mac", "false { nope() }")
    write("midic.toml", 'filter-dialect = "original"\nfilters = ["f.mac"]')
    assert cli("a.mml").err == ""
    assert "f.mac:1:9: warning: unknown function" in cli("check", "a.mml").err


@pytest.mark.parametrize("exponent", [0, 255])
def test_the_originals_denominator_is_any_exponent_that_fits_a_byte(exponent):
    song = filtered(begin(f"emit TIME_SIGNATURE(3, {exponent}, 24, 8)"), dialect="original")
    assert others(song) == [(0, 0xFF, 0x58, bytes([3, exponent, 24, 8]))]


def test_a_larger_exponent_is_refused():
    found = error(begin("emit TIME_SIGNATURE(3, 256, 24, 8)"), dialect="original")
    assert found.message == "the exponent 256 is out of range (0 to 255)"


def test_a_tempo_is_its_first_three_bytes_in_both_spellings():
    song = midic.Song(96, 1, [midic.Track([(0, 0xFF, 0x51, (500_000).to_bytes(3) + b"\7")])])
    rules = "event.type == TEMPO { print([Event.Bpm, event.bpm]) }"
    assert printed(rules, song, dialect="original") == ["[120, 120]"]


def test_a_parameter_that_was_passed_nothing_cannot_be_read():
    found = error("def f(x) { y = [x] }" + begin("f(unset)"), dialect="original")
    assert told(found) == ("x", "'x' has no value", None)


@pytest.mark.parametrize(
    ("dialect", "statement", "help"),
    [
        ("midic", "x = Event.Value + 1", "with --filter-dialect original this is no error"),
        ("midic", "x = event.value + 1", None),
        ("midic", "x = Event.Value y = 1 / 0", None),
        (
            "original",
            "if Event.Value { }",
            "compare it with something; with --filter-dialect midic this is no error",
        ),
    ],
)
def test_the_other_dialect_is_named_only_where_it_would_help(write, dialect, statement, help):
    write("lib.mac", "class A { }")
    write("f.mac", f'import lib "lib.mac" event.mpc == DAMPER_PEDAL {{ {statement} }}')
    with pytest.raises(midic.CompileError) as caught:
        midic.apply_filter(mml("p c"), "f.mac", dialect=dialect)
    assert [each.help for each in caught.value.diagnostics] == [help]
