import pytest

from tests.helpers import error, mml, notes, pitches


def test_the_longest_note_advances_the_position():
    assert notes(mml("q16 [c8e2g] d")) == [(0, 48, 240), (0, 52, 960), (0, 55, 480), (960, 50, 480)]


def test_a_rest_delays_the_notes_after_it():
    assert notes(mml("q16 [c r8 e] d")) == [(0, 48, 480), (240, 52, 480), (720, 50, 480)]


def test_an_octave_change_lasts_beyond_the_chord():
    assert pitches(mml("[c<c] d")) == [48, 60, 62]


@pytest.mark.parametrize("inside", ["[e]", "{e}", "/:e:/", "&", "l8", ";", "\n#marker 'a'\n"])
def test_what_cannot_stand_inside(inside):
    assert "cannot stand inside a chord" in error(f"[c {inside} g]").message


@pytest.mark.parametrize(
    ("text", "words"), [("[]", "at least one"), ("[ce [ce]", "never closed"), ("c]", "no chord")]
)
def test_errors(text, words):
    assert words in error(text).message
