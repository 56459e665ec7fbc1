"""What MML holds of a song besides its notes, and how it counts the rest."""

import pytest

import midic
from midic import Song, Track
from tests.backends.helpers import mml_parts, refusal, warned
from tests.helpers import mml, notes, quietly
from tests.playback.hostile import song_of

SETTINGS = r"#timebase 96|q16|@v100|o3"
NOTE = [(0, 0x90, 61, 100), (96, 0x80, 61, 0)]


def meta(kind, payload, tick=0):
    return (tick, 0xFF, kind, payload)


@pytest.mark.parametrize(
    ("tracks", "lost"),
    [
        ([[NOTE[0], (96, 0x80, 61, 30)]], "1 release velocity"),
        ([NOTE, [meta(3, b"empty")]], "1 track name"),
        ([[meta(0x58, bytes([3, 2, 12, 8]))]], "1 metronome setting"),
        ([[meta(2, b"one"), meta(2, b"two")]], "1 copyright notice"),
        ([[meta(6, b"a\nb")]], "1 exact text"),
        ([[meta(6, b"loop", 96)]], "1 exact length"),
        ([[(0, 0xF0, 0, b"\1\2\x80\xf7")]], "1 sysex message"),
    ],
)
def test_each_loss_is_counted_under_its_name(tracks, lost):
    assert warned(song_of(*tracks), "mml") == [f"MML cannot hold {lost}; left out"]


@pytest.mark.parametrize(
    ("text", "string"),
    [("a'b", '"a\'b"'), ('a"b', "'a\"b'"), ("a'\"b", '"a\'”b"')],
)
def test_a_string_takes_the_quote_that_it_does_not_hold(text, string):
    song = song_of([meta(2, text.encode())])
    assert mml_parts(song, SETTINGS) == [f"#copyright {string}"]


def test_the_markers_of_all_tracks_come_in_time_order():
    song = song_of([meta(6, b"b", 96)], [meta(6, b"a")])
    assert mml_parts(song, SETTINGS) == ["#marker 'a' r4 #marker 'b'"]


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ([meta(0x59, b"\xff\0")], "d-"),
        ([meta(0x59, b"\0\1")], "c+"),
        ([meta(0x59, b"\xff\0", 1)], "c+"),
        ([meta(0x59, b"\xff\1"), meta(0x59, b"\2\0", 96)], "d-"),
    ],
)
def test_black_keys_are_flats_if_the_opening_key_has_flats(keys, name):
    assert mml_parts(song_of(keys, NOTE), SETTINGS)[-1] == f"@ch1 {name}4"


def test_a_sysex_message_in_packets_is_written_whole():
    song = song_of([(0, 0xF0, 0, b"\1"), (0, 0xF7, 0, b"\2"), (0, 0xF7, 0, b"\3\xf7")])
    assert (mml_parts(song, SETTINGS), warned(song, "mml")) == (["#sysex 'F0 01 02 03 F7'"], [])


@pytest.mark.parametrize(("numbered", "free"), [(1, 2), (2, 1)])
def test_a_named_device_gets_the_first_port_that_is_free(numbered, free):
    song = song_of([meta(9, b"A"), *NOTE], [meta(0x21, bytes([numbered])), *NOTE])
    assert mml_parts(song, SETTINGS) == [f"#port {port} @ch1 c+4" for port in (free, numbered)]


@pytest.mark.parametrize(
    ("events", "parts"),
    [
        (
            [(0, 0xC0, 1, 0), (0, 0x91, 60, 100), (0, 0x92, 62, 100), (96, 0xB1, 123, 0)],
            ["@ch1 @pc2 r4", "#track 'a' @ch2 c4 @cc123,0", "@ch3 d4"],
        ),
        ([(0, 0xC0, 1, 0), (0, 0xC1, 2, 0)], ["#track 'a' @ch1 @pc2", "@ch2 @pc3"]),
    ],
)
def test_a_tracks_name_goes_to_its_first_part_with_notes(events, parts):
    assert mml_parts(song_of([], [meta(3, b"a"), *events]), SETTINGS) == parts


def test_a_note_that_is_never_released_keeps_the_songs_exact_length():
    song = Song(480, 1, [Track(NOTE[:1]), Track([(0, 0xC1, 1, 0)], 481)])
    assert mml_parts(song, SETTINGS) == ["@ch1 c+%481", "@ch2 @pc2 r%481"]


@pytest.mark.parametrize(
    ("ppq", "tick", "timebase", "start"),
    [(48, 1, 48, 1), (24, 1, 480, 20), (7, 1, 49, 7), (47, 1, 94, 2), (19200, 40, 480, 1)],
)
def test_a_timebase_out_of_range_becomes_one_that_holds_every_tick(ppq, tick, timebase, start):
    track = Track([(tick, 0x90, 60, 1), (tick + ppq, 0x80, 60, 0)], tick + 4 * ppq)
    again = mml(midic.dumps(Song(ppq, 1, [track]), "mml"))
    assert (again.division, notes(again)) == (timebase, [(start, 60, timebase)])
    assert again.end == start + 4 * timebase


def test_a_tick_that_is_finer_than_the_finest_timebase_is_counted():
    song = Song(19200, 1, [Track([(1, 0x90, 60, 1), (19200, 0x80, 60, 0)])])
    assert warned(song, "mml") == ["MML cannot hold 1 exact time; left out"]


def test_the_longest_lengths_count_against_the_limit_of_events():
    song = song_of([(3 * 0x0FFFFFFF, 0xC0, 1, 0)])
    assert quietly(midic.dumps, song, "mml", max_events=3).count(b"r%268435455") == 3
    assert refusal(song, "mml", max_events=2).message == (
        "the song is too long to write as MML in 2 lengths (--max-events)"
    )
