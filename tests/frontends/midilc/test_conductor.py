import pytest

import midic
from tests.frontends.midilc.helpers import error, run


def conducted(text):
    return run(text + " play(C);").tracks[0].events


def test_the_last_title_metre_and_key_stand_at_the_start():
    program = """setKey("A"); setMetre(4, 4); setTitle("Draft"); play(D);
        set_key("D minor"); set_metre(6, 8); set_title("Étude");"""
    assert conducted(program) == [
        (0, 0xFF, 0x03, "Étude".encode()),
        (0, 0xFF, 0x58, bytes([6, 3, 24, 8])),
        (0, 0xFF, 0x59, bytes([255, 1])),
    ]


@pytest.mark.parametrize(
    ("key", "signature"), [("A", [3, 0]), ("F#m", [3, 1]), ("E dorian", [2, 0]), ("Bb", [254, 0])]
)
def test_a_key_is_named_as_in_mml(key, signature):
    assert conducted(f'setKey("{key}");') == [(0, 0xFF, 0x59, bytes(signature))]


def test_tempos_are_in_order_and_the_last_for_each_time_counts():
    program = "setSpeed(2, 1); setTempo(50, 16); setTempo(90, 0); setTempo(60, 16); setTempo(120);"
    assert conducted(program) == [
        (0, 0xFF, 0x51, (500_000).to_bytes(3)),
        (1920, 0xFF, 0x51, (1_000_000).to_bytes(3)),
    ]


def test_a_title_in_a_guessed_encoding_warns():
    warnings = []
    midic.loads(b'setTitle("\xc9tude"); play(C);', "midilc", on_warning=warnings.append)
    assert [each.code for each in warnings] == ["guessed-encoding"]


@pytest.mark.parametrize(
    ("call", "words", "help"),
    [
        ("setMetre(0, 4)", "beat count 0", "setMetre(6, 8)"),
        ("setMetre(3, 5)", "5 is not a power of two", "setMetre(6, 8)"),
        ("setMetre(3, -4)", "-4 is not a power of two", "setMetre(6, 8)"),
        ('setKey("H")', "'H' is not a key", "Eb minor"),
        ('setKey("D dorain")', "is not a key", "did you mean 'dorian'?"),
        ("setTempo(60, -1)", "time -1 is out of range", "sixteenths"),
        ("setTempo(60, 2147483647)", "out of range (0 to 2236962)", "sixteenths"),
        ("setTempo(60, 0, 0)", "takes 2 arguments, not 3", "setTempo(bpm, at)"),
    ],
)
def test_a_wrong_setting_is_explained_at_its_line(call, words, help):
    found = error(f"\n{call};")
    assert found.line == 2
    assert words in found.message
    assert help in found.help
