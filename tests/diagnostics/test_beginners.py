"""What beginners type gets help, and what cannot be meant gets a warning."""

import pytest

import midic
from tests.helpers import error, mml, velocities, with_warnings


@pytest.mark.parametrize(
    ("format", "text", "help"),
    [
        ("mml", "# my first song\nc", "a comment starts with //"),
        ("mml", "#my song\nc", "a comment starts with //"),
        ("mml", "v100 c", "@v100"),
        ("mml", "#tempo 90\nc", "write t90"),
        ("mml", "c4 ^8", "c4^8"),
        ("midilc", 'setInstrument("Guitar");', "'Acoustic Guitar (nylon)'"),
        ("midilc", 'setInstrument("Drum kit");', "channel 10"),
        ("json", '{"meta": {"ppq": 0192}}', "write 192"),
    ],
)
def test_one_error_with_help(format, text, help):
    assert help in error(text, format).help


def test_a_fraction_for_quantize(cli):
    done = cli("a.mml", "--quantize", "1/16")
    assert (done.status, "write --quantize 16" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "text"), [("a.mml", "t90 @pc5 r @v0 c"), ("a.madi", "$MADI\n$TRACK")]
)
def test_a_song_that_plays_nothing(cli, write, name, text):
    assert "warning: the song plays nothing" in cli(write(name, text)).err


def test_a_signed_velocity():
    song, [warning] = with_warnings(mml, "@v+5 c")
    assert velocities(song) == [5]
    assert "write (5" in warning


@pytest.mark.parametrize(
    ("rules", "warns"),
    [
        ('event.type == "NOTE_ON" { next; }', "without quotes: NOTE_ON"),
        ("event.mpc == DAMPER_PEDAL and event.value == 127 { next; }", "event.amount"),
        ("event.mpc == 64 { if event.value != 0 { next; } }", "always holds"),
        ('def f() { result = event.pitch == "C4"; }', "never holds"),
        ("event.mpc == 7 and event.value == 127 { next; }", None),
        ("event.mpc == 64 or event.value == 127 { next; }", None),
        ("event.mpc == 64 and event.value == true { next; }", None),
    ],
)
def test_a_condition_that_cannot_hold(write, rules, warns):
    _, warnings = with_warnings(midic.apply_filter, mml("c"), write("a.mac", rules))
    assert [warns in warning for warning in warnings] == ([True] if warns else [])
