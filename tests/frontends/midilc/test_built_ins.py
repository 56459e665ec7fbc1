import pytest

import midic
from midic.ir.instruments import INSTRUMENTS
from tests.frontends.midilc.helpers import error, pitches, run
from tests.helpers import others, with_warnings
from tests.playback.hostile import hear


def test_each_play_is_a_track_from_time_0():
    song = run("setTempo(60); play(C); set_tempo(90); play(R + D);")
    assert (song.division, song.notes()) == (
        480,
        [(0, 480, 0, 60, 90, 1), (480, 480, 0, 62, 90, 2)],
    )
    assert song.tracks[0].events == [(0, 0xFF, 0x51, (666666).to_bytes(3))]


def test_instruments_take_the_next_unused_channel():
    song = run(
        'play(C); setInstrument("cELLO"); play(C); setInstrument("73"); play(C);'
        " set_instrument(42); play(C);"
    )
    assert [note.channel for note in song.notes()] == [0, 1, 2, 1]
    assert others(song) == [(0, 0xC1, 42, 0), (0, 0xC2, 73, 0)]


def test_channel_10_is_skipped_and_channels_run_out():
    program = "for (Number i; i < %d; i = i + 1) { setInstrument(i); play(C); }"
    assert [note.channel for note in run(program % 15).notes()] == [*range(9), *range(10, 16)]
    assert "no channel is left" in error(program % 16).message


@pytest.mark.parametrize(
    ("name", "program"),
    [
        ("Piano", 0),
        ("Acoustic Guitar (nylon)", 24),
        ("violin", 40),
        ("Trumpet", 56),
        ("Gunshot", 127),
    ],
)
def test_general_midi_names(name, program):
    assert others(run(f'setInstrument("{name}"); play(C);')) == [(0, 0xC0, program, 0)]


def test_every_program_has_a_name_of_its_own():
    assert len(set(INSTRUMENTS)) == 128


def test_an_unknown_instrument_gets_a_suggestion():
    assert error('setInstrument("Chello");').help == "did you mean 'Cello'?"


def test_rand_follows_the_seed():
    program = "for (Number i; i < 60; i = i + 1) play(rand(3));"
    assert set(pitches(program)) == {0, 1, 2}
    assert pitches(program) == pitches(program, seed=0) != pitches(program, seed=1)


def test_playing_nothing_warns():
    assert "plays nothing" in with_warnings(midic.loads, "Void main() { }", "midilc")[1][0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("play(G9 .+ 1);", "pitch 128"),
        ("play(C0 .- 13);", "pitch -1"),
        ("Sequence s = C + D; s.beginning = -1; play(s);", "negative"),
        ("play(C.duration = -1);", "negative"),
        ("setTempo(0);", "tempo 0"),
        ("setInstrument(128);", "instrument 128"),
        ("rand(0);", "at least 1"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message


def test_a_track_is_in_order_with_each_off_before_the_next_on():
    song = run(
        "play(R); setInstrument(5); Sequence s; s.current = 4; s = s + G9; s.current = 0;"
        " s = s + G9; s.current = 0; play(s + Ch);"
    )
    assert (song.format, song.tracks[2].events) == (
        1,
        [
            (0, 0xC1, 5, 0),
            (0, 0x91, 127, 90),
            (0, 0x91, 60, 90),
            (480, 0x81, 127, 0),
            (480, 0x91, 127, 90),
            (960, 0x81, 60, 0),
            (960, 0x81, 127, 0),
        ],
    )


def test_a_note_may_have_no_length():
    assert run("play(C.duration = 0);").tracks[1].events == [(0, 0x90, 60, 90), (0, 0x80, 60, 0)]


@pytest.mark.parametrize(
    ("program", "heard"),
    [
        ("play(R + C); play(C);", [(0, 479), (480, 960)]),
        (
            "Sequence s; s.current = 4; s = s + C; s.current = 4; play(s + (C.duration = 0));",
            [(480, 960)],
        ),
    ],
)
def test_no_note_swallows_another_on_its_key(program, heard):
    assert sorted((note.start, note.stop) for note in hear(run(program)).notes) == heard


def test_the_slowest_tempo():
    assert others(run("setTempo(4); play(C);")) == [(0, 0xFF, 0x51, (15_000_000).to_bytes(3))]


def test_an_instrument_that_only_rests_plays_nothing():
    warnings = []
    run("setInstrument(1); play(R);", on_warning=warnings.append)
    assert [each.message for each in warnings] == ["the program plays nothing"]


@pytest.mark.parametrize(
    ("beginning", "duration", "words"), [(-2, 0, "starts at -2"), (0, -3, "lasts -3")]
)
def test_negative_time_is_named(beginning, duration, words):
    found = error(f"Sequence s; s.beginning = {beginning}; play(s + (C.duration = {duration}));")
    assert found.message == f"a played chord {words} sixteenths; time cannot be negative"
