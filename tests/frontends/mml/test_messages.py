import pytest

from tests.frontends.places import placed_errors
from tests.helpers import error

RAMP = "'@ramp' takes a controller, its first and last value, and a length"
UNCLOSED = "this string is not closed on its line"
LENGTHS = "use one of 1 2 3 4 6 8 12 16 24 32 48 64 96 128 192 384, or %ticks"


@pytest.mark.parametrize(
    ("token", "message"),
    [
        ("@ramp11,100,1", RAMP),
        ("@ramp11,100,20.,1", RAMP),
        ("@ramp128,0,1,1", "controller 128 is out of range (0 to 127)"),
        ("@ramp1,0,128,1", "controller value 128 is out of range (0 to 127)"),
        ("@pp128,0", "pitch 128 is out of range (0 to 127)"),
        ("@pp0,128", "pressure 128 is out of range (0 to 127)"),
        ("@p-65", "pan from centre -65 is out of range (-64 to 64)"),
        ("#port 256", "port 256 is out of range (0 to 255)"),
        ("#key 'C mjor'", "'C mjor' is not a key"),
        ("mfc", "'mf' is from another dialect of MML"),
        ("'ab'", "unknown chord 'ab'"),
        ("''", "unknown chord ''"),
        ("'ab", UNCLOSED),
        ("'", UNCLOSED),
    ],
)
def test_a_faulty_token_is_marked_whole(token, message):
    assert placed_errors(f"c\n{token}\nd") == [(2, 1, token, message)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c o8 a d", (1, 6, "a", "pitch 129 is out of range (0 to 127)")),
        ("c /* d", (1, 3, "/*", "this comment is never closed")),
        ("[c } e]", (1, 4, "}", "'}' closes no tuplet")),
        ("o7 /: <", (1, 4, "/:", "this repeat is never closed")),
    ],
)
def test_one_mistake_is_one_error_at_its_place(text, expected):
    assert placed_errors(text) == [expected]


def test_a_repeat_with_a_faulty_number_still_opens():
    number = "9" * 19
    assert placed_errors(f"o6 /:{number} < :/") == [
        (1, 4, f"/:{number}", f"the number '{number}' has more than 18 digits")
    ]


@pytest.mark.parametrize(
    ("text", "help"),
    [
        ("c0", LENGTHS),
        ("c63", f"{LENGTHS}; for a game score, pass --from mabi"),
        ("c65", LENGTHS),
        ("o", "for example o4"),
        (
            "@pc",
            "for example @pc25 or @pc'Violin';"
            " the numbers run from 1 to 128, and drums are on @ch10",
        ),
        ("#key 'C mjor'", "did you mean 'major'?"),
        ("#key 'H'", "for example #key 'Eb minor'"),
        ("#tempo 90", "the tempo is a command: write t90"),
    ],
)
def test_the_help_says_what_to_write(text, help):
    assert error(text).help == help
