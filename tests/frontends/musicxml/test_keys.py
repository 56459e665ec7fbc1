import pytest

from tests.frontends.musicxml.helpers import attributes, metas, note, ornamented, song
from tests.helpers import pitches

C = note("C")
LOWER_STAFF = "<staff>2</staff>"


def key(fifths, more=""):
    return attributes(f"<key {more}><fifths>{fifths}</fifths></key>")


def transpose(inside, more=""):
    return attributes(f"<transpose {more}>{inside}</transpose>")


def mordent(more=""):
    """On E, so that its second note shows whether F is sharp."""
    return ornamented("<inverted-mordent/>", more=more)


@pytest.mark.parametrize(
    ("fifths", "semitones", "sharps"), [(7, 0, 7), (-7, 0, -7), (6, 2, -4), (-6, -2, 4)]
)
def test_only_a_key_past_seven_moves_by_twelve(fifths, semitones, sharps):
    part = key(fifths) + transpose(f"<chromatic>{semitones}</chromatic>") + C
    assert metas(song(part), 0x59) == [(0, bytes([sharps % 256, 0]))]


def test_the_key_is_that_of_the_first_part():
    assert metas(song(key(1) + C, key(2) + C), 0x59) == [(0, b"\1\0")]


def test_a_key_for_one_staff_holds_until_a_key_for_all():
    part = key(1, 'number="2"') + mordent() + mordent(LOWER_STAFF) + key(0) + mordent(LOWER_STAFF)
    assert pitches(song(part))[1::3] == [65, 66, 65]


def test_a_key_of_its_own_making_alters_only_the_steps_that_it_lists():
    own = "<key-step>C</key-step><key-alter>1</key-alter><key-step>F</key-step>"
    assert pitches(song(attributes(f"<key>{own}</key>") + mordent())) == [64, 65, 64]


def test_a_transposition_for_one_staff_holds_until_one_for_all():
    lower = note("C", 480, LOWER_STAFF)
    own = transpose("<chromatic>-2</chromatic>", 'number="2"')
    assert pitches(song(own + lower + transpose("<chromatic>3</chromatic>") + lower)) == [58, 63]


def test_a_double_is_an_octave_lower():
    assert sorted(pitches(song(transpose("<double/>") + C))) == [48, 60]
