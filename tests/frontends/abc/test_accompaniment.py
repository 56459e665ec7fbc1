import pytest

from tests.frontends.abc.helpers import abc
from tests.helpers import others, with_warnings


def backing(song):
    return [(n.start, n.channel, n.pitch) for n in song.notes() if n.track == 2]


@pytest.mark.parametrize(
    ("symbol", "bass", "chord"),
    [
        ("Am", 45, [57, 60, 64]),
        ("G7/B", 47, [59, 62, 65, 67]),
        ("(Bb/c)", 36, [58, 62, 65]),
        ("Dsus4 or so", 38, [50, 55, 57]),
    ],
)
def test_symbols(symbol, bass, chord):
    assert backing(abc(f'"{symbol}"C')) == [(0, 1, bass)]
    assert backing(abc(f'"{symbol}"C2'))[1:] == [(480, 2, pitch) for pitch in chord]


@pytest.mark.parametrize("text", ["Fine", "D.C.", "^slow", "f"])
def test_other_text_plays_nothing(text):
    assert len(abc(f'"{text}"C4').tracks) == 2


def test_an_unknown_type_plays_its_known_start():
    song, [warning] = with_warnings(abc, '"C7b9"C2')
    assert (song, "plays as 7" in warning) == (abc('"C7"C2'), True)


def test_a_pattern_starts_again_at_each_bar_line():
    song = abc('"C"C|C "e"C3 C', "%%MIDI gchord c2Hz\n%%MIDI chordprog 5 octave=1")
    chord = [60, 64, 67]
    assert backing(song) == [
        *[(start, 2, pitch) for start in (0, 480) for pitch in chord],
        (2400, 1, 40),
    ]
    assert others(song)[-1] == (0, 0xC2, 5, 0)


def test_drums_and_channels():
    song = abc("V:1\nC4\nV:2\n%%MIDI channel 1\nE4", "%%MIDI drum d3d 36 38 99\n%%MIDI drumon")
    assert [(n.start, n.channel, n.pitch, n.velocity) for n in song.notes()] == [
        *[(0, 1, 60, 90), (0, 9, 36, 99), (0, 0, 64, 90)],
        (1440, 9, 38, 80),
    ]


@pytest.mark.parametrize("directive", ["program 128", "droneon", "gchord q", "drum dd 36"])
def test_a_bad_directive_warns(directive):
    song, [warning] = with_warnings(abc, f"%%MIDI {directive}\nC")
    assert (song, ":5:1: warning" in warning) == (abc("C"), True)
