from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mido.midifiles.meta import encode_variable_int

import midic
from midic import Song, Track
from midic.backends import smf
from midic.context import Context, Options
from tests.helpers import mml, read_by_mido
from tests.strategies import songs, standard_messages

END = b"\xff\x2f\x00"


def message_bytes(status, a, b):
    if status == 0xFF:
        return bytes([status, a, *encode_variable_int(len(b))]) + b
    if status == 0xF0:
        return b"\xf0" + b
    return bytes([status, a] if 0xC0 <= status < 0xE0 else [status, a, b])


def body(*events, end=0, **options):
    return midic.dumps(Song(96, 1, [Track(list(events), end)]), **options)[22:].hex(" ")


@given(songs(standard_messages), st.booleans())
def test_mido_reads_back_what_the_writer_was_given(song, running_status):
    assert read_by_mido(midic.dumps(song, running_status=running_status)) == [
        [(tick, message_bytes(*message)) for tick, *message in track.events] + [(track.end, END)]
        for track in song.tracks
    ]


def test_header():
    assert midic.dumps(Song(480, 1, [Track()])) == (
        b"MThd\0\0\0\6\0\1\0\1\x01\xe0MTrk\0\0\0\4\0" + END
    )


@pytest.mark.parametrize(("on", "off"), [(True, False), (1, 0)])
def test_running_status_can_be_turned_off(on, off):
    events = (0, 0x90, 60, 64), (1, 0x90, 62, 64)
    assert body(*events) == body(*events, running_status=on) == "00 90 3c 40 01 3e 40 00 ff 2f 00"
    assert body(*events, running_status=off) == "00 90 3c 40 01 90 3e 40 00 ff 2f 00"


@pytest.mark.parametrize(
    ("event", "encoded"), [((0, 0xFF, 6, b""), "ff 06 00"), ((0, 0xF0, 0, b"\xf7"), "f0 01 f7")]
)
def test_meta_and_sysex_cancel_running_status(event, encoded):
    program = (0, 0xC0, 5, 0)
    assert body(program, event, program) == f"00 c0 05 00 {encoded} 00 c0 05 00 ff 2f 00"


def test_track_ends_at_its_end_tick():
    assert body(end=0x0FFFFFFF) == "ff ff ff 7f ff 2f 00"


@pytest.mark.parametrize(
    ("events", "words"),
    [
        ([(0x10000000, 0x90, 60, 1)], "gap of 268,435,456 ticks"),
        ([(0, 0x90, 128, 1)], "does not fit"),
        ([(0, 0x90, 60, 128)], "does not fit"),
        ([(0, 0x90, -1, 1)], "does not fit"),
        ([(0, 0x40, 1, 1)], "does not fit"),
        ([(0, 0xFF, 1, "text")], "does not fit"),
        ([(0, 0xFF, 0x2F, b"")], "does not fit"),
        ([(5, 0x90, 60, 1), (4, 0x90, 60, 1)], "tick 4 comes after one at tick 5"),
    ],
)
def test_what_does_not_fit_is_an_error(events, words):
    with pytest.raises(midic.CompileError, match=f"track 0: .*{words}"):
        body(*events)


def test_too_many_tracks():
    with pytest.raises(midic.CompileError, match="65,535 tracks"):
        midic.dumps(Song(96, 1, [Track()] * 65536))


def test_format_0_with_several_tracks_is_written_as_format_1():
    assert midic.dumps(Song(96, 0, [Track(), Track()]))[8:12] == b"\0\1\0\2"


def test_merging_puts_an_off_before_the_on_of_another_track():
    data = midic.dumps(mml("q16 r c; d"), smf_format=0)
    assert data[8:12] == b"\0\0\0\1"
    assert [(tick, raw[0]) for tick, raw in read_by_mido(data)[0]] == [
        (0, 0x90), (480, 0x80), (480, 0x90), (960, 0x80), (960, 0xFF),
    ]  # fmt: skip


def test_merging_plays_the_tracks_of_format_2_in_turn():
    song = Song(96, 2, [Track([(0, 0xC0, 1, 0)], 10), Track([(5, 0xC0, 2, 0)])])
    assert read_by_mido(midic.dumps(song, smf_format=0)) == [
        [(0, b"\xc0\1"), (15, b"\xc0\2"), (15, END)]
    ]


def test_splitting_gives_each_channel_a_track():
    song = Song(96, 0, [Track([(0, 0xC5, 1, 0), (1, 0xFF, 6, b"a"), (2, 0xC2, 1, 0)], 9)])
    assert read_by_mido(midic.dumps(song, smf_format=1)) == [
        [(1, b"\xff\6\1a"), (9, END)],
        [(2, b"\xc2\1"), (9, END)],
        [(0, b"\xc5\1"), (9, END)],
    ]


def test_events_may_be_lists_of_any_whole_numbers():
    class Number:
        def __index__(self):
            return 60

    assert body([5, 0x90, Number(), True]) == "05 90 3c 01 00 ff 2f 00"


def test_events_that_are_lists_may_be_of_any_kind():
    class Number:
        def __index__(self):
            return 5

    events = [0, 0xC0, Number(), None], [0, 0xC0, 6, None], [0, 0xF0, 0, b"\xf7"]
    assert body(*events) == "00 c0 05 00 06 00 f0 01 f7 00 ff 2f 00"


@pytest.mark.parametrize(
    ("song", "message"),
    [
        (Song(96, 3), "a MIDI file cannot have format 3, division 96"),
        (Song(65536, 1), "a MIDI file cannot have format 1, division 65536"),
        (
            Song(96, 1, [Track([(0, 0xC0, 127, 0), (0, 0xC0, 128, 0)])]),
            "the event (0, 192, 128, 0) does not fit a MIDI file (data bytes are 0 to 127)",
        ),
    ],
)
def test_the_writer_itself_names_what_does_not_fit(song, message):
    context = Context(Options())
    with suppress(midic.CompileError):
        smf.write(song, context)
    assert [error.message for error in context.report.errors] == [message]
