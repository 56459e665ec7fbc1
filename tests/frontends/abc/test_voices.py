import pytest

from tests.frontends.abc.helpers import abc, metas, warnings_in
from tests.helpers import notes, quietly

MELODIC_CHANNELS = [*range(9), *range(10, 16)]


def voices(*music):
    return "\n".join(f"V:{number}\n{each}" for number, each in enumerate(music, 1))


def channels(body):
    return [note.channel for note in quietly(abc, body).notes()]


def test_a_voice_is_a_track_with_its_name_and_its_directives():
    directives = ["channel 3", "control 7 99", "program 5", "program 16 6"]
    first = "V:a name=Top octave=1\nC\n" + "".join(f"%%MIDI {each}\n" for each in directives)
    assert abc(first + "D").tracks[1].events == [
        *[(0, 0xFF, 3, b"Top"), (0, 0x90, 72, 90), (480, 0x80, 72, 0)],
        *[(480, 0xB2, 7, 99), (480, 0xC2, 5, 0), (480, 0xCF, 6, 0)],
        *[(480, 0x92, 74, 65), (960, 0x82, 74, 0)],
    ]


def test_channels_skip_the_drums_and_start_again_when_they_run_out():
    assert warnings_in(voices(*"C" * 15)) == []
    assert warnings_in(voices(*"C" * 16)) == [
        (1, 1, "the channels have run out, so some voices share one")
    ]
    assert channels(voices(*"C" * 16)) == [*MELODIC_CHANNELS, 0]


def test_a_channel_that_is_named_is_given_to_no_other_voice():
    assert channels(voices("C", "[I:MIDI channel 1]D", "E")) == [1, 0, 2]


@pytest.mark.parametrize(
    "music",
    [
        ["[I:MIDI channel 1]z2D2", "[I:MIDI channel 1]D2"],
        ["z2D2", *"z" * 14, "D2"],
        [f"[I:MIDI drum {pattern} 62][I:MIDI drumon]Z" for pattern in ("zd", "dz")],
    ],
    ids=["named", "run out", "drums"],
)
def test_a_note_ends_a_tick_early_where_it_would_swallow_that_of_another_voice(music):
    assert notes(quietly(abc, voices(*music))) == [(0, 62, 959), (960, 62, 960)]


def test_only_the_first_voice_gives_key_and_metre_but_any_the_tempo():
    song = abc(voices("C2", "E[K:G][M:3/4][Q:1/4=60]E"))
    ticks = [[tick for tick, _ in metas(song, kind)] for kind in (0x59, 0x58, 0x51)]
    assert ticks == [[0], [0], [0, 480]]


@pytest.mark.parametrize(("other_voice", "length"), [("", 960), ("z", 480)])
def test_a_fermata_lengthens_its_note_if_no_other_voice_has_music(other_voice, length):
    assert notes(abc(voices("HC", other_voice))) == [(0, 60, length)]


@pytest.mark.parametrize(
    ("body", "tracks"),
    [
        ("L:1/8\nV:a\nC", [1]),
        ("L:1/8\nV:a\nV:b\nC", [2]),
        ("C\nV:a\nD", [1, 2]),
        ("C\nV:1\nD", [1, 1]),
    ],
)
def test_what_comes_before_any_voice_makes_one_only_if_it_has_music(body, tracks):
    assert [note.track for note in abc(body).notes()] == tracks


@pytest.mark.parametrize(
    ("header", "body"),
    [
        ("%%MIDI voice a instrument=41", "L:1/4\nV:a\nC"),
        ("%%MIDI voice 1 instrument=41", "L:1/4\nV:1\nC"),
        ("", "V:a\nV:b\n%%MIDI voice a instrument=41\nV:a\nC"),
        ("%%MIDI program 40", "L:1/4\nV:a\nC"),
    ],
)
def test_a_voice_gets_its_program_once(header, body):
    assert abc(body, header).tracks[1].events == [
        (0, 0xC0, 40, 0),
        (0, 0x90, 60, 90),
        (480, 0x80, 60, 0),
    ]
