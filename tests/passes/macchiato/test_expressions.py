import pytest

import midic
from tests.helpers import mml
from tests.passes.macchiato.helpers import error, printed, shown


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 * 3 + 4 * 2 ^ 2 - 10 - 2", "10"),
        ("[2 ^ 2 ^ 3, (2 ^ 2) ^ 3, -2 ^ 2, (-1) ^ (2 ^ 99 + 1)]", "[256, 64, 4, -1]"),
        ("[-7 / 2, -7 \\ 4, 7 \\ -4, 8 / 2 / 2]", "[-3, -3, 3, 2]"),
        ("1 = 1 and 2 == 2 and 1 != 2 and 1 <= 1", "true"),
        ("[true xor true, true or true xor true, not false == true]", "[false, false, true]"),
        ("false and 1 / 0 == 1 or true or 1 / 0 == 1", "true"),
        (
            "[true == 1, 0 == false, [1] == [true], [1, [2]] == [1, [2]]]",
            "[false, false, false, true]",
        ),
        ('"a\\"" + "b"', 'a"b'),
        (
            '["a" < "b", "verse 2" ~ /verse \\d/, "a verse" ~ /verse/, "a/" ~ /a\\//]',
            "[true, true, false, true]",
        ),
        ('[min(3, 1, 2), max(1, 2), abs(-4), clamp(9, 0, 5), toNumber(" -7")]', "[1, 2, 4, 5, -7]"),
        ("System.ToString(sequence.ppq + System.Random(1))", "480"),
        ("+".join(["1"] * 3000), "3000"),
    ],
)
def test_value(expression, value):
    assert shown(expression) == value


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("true + 1", "expected a number, found a boolean"),
        ("1 + true", "expected a number, found a boolean"),
        ('"a" * 2', "expected a number, found a string"),
        ('"a" + 1', "expected a string, found a number"),
        ("-true", "expected a number, found a boolean"),
        ("not 1", "expected a boolean"),
        ("1 and true", "expected a boolean"),
        ("true < 1", "expected a number, found a boolean"),
        ('1 < "a"', "expected a number, found a string"),
        ("[1] + [2]", "found an array"),
        ("NOTE_ON + 1", "found an event type"),
        ('"a" ~ "a"', "expected a regular expression"),
        ("1 ~ /a/", "expected a string"),
        ("1 / 0", "division by zero"),
        ("1 \\ 0", "division by zero"),
        ("2 ^ -1", "exponent -1 is negative"),
        ("[1][true]", "must be a number, not a boolean"),
        ('[1]["a"]', "must be a number, not a string"),
        ('"a".upper', "expected an array or a dictionary"),
        ("[1].items", "must be a number, not a string"),
        ("event.__class__", "no event has a field"),
        ('"a".format()', "unknown function 'format'"),
        ("nope", "'nope' has no value"),
        ('toNumber("1.5")', "not a whole number"),
        ("random(0)", "at least 1"),
        ("/(/", "not a valid regular expression"),
        ("result", "outside any function"),
        ("print(1)", "gives no value"),
        ("event.tick", "no event in BEGIN TRACK"),
    ],
)
def test_what_has_no_value_is_an_error_at_its_line(expression, words):
    found = error(f"BEGIN TRACK {{\nx = {expression}; }}", on_print=id)
    assert (found.line, words in found.message) == (2, True), found


def test_random_follows_the_seed():
    rules = "true { print(random(1000000)); }"
    assert printed(rules) == printed(rules, seed=0) != printed(rules, seed=1)


def test_arguments():
    rules = """BEGIN SEQUENCE {
        print([arguments, option("a", 0, 7), option("b", 0, 7), option("c", 1, 7)]); }"""
    assert printed(rules, arguments=["a=1", "2"]) == ["[[a=1, 2], 1, 2, 7]"]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("[5 ^ 0, 0 ^ 0, 0 ^ 1, 0 ^ 2, 1 ^ 9]", "[1, 1, 0, 0, 1]"),
        ("[(-1) ^ 0, (-1) ^ 1, (-1) ^ 2, (-1) ^ 3]", "[1, -1, 1, -1]"),
        ("[[1, 2] == [1, 3], [] == [], {} == []]", "[false, true, false]"),
        ('{"next": 1, "in": 2}.next', "1"),
        ("[randomFor(1, 5), System.GaussRandom(1) ^ 2 <= 1]", "[0, true]"),
    ],
)
def test_the_edges_of_operators_and_built_ins(expression, value):
    assert shown(expression) == value


def test_a_slash_starts_a_regular_expression_only_where_it_cannot_divide():
    rules = """8 / 2 / 2 == 2 and event.tick > 0 { print("divided") next }
        /a/.Matcher("a").Matches() { print("matched") }"""
    song = midic.Song(96, 1, [midic.Track([(0, 0xC0, 5, 0)], 9)])
    assert printed(rules, song) == ["matched", "divided"]


def test_a_set_may_hold_a_bracket_without_a_warning_from_python():
    assert shown('"[" ~ /[[x]/') == "true"


def test_of_an_argument_given_twice_the_last_wins():
    assert printed('END SEQUENCE { print(option("a", 0, 7)) }', arguments=["a=1", "a=2"]) == ["2"]


@pytest.mark.parametrize(
    ("statement", "unread"),
    [("", ["a", "b"]), ('x = option("a", 0, 0)', ["b"]), ("x = arguments", [])],
)
def test_a_named_argument_that_nothing_reads_warns(write, statement, unread):
    rules, warnings = write("f.mac", f"BEGIN SEQUENCE {{ {statement} }}"), []
    midic.apply_filter(mml("c"), rules, arguments=["b=1", "5", "a=2"], on_warning=warnings.append)
    assert [each.message for each in warnings] == [
        f"no filter takes the argument '{name}'" for name in unread
    ]
