import pytest

from tests.helpers import error, mml, notes


def test_each_member_gets_an_equal_share():
    assert notes(mml("q16 {c r [eg]}2")) == [(0, 48, 320), (640, 52, 320), (640, 55, 320)]


def test_the_position_advances_by_the_exact_total():
    assert notes(mml("q16 {ccccccc} d"))[-2:] == [(408, 48, 68), (480, 50, 480)]


def test_dots_alone_apply_to_the_default_length():
    assert notes(mml("q16 l8 {cd}. e")) == [(0, 48, 180), (180, 50, 180), (360, 52, 240)]


@pytest.mark.parametrize("inside", ["l8", "{e}", "/:e:/", ";", "[cr]"])
def test_what_cannot_stand_inside(inside):
    assert "cannot stand" in error(f"{{c {inside} g}}").message


@pytest.mark.parametrize(
    ("text", "words"), [("{<}", "at least one"), ("{ce", "never closed"), ("{ce}5", "length 5")]
)
def test_errors(text, words):
    assert words in error(text).message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{c < c}", [(0, 48, 240), (240, 60, 240)]),
        ("{c&c d}", [(0, 48, 320), (320, 50, 160)]),
        ("{[ce]}", [(0, 48, 480), (0, 52, 480)]),
    ],
)
def test_only_notes_rests_and_chords_are_members(text, expected):
    assert notes(mml("q16 " + text)) == expected


@pytest.mark.parametrize("before", ["[c8 r8 e8]", "{[ce] r}"])
def test_a_tuplet_may_follow_another_bracket_at_once(before):
    assert notes(mml("q16 " + before + "{ga}"))[2:] == [(480, 55, 240), (720, 57, 240)]
