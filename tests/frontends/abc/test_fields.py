import pytest

import midic
from tests.frontends.abc.helpers import abc, metas, text_of, warnings_in
from tests.helpers import error, notes, pitches


def test_track_0_holds_the_first_title_the_copyright_key_metre_and_tempo():
    song = abc("C[M:3/4]C", "T:\nT:Air\nT:Other\n%%abc-copyright Mine\nQ:1/4=60")
    assert (song.format, song.division, song.tracks[0].end) == (1, 480, 480)
    assert song.tracks[0].events == [
        (0, 0xFF, 0x03, b"Air"),
        (0, 0xFF, 0x02, b"Mine"),
        (0, 0xFF, 0x59, b"\0\0"),
        (0, 0xFF, 0x58, bytes([4, 2, 24, 8])),
        (0, 0xFF, 0x51, (1_000_000).to_bytes(3)),
        (480, 0xFF, 0x58, bytes([3, 2, 24, 8])),
    ]


@pytest.mark.parametrize(
    ("metre", "beats", "power_of_two"),
    [("C", 4, 2), ("C|", 2, 1), ("C |", 2, 1), ("(2+3)/8", 5, 3), ("255/256", 255, 8)],
)
def test_time_signatures(metre, beats, power_of_two):
    assert metas(abc("C", f"M:{metre}"), 0x58) == [(0, bytes([beats, power_of_two, 24, 8]))]


@pytest.mark.parametrize("metre", ["none", "4/3", "256/4"])
def test_a_metre_that_midi_cannot_hold_writes_no_signature(metre):
    assert metas(abc("C", f"M:{metre}"), 0x58) == []


@pytest.mark.parametrize(
    ("header", "ticks"),
    [
        *[("M:2/4", 120), ("M:11/16", 120), ("M:3/4", 240), ("M:C|", 240)],
        *[("M:2/4\nL:1/4", 480), ("L:1", 1920), ("L:3/8", 720)],
    ],
)
def test_the_unit_is_a_sixteenth_only_in_a_metre_under_three_quarters(header, ticks):
    assert notes(midic.loads(f"X:1\n{header}\nK:C\nC", "abc")) == [(0, 60, ticks)]


@pytest.mark.parametrize(
    ("field", "message", "help"),
    [
        ("L:1/0", "'1/0' is not a note length", "for example L:1/8"),
        ("L:0/4", "'0/4' is not a note length", "for example L:1/8"),
        ("K:J", "'J' is not a key", "for example K:G, K:Bb or K:Ador"),
    ],
)
def test_an_unreadable_field_gets_an_example(field, message, help):
    found = error(text_of(f"{field}\nC"), "abc")
    assert (found.line, found.message, found.help) == (5, message, help)


@pytest.mark.parametrize(("tempo", "microseconds"), [("1/4=4", 15_000_000), ("100/1=150000", 1)])
def test_the_slowest_and_fastest_tempos(tempo, microseconds):
    assert metas(abc("C", f"Q:{tempo}"), 0x51) == [(0, microseconds.to_bytes(3))]


@pytest.mark.parametrize("tempo", ["1/4=0", "1/4=3", "100/1=150001"])
def test_a_tempo_that_midi_cannot_hold_is_ignored(tempo):
    assert warnings_in("C", f"Q:{tempo}") == [(4, 1, f"'{tempo}' is not a tempo; ignored")]


@pytest.mark.parametrize(("key", "signature"), [("C#", b"\x07\0"), ("Abm", b"\xf9\1")])
def test_a_key_may_have_seven_accidentals(key, signature):
    assert metas(abc(f"K:{key}\nC"), 0x59) == [(0, signature)]


def test_transpose_in_the_headers_key_acts_as_the_directive():
    song = midic.loads("X:1\nK:C transpose=2\nC [I:MIDI transpose 1]C", "abc")
    assert pitches(song) == [62, 61]


def test_an_escape_may_give_a_characters_number():
    assert metas(abc("C", "T:Caf\\u00e9"), 3) == [(0, "Café".encode())]
