import io
import tracemalloc

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from tests.helpers import error, notes, with_warnings
from tests.strategies import among_notes, songs, standard_messages

NOTE = "00 903c40 60 803c00"
END = "00 ff2f00"


def header(tracks=1, rest="", length=6):
    return bytes.fromhex(f"4d546864 {length:08x} 0001 {tracks:04x} 0060 {rest}")


def track(body=NOTE + END, off_by=0):
    data = bytes.fromhex(body)
    return b"MTrk" + (len(data) + off_by).to_bytes(4) + data


@given(songs(divisions=(1, 96, 0xE728)), st.booleans())
def test_round_trip(song, running_status):
    assert midic.loads(midic.dumps(song, running_status=running_status)) == song


@given(songs(among_notes(standard_messages)))
def test_reads_what_mido_writes(song):
    saved = io.BytesIO()
    mido.MidiFile(file=io.BytesIO(midic.dumps(song))).save(file=saved)
    assert midic.loads(saved.getvalue()) == song


@pytest.mark.parametrize(
    "data",
    [
        b"RIFF\x2e\0\0\0RMIDdata\x22\0\0\0" + header() + track() + b"LIST\0\0\0\0",
        header(rest="0000", length=8) + track(),
        header() + b"XFIH\0\0\0\4MTrk" + track() + b"XFKM\0\0\0\1\0",
        header() + track() + b"\n",
        header() + track() + bytes(100),
        header() + track() + b"saved as MTrk data",
        header() + track(NOTE + END + "0000"),
        header() + track("00 903c40 00 ff0100 00 f001f7 60 3c00" + END),
        header() + track("00 ff0104 4d54726b" + NOTE + END) + b"\x1a",
        header() + track("8080808000 903c40 60 803c00" + END),
    ],
)
def test_opens_without_a_warning(data):
    assert notes(midic.loads(data, "mid")) == [(0, 60, 96)]


@pytest.mark.parametrize(
    ("data", "count", "words"),
    [
        (header() + track(NOTE), 1, "track 0, byte 30: the track has no end-of-track"),
        (header() + track(NOTE) + bytes(9), 1, "no end-of-track"),
        (header() + track(NOTE + "00 903e", off_by=9), 1, "cut short"),
        (header() + track(NOTE + "00 ff01 8fffff7f 61"), 1, "cut short"),
        (header() + track(NOTE, off_by=-8), 1, "no end-of-track"),
        (header(3) + track(), 1, "promises 3 tracks"),
        (header(1) + track() * 2, 2, "promises 1 track"),
        (header(2) + track() + b"\x85\0" + track(), 2, "track 1, byte 34: skipped 2 stray bytes"),
        (header(2) + track(off_by=3) + track(), 2, "length"),
        (header(2) + track(off_by=20) + track(), 2, "length"),
        (header(2) + track(off_by=-5) + track(), 2, "length"),
        (header(1) + track(off_by=-12), 1, "length"),
        (header(2) + track(NOTE, off_by=99) + track(), 2, "track 0, byte 30"),
        (bytes(128) + header() + track(), 1, "128 bytes before"),
        (header(length=0) + track(), 1, "header's length"),
        (header(2) + track("00 3c40" + END) + track(), 1, "byte 23: a data byte has no status"),
        (header() + track("8fffffff00" + NOTE[2:] + END), 1, "longer than four bytes; read as 0"),
    ],
)
def test_damage_warns_and_keeps_the_notes(data, count, words):
    song, [warning] = with_warnings(midic.loads, data, "mid")
    assert notes(song) == [(0, 60, 96)] * count
    assert words in warning


def test_data_bytes_are_clamped():
    song, [warning] = with_warnings(midic.loads, header() + track("00 b007a8 00 c0ff" + END))
    assert song.tracks[0].events == [(0, 0xB0, 7, 127), (0, 0xC0, 127, 0)]
    assert "(2 times)" in warning


def test_system_messages_become_escapes():
    song, [_] = with_warnings(midic.loads, header() + track("00f20102 00f8 01f305" + END))
    assert song.tracks[0].events == [
        (0, 0xF7, 0, b"\xf2\1\2"),
        (0, 0xF7, 0, b"\xf8"),
        (1, 0xF7, 0, b"\xf3\5"),
    ]


@pytest.mark.parametrize(
    ("data", "words"), [(b"", "empty"), (b"<html>", "no MThd"), (header()[:13], "its header")]
)
def test_errors(data, words):
    assert words in error(data, "mid").message


def test_a_length_field_allocates_nothing():
    data = header() + b"MTrk\xff\xff\xff\xff" + bytes.fromhex("00 f0 ffffff7f")
    with_warnings(midic.loads, data)
    tracemalloc.start()
    with_warnings(midic.loads, data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


def test_the_event_limit():
    assert len(midic.loads(header(2) + track() * 2, max_events=4).notes()) == 2
    assert "--max-events" in error(header(2) + track() * 2, "mid", max_events=3).message


@pytest.mark.parametrize(
    ("division", "words"), [(0, "division of 0"), (0xE628, "26 frames"), (0xE700, "of 0 ticks")]
)
def test_an_impossible_division_warns_and_is_kept(division, words):
    with pytest.warns(UserWarning, match=words):
        assert midic.loads(midic.dumps(midic.Song(division))).division == division


def test_a_sound_bank_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="sound bank"):
        midic.loads(midic.dumps(midic.Song(), "rmi") + b"RIFF\4\0\0\0DLS ")


def test_a_tempo_or_key_that_is_too_long_is_read_as_far_as_it_is_known():
    events = [(0, 0xFF, 0x51, b"\x0f\x42\x40\0"), (0, 0xFF, 0x59, b"\1\0\0")]
    song = midic.Song(96, 1, [midic.Track(events, 96)])
    assert song.seconds == 1
    assert midic.dumps(song, "madi") == b"$MADI\nBPM=60\nPPQ=96\nKEY=G\nSCALE=major\n"
