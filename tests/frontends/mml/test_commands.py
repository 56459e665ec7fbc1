import pytest

import midic
from tests.helpers import error, mml, others, pitches, with_warnings


def controls(text):
    return [(number, value) for _, _, number, value in others(mml(text))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@bs129 @vl90 @x80 @rv40 @cs20", [(0, 1), (32, 1), (7, 90), (11, 80), (91, 40), (93, 20)]),
        ("@p70 @p-64 @p+64 @p+0", [(10, 70), (10, 0), (10, 127), (10, 64)]),
        ("p x @cc 1, 64", [(64, 127), (64, 0), (1, 64)]),
        ("@ps12", [(101, 0), (100, 0), (6, 12), (101, 127), (100, 127)]),
    ],
)
def test_controllers(text, expected):
    assert controls(text) == expected


@pytest.mark.parametrize(
    ("cents", "high", "low", "coarse"),
    [(50, 96, 0, 64), (-150, 32, 0, 63), (-1, 63, 47, 64), (99, 127, 46, 64), (100, 64, 0, 65)],
)
def test_detune(cents, high, low, coarse):
    assert controls(f"@d{cents}") == [
        (101, 0), (100, 1), (6, high), (38, low), (101, 0), (100, 2), (6, coarse),
        (101, 127), (100, 127),
    ]  # fmt: skip


def test_program_and_bend():
    assert others(mml("@ch3 @sy'x' @pc41 pb-64 @pb+8191")) == [
        (0, 0xC2, 40, 0),
        (0, 0xE2, 0, 0),
        (0, 0xE2, 127, 127),
    ]


def test_tempo_and_metre():
    assert others(mml("t120.5 bt6/8 r bt 3,4")) == [
        (0, 0xFF, 0x51, (497925).to_bytes(3)),
        (0, 0xFF, 0x58, bytes([6, 3, 24, 8])),
        (480, 0xFF, 0x58, bytes([3, 2, 24, 8])),
    ]


def test_letters_that_only_look_like_a_command():
    assert pitches(mml("abt90 pb")) == [57, 59, 59]


def test_like_warnings_are_merged():
    song, [tempo, program] = with_warnings(midic.loads, "t20 t400 @pc0", "mml")
    assert "tempo 20 is outside" in tempo
    assert "(2 times)" in tempo
    assert "@pc0 is taken as @pc1" in program
    assert others(song)[-1] == (0, 0xC0, 0, 0)


def test_strict_makes_a_warning_an_error():
    assert error("@pc0", strict=True).severity == "error"


@pytest.mark.parametrize(
    "text",
    ["t3", "t1000.1", "@ch0", "@ch17", "@pc129", "@bs16384", "@p+65", "pb64", "@ps25", "@d2401",
     "@q193", "q17", "v16", "@cc128,0", "@cc0,128", "bt0,4", "#timebase 47"],
)  # fmt: skip
def test_ranges(text):
    assert "out of range" in error(text).message


@pytest.mark.parametrize(
    ("text", "words"),
    [("bt3,5", "power of two"), ("o", "takes one"), ("@cc1", "two numbers"), ("v1.5", "whole")],
)
def test_malformed(text, words):
    assert words in error(text).message


@pytest.mark.parametrize(
    ("text", "events"),
    [
        ("#key 'Eb minor'", [(0, 0xFF, 0x59, b"\xfa\1")]),
        ("#key 'D'", [(0, 0xFF, 0x59, b"\2\0")]),
        ("#sysex 'F0 7E 7F 09 01 F7'", [(0, 0xF0, 0, bytes.fromhex("7e7f0901f7"))]),
        ("#port 1", [(0, 0xFF, 0x21, b"\1")]),
        ("@cp64 @pp60,3", [(0, 0xD0, 64, 0), (0, 0xA0, 60, 3)]),
        ("@pp0,0 @pp127,127", [(0, 0xA0, 0, 0), (0, 0xA0, 127, 127)]),
        ("@cc0,0 @cc127,127", [(0, 0xB0, 0, 0), (0, 0xB0, 127, 127)]),
        ("@ramp0,0,1,2", [(0, 0xB0, 0, 0), (960, 0xB0, 0, 1)]),
        ("@ramp127,127,127,2", [(0, 0xB0, 127, 127)]),
        ("@ramp11,9,6,4", [(tick, 0xB0, 11, 9 - n) for n, tick in enumerate([0, 160, 320, 480])]),
    ],
)
def test_keys_sysex_ports_pressure_and_ramps(text, events):
    song = mml(f"{text}\nc1")
    assert (others(song), song.notes()[0].start) == (events, 0)
