import pytest

from tests.helpers import error, mml, pitches

C, D, E, F = 48, 50, 52, 53


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("/: cd :/", [C, D, C, D]),
        ("/:3 c / d :/", [C, D, C, D, C]),
        ("/:1 c / d :/", [C]),
        ("/:0 c :/ d", [D]),
        ("/: c /: d / e :/ / f :/", [C, D, E, D, F, C, D, E, D]),
        ("/:3 c < :/", [48, 60, 72]),
        ("/:c://:d:/", [C, C, D, D]),
    ],
)
def test_repeat(text, expected):
    assert pitches(mml(text)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("/: c", "never closed"),
        ("c / d", "outside any repeat"),
        ("c :/", "closes no repeat"),
        ("/: c / d / e :/", "only one"),
        ("/:\n#marker 'a'\n:/", "inside a repeat"),
        ("/:50 < :/", "octave 9"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message


def test_an_error_in_a_later_round_is_placed_at_its_own_token():
    found = error("o7 /:3 c < d :/ >>> e")
    assert (found.column, found.message) == (10, "octave 9 is out of range (-2 to 8)")
