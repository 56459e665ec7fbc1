"""Dynamics, slopes, swing and loop marks. A quarter note has 480 ticks."""

import random

import pytest

from tests.helpers import error, mml, notes, others, velocities


def tempos(text):
    return [(e[0], int.from_bytes(e[3])) for e in mml(text).tracks[0].events if e[2] == 0x51]


def at(*pairs):
    return [(tick, int(60_000_000 // bpm)) for tick, bpm in pairs]


def test_dynamics():
    text = " ".join(f"!{word} c" for word in ["ppp", "pp", "p", "mp", "MF", "f", "ff", "fff"])
    assert velocities(mml(text)) == [16, 33, 49, 64, 80, 96, 112, 126]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@cresc100,1 c c c c c c", [60, 70, 80, 90, 100, 100]),
        ("@dim50,2. c c c c", [60, 56, 53, 50]),
        ("@cresc100,1 c c !pp c c", [60, 70, 33, 33]),
        ("@cresc100,1 c c (5 c c", [60, 70, 85, 85]),
        ("@cresc100,1 c c @dim40,2 c c c", [60, 70, 80, 60, 40]),
        ("@cresc100,1 c c; @ch2 r2 c c", [60, 70, 80, 80]),
        ("@cresc100,1 [c r e] r2 c", [60, 70, 100]),
        ("/:2 @cresc100,2 c c @v60 :/", [60, 80, 60, 80]),
    ],
)
def test_velocity_goes_in_a_line(text, expected):
    assert velocities(mml(f"@v60 {text}")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@rit80,4 c", at((120, 110), (240, 100), (360, 90), (480, 80))),
        ("r @accel120,8 c; t90", at((0, 90), (600, 105), (720, 120))),
        ("@rit60,8 t80 c", at((0, 80), (120, 70), (240, 60))),
        ("@rit80,4 c8 t60 c", at((120, 110), (240, 60))),
        ("@rit80,4 c8 @accel120,8 c", at((120, 110), (240, 100), (360, 110), (480, 120))),
        ("@rit60,64 c", at((30, 60))),
        ("@rit60,%250 c", at((125, 90), (250, 60))),
        ("@rit80,8 c; @ch2 @rit80,8 c", at((120, 100), (240, 80))),
    ],
)
def test_the_tempo_goes_in_a_line_from_the_one_in_force(text, expected):
    assert tempos(text) == expected


def test_the_steps_of_a_slope_are_not_rounded():
    assert tempos("t90 @rit89,8 c") == at((0, 90), (120, 89.5), (240, 89))


def test_the_steps_of_a_slope_count_toward_the_limit():
    assert "limit" in error("/:9999 @rit60,1*9999 :/ c").message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#swing 75\nl8 c d e4", [(0, 360), (360, 120), (480, 480)]),
        ("#swing 75\nl16 c d e f", [(0, 180), (180, 180), (360, 60), (420, 60)]),
        ("#swing 60,16\nl16 c d e8", [(0, 144), (144, 96), (240, 240)]),
        ("#swing 75\n{fga}4", [(0, 160), (160, 160), (320, 160)]),
        ("#swing 75\nc8 {def}8", [(0, 360), (360, 40), (400, 40), (440, 40)]),
        ("#swing 75\nr8 c8&c8 d8&8", [(360, 480), (840, 480)]),
        ("#swing 75\nq8 c8 d8", [(0, 180), (360, 60)]),
        ("#swing 75\nc8\n#swing 50\nr8 d8 e8", [(0, 360), (480, 240), (720, 240)]),
        (
            "#swing 75\nl8 c d e f g; bt3,8",
            [(0, 360), (360, 120), (480, 240), (720, 360), (1080, 120)],
        ),
    ],
)
def test_swing_bends_each_pair_from_the_bar_line(text, expected):
    assert [(start, length) for start, _, length in notes(mml(f"q16\n{text}"))] == expected


def test_whatever_stands_at_a_swung_place_moves_with_it():
    events = others(mml("#swing 75\nr8 @pc2 t90\n#marker 'M'\n#lyric 'la'\nc8 |", ignore=["all"]))
    assert [event[0] for event in events] == [360] * 4


@pytest.mark.parametrize("seed", range(20))
def test_swing_never_changes_the_order_of_notes_or_lets_them_overlap(seed):
    chance = random.Random(seed)
    lengths = chance.choices(["8", "8", "16", "12", "24", "4", "48", "8."], k=40)
    played = notes(
        mml(f"q16\n#swing {chance.randint(51, 75)}\n" + " ".join(f"c{n}" for n in lengths))
    )
    assert len(played) == 40
    assert [start + length for start, _, length in played[:-1]] == [n[0] for n in played[1:]]


def test_loop_marks():
    assert others(mml("c1\n#loop\nd1\n#loop end")) == [
        (1920, 0xFF, 6, b"loopStart"),
        (3840, 0xFF, 6, b"loopEnd"),
    ]


@pytest.mark.parametrize("mark", ["#loop", "#loop end"])
def test_a_loop_mark_is_given_once(mark):
    assert error(f"c\n{mark}\nc\n{mark}").message == f"{mark} can be given only once"
