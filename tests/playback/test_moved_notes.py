"""What a moved note keeps and takes along: its length, lyric, port and expression."""

import pytest

from midic.playback.retiming import by_tick, retimed
from tests.playback.events import (
    bend,
    control,
    key_pressure,
    lyric,
    marker,
    moved,
    note,
    off,
    on,
    port,
    pressure,
    quantized,
)
from tests.playback.hostile import song_of


@pytest.mark.parametrize(
    ("track", "moves", "expected"),
    [
        (note(10, 14), {14: 10}, note(10, 11)),
        (note(10, 14), {10: 20}, note(20, 24)),
        (note(10, 10), {10: 20}, note(20, 20)),
    ],
)
def test_no_note_shrinks_to_nothing_or_ends_before_it_starts(track, moves, expected):
    assert moved([track], moves) == [expected]


def test_a_strike_without_length_sounds_for_the_note_that_lands_on_it():
    assert moved([[on(10), *note(12, 12)]], {10: 12}) == [[on(12), *note(12, 13)]]


def test_a_note_that_was_swallowed_stays_so():
    assert moved([note(96, 150), note(0, 96)], {96: 90}) == [note(90, 150), note(0, 90)]


def test_a_note_that_lands_on_a_swallowed_one_is_still_heard():
    tracks = [[on(96), *note(100, 120), off(150)], note(0, 96)]
    assert moved(tracks, {100: 96}) == [[on(96), *note(96, 120), off(150)], note(0, 95)]


def test_a_glide_that_is_still_ahead_of_its_note_stays():
    glide = control(5, 84, 48)
    assert moved([[glide, *note(10, 50)]], {10: 20}) == [[glide, *note(20, 50)]]


@pytest.mark.parametrize(("quantize_ends", "stop"), [(False, 45), (True, 48)])
def test_a_lyric_moves_with_its_note_and_a_marker_does_not(quantize_ends, stop):
    assert quantized([marker(5), lyric(5), *note(5, 50)], quantize_ends=quantize_ends) == [
        [lyric(0), on(0), marker(5), off(stop)]
    ]


def test_a_lyric_moves_in_a_song_without_other_meta_events():
    assert quantized([lyric(5), *note(5, 50)], quantize_ends=True) == [[lyric(0), *note(0, 48)]]


def test_a_karaoke_heading_is_no_lyric():
    heading = [(5, 0xFF, 1, b"@KMIDI KARAOKE FILE"), (5, 0xFF, 1, b"@TTitle")]
    assert quantized(heading, note(5, 50)) == [heading, note(0, 45)]


def test_lyrics_follow_the_track_that_meets_most_of_them():
    song = song_of([lyric(5), lyric(50)], [on(5, 40)], [on(5), on(50, 62)])
    wanted = song_of([lyric(5), lyric(50)], [on(9, 40)], [on(2), on(48, 62)]).tracks
    assert retimed(song, wanted, [by_tick] * 3).tracks[0].events == [lyric(2), lyric(48)]


def test_lyrics_of_one_track_may_land_on_one_tick():
    track = [lyric(5, b"a"), on(5), lyric(7, b"b"), on(7, 62)]
    assert quantized(track) == [[lyric(0, b"a"), on(0), lyric(0, b"b"), on(0, 62)]]


def test_a_lyric_of_an_earlier_track_comes_a_tick_late_to_keep_its_turn():
    assert quantized([lyric(7, b"b"), on(7, 62)], [lyric(5, b"a"), on(5)]) == [
        [on(0, 62), lyric(1, b"b")],
        [lyric(0, b"a"), on(0)],
    ]


def test_a_note_that_passes_a_port_event_keeps_its_port():
    assert quantized([port(1, tick=3), *note(5, 50)], quantize_ends=True) == [
        [port(1), on(0), port(1, tick=3), off(48)]
    ]


@pytest.mark.parametrize("expression", [bend, pressure, key_pressure, lambda t: control(t, 74)])
def test_the_expression_just_before_a_note_moves_with_it(expression):
    assert quantized([expression(5), *note(5, 50)]) == [[expression(0), *note(0, 45)]]
    assert quantized([on(5), expression(5), off(50)]) == [[on(0), expression(5), off(45)]]


def test_the_pressure_of_another_key_stays():
    assert quantized([key_pressure(5, 62), key_pressure(5), *note(5, 50)]) == [
        [key_pressure(0), on(0), key_pressure(5, 62), off(45)]
    ]


def test_expression_between_the_notes_of_a_chord_stays():
    timbre = control(5, 74)
    assert quantized([on(5), timbre, on(5, 74)]) == [[on(0), on(0, 74), timbre]]


@pytest.mark.parametrize(("stop", "tick"), [(30, 24), (31, 30)])
def test_a_bend_moves_only_if_its_channel_is_silent(stop, tick):
    assert quantized(note(0, stop), [bend(30), *note(30, 50, 62)])[1] == sorted(
        [bend(tick), *note(24, 44, 62)], key=lambda event: event[0]
    )


def test_bends_keep_their_order():
    assert quantized([bend(2, 1), bend(5, 2), on(5), bend(10, 3)]) == [
        [bend(0, 1), bend(0, 2), on(0), bend(10, 3)]
    ]
    assert quantized([bend(20, 1), on(20), bend(22, 2)]) == [[bend(24, 1), on(24), bend(24, 2)]]
