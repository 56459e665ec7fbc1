"""Keys, sums of lengths, and what is played by name. A quarter note has 480 ticks."""

import pytest

from tests.frontends.places import placed_errors, silences
from tests.helpers import error, mml, notes, others, pitches


@pytest.mark.parametrize(
    ("key", "scale", "signature"),
    [
        ("D minor", [48, 50, 52, 53, 55, 57, 58], b"\xff\x01"),
        ("E dorian", [49, 50, 52, 54, 55, 57, 59], b"\x02\x00"),
        ("Gmix", [48, 50, 52, 53, 55, 57, 59], b"\x00\x00"),
        ("Cb", [47, 49, 51, 52, 54, 56, 58], b"\xf9\x00"),
    ],
)
def test_letters_follow_the_scale(key, scale, signature):
    song = mml(f"#scale '{key}'\nc d e f g a b")
    assert pitches(song) == scale
    assert others(song) == [(0, 0xFF, 0x59, signature)]


def test_a_written_accidental_is_absolute_and_lasts_for_its_note():
    assert pitches(mml("#scale 'F'\nb= b b+ b- b+- n59")) == [59, 58, 60, 58, 59, 59]


def test_drums_follow_no_scale():
    assert pitches(mml("#scale 'D'\n@ch10 o1 c f")) == [36, 41]


def test_one_signature_is_written_once_at_a_tick():
    text = "#key 'D'\n#scale 'D'\nc;\n#scale 'D'\nc\n#scale 'D'"
    assert [event[0] for event in others(mml(text))] == [0, 480]


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("c4^8", [720]),
        ("l8 c^16 c*3 c.*2^%7", [360, 720, 727]),
        ("c1^2.*2", [4800]),
        ("l4^16 c l*2 c", [600, 1200]),
        ("c4&8&16 d", [840, 480]),
        ("[ce]&8^8", [960, 960]),
        ("[c4 e]2 g", [480, 960, 480]),
        ("l8 [ce]^8 g", [480, 480, 240]),
        ("{c4 d8}4 e", [320, 160, 480]),
        ("l8 {c d4 r}2 e", [240, 480, 240]),
        ("{[ce]2 g}2.", [960, 960, 480]),
        ("{c8&8 d8}4.", [480, 240]),
        ("{cde}4^8", [240, 240, 240]),
        ("n60 n62,8. 'C5'2", [480, 360, 960, 960]),
    ],
)
def test_lengths(text, lengths):
    assert [length for _, _, length in notes(mml(f"q16 {text}"))] == lengths


@pytest.mark.parametrize(
    ("text", "start"), [("r1*8", 15360), ("[r c]2", 1920), ("{c8 d4 e2}4", 480), ("r&8", 720)]
)
def test_the_position_advances_by_the_whole_length(text, start):
    assert notes(mml(f"{text} g"))[-1][:2] == (start, 55)


def test_a_ramp_takes_a_sum():
    assert [event[0] for event in others(mml("@ramp11,0,2,4^4 r2"))] == [0, 480, 960]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("'Am7'", [57, 60, 64, 67]),
        ("o3 'C/G'", [55, 60, 64, 67]),
        ("'C/C'", [36, 48, 52, 55]),
        ("'A7/C#'", [49, 57, 61, 64, 67]),
        ("#scale 'D'\nns2 'Cb5'", [49, 56]),
        ("'C5'&'C'", [48, 55, 52]),
        ("ns1 o5 n60", [61]),
        ("ns5 @ch10 ['kick' 'Closed hihat'] 'OPEN-HAT' 'low mid tom'", [36, 42, 46, 47]),
    ],
)
def test_names_and_numbers(text, expected):
    assert pitches(mml(text)) == expected


def test_a_chord_symbol_takes_one_syllable():
    sung = others(mml("#lyric 'a b'\n'C' 'G7'"))
    assert [(event[0], event[3]) for event in sung] == [(0, b"a "), (480, b"b ")]


def test_an_instrument_by_name():
    assert others(mml("@pc 'violin' c")) == [(0, 0xC0, 40, 0)]


def test_a_short_tie_is_known_to_the_source_map():
    assert silences("c4&8 r*2", "mml") == [("&8", 480, 240, 0, True), ("r*2", 720, 960, 0, False)]


@pytest.mark.parametrize(
    ("text", "marked", "help"),
    [
        ("@ch10 'snair'", "'snair'", "'snare'"),
        ("@ch10 'Am'", "'Am'", "on channel 10 a name is a drum"),
        ("'kick'8", "'kick'8", "@ch10"),
        ("'Cmja7'", "'Cmja7'", "'Cmaj7'"),
        ("'Flute'", "'Flute'", "@pc'Flute'"),
        ("@pc'Violn'", "@pc'Violn'", "'Violin'"),
        ("#part 'A' 'drums'", "#part 'A' 'drums'", "no quotes"),
        ("#part Lead", "#part Lead", "#part 'Lead'"),
        ("#part 'A' Flute", "#part 'A' Flute", "write 'Flute'"),
        ("'am7'", "'am7'", "'Am7'"),
        ("'C7b9'", "'C7b9'", "the types are"),
        ("@cresc!f,1 c", "@cresc!f,1", "@cresc110,1*2"),
        ("#swing 66%", "#swing 66%", "#swing 66,"),
        ("#swing 80", "#swing 80", "50 is straight"),
        ("#scale 'G# major'", "#scale 'G# major'", "'Ab major'"),
        ("#scale 'D miner'\n#scale 'D mnor'", "#scale 'D mnor'", "'minor'"),
        ("#swing 66,4", "#swing 66,4", "#swing 60,16"),
        ("c4^", "c4^", "c4^8"),
        ("c4*", "c4*", "r1*8"),
        ("c4 *2", "*2", "no spaces"),
        ("!pc", "!pc", "a space before the next note"),
        ("@cresc110", "@cresc110", "@cresc110,1*2"),
        ("@rit", "@rit", "@rit72,1*2"),
        ("&8", "&8", "c4&8"),
        ("[c &8]", "&8", "after the ']'"),
        ("c%268435455*2", "c%268435455*2", "268,435,455 ticks"),
        ("c\n#loop\n#loop end", "#loop end", "in one part"),
    ],
)
def test_a_mistake_has_its_place_and_a_help(text, marked, help):
    assert [found for _, _, found, _ in placed_errors(text)] == [marked]
    assert help in error(text).help


@pytest.mark.parametrize("text", ["r1*0", "r1*10000", "n128", "#swing 76", "@dim128,1", "@rit3,1"])
def test_a_number_out_of_range(text):
    assert "out of range" in error(text).message
