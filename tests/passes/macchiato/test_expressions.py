import pytest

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
    "expression",
    ["true + 1", "1 + true", '"a" * 2', '"a" + 1', "-true", "not 1", "1 and true", "true < 1",
     '1 < "a"', "[1] + [2]", "NOTE_ON + 1", '"a" ~ "a"', "1 ~ /a/", "1 / 0", "1 \\ 0", "2 ^ -1",
     "[1][true]", '[1]["a"]', '"a".upper', "[1].items", "event.__class__", '"a".format()', "nope",
     'toNumber("1.5")', "random(0)", "/(/", "result", "print(1)", "event.tick"],
)  # fmt: skip
def test_error(expression):
    assert error(f"BEGIN TRACK {{\nx = {expression}; }}", on_print=id).line == 2


def test_random_follows_the_seed():
    rules = "true { print(random(1000000)); }"
    assert printed(rules) == printed(rules, seed=0) != printed(rules, seed=1)


def test_arguments():
    rules = """BEGIN SEQUENCE {
        print([arguments, option("a", 0, 7), option("b", 0, 7), option("c", 1, 7)]); }"""
    assert printed(rules, arguments=["a=1", "2"]) == ["[[a=1, 2], 1, 2, 7]"]
