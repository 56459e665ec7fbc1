import pytest

from tests.helpers import error, mml, notes, pitches, velocities


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c d e f g a b < c", [48, 50, 52, 53, 55, 57, 59, 60]),
        ("c+ c# c++ c## d- d-- b+ c-", [49, 49, 50, 50, 49, 48, 60, 47]),
        ("o-2 c o8 g @O 4 C > > c", [0, 127, 72, 48]),
        ("#octave reverse\n> c\n#OCTAVE Reverse\n> c", [60, 48]),
        ("ns2 c ns-2 c @ns3 c @ns-1 c", [50, 46, 49, 48]),
        ("ns2 < c > > c", [62, 38]),
        ("o-1 > c o7 < c", [0, 120]),
        ("d. b-.", [50, 58]),
    ],
)
def test_pitch(text, expected):
    assert pitches(mml(text)) == expected


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("c", 480),
        ("c1", 1920),
        ("c4..", 840),
        ("c384", 5),
        ("c384.", 7),
        ("c%100", 100),
        ("l 16 c.", 180),
        ("l8. c", 360),
        ("l8 l. c", 360),
        ("l8. c.", 540),
        ("l8\n#timebase 96\nc", 48),
        ("#timebase 100\nc24", 16),
    ],
)
def test_length(text, length):
    assert notes(mml("q16\n" + text)) == [(0, 48, length)]


@pytest.mark.parametrize(
    ("text", "gate"),
    [("c", 450), ("q1 c16", 7), ("q0 c", 0), ("q16 @q2 c", 475), ("q1 @q192 c", 0)],
)
def test_gate(text, gate):
    assert notes(mml(text)) == [(0, 48, gate)]


@pytest.mark.parametrize(
    ("text", "gates"),
    [
        ("c @q2 c", [450, 445]),
        ("q16 c c @q96 c c @q0 c", [480, 480, 240, 240, 480]),
        ("[ce] @q2 [ce]", [450, 450, 445, 445]),
        ("c c q8 c c", [450, 450, 240, 240]),
    ],
)
def test_a_change_of_gate_after_a_note_holds_for_later_notes_of_the_same_length(text, gates):
    assert [length for _, _, length in notes(mml(text))] == gates


def test_a_dot_lengthens_a_rest_of_the_default_length():
    assert notes(mml("r. c")) == [(720, 48, 450)]


def test_velocity_steps_by_8_or_by_1():
    assert velocities(mml("c ( c v10 (2 c @v100 )5 c ( c v1 ) c")) == [100, 108, 103, 95, 96, 7]
    assert velocities(mml("#velocity reverse\nv10 ( c )2 c")) == [79, 95]


def test_a_silent_note_takes_its_time():
    assert notes(mml("@v0 c @v1 d")) == [(480, 50, 450)]


def test_order_within_a_tick():
    assert mml("q16 c p q0 c d").tracks[1].events == [
        (0, 0x90, 48, 100),
        (480, 0x80, 48, 0),
        (480, 0xB0, 64, 127),
        (480, 0x90, 48, 100),
        (480, 0x80, 48, 0),
        (960, 0x90, 50, 100),
        (960, 0x80, 50, 0),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("c5", "note length 5 does not divide 384"),
        ("c4+", "is not a length"),
        ("r+", "is not a length"),
        ("l0", "note length 0"),
        ("o8 g+", "pitch 128"),
        ("o-2 c-", "pitch -1"),
        ("o8 <", "octave 9"),
        ("o-2 >", "octave -3 is out of range (-2 to 8)"),
        ("@v0 )", "velocity -1 is out of range (0 to 127)"),
        ("ns-64 @ns-1", "note shift -65 is out of range (-64 to 64)"),
        ("@v127 (", "velocity 128"),
        ("ns64 @ns1", "note shift 65"),
        ("c 4", "belongs to no note"),
        ("c" + "9" * 5000, "more than 18 digits"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message
