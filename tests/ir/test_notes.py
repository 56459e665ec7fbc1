"""Pairing ons with offs, and putting them in playing order."""

import pytest

from midic import Note, Song, Track
from midic.ir import is_note
from midic.ir.notes import note_rows, pair_notes, rows_by_channel
from midic.ir.track_layout import in_playing_order, on_one_timeline
from tests.playback.events import key_pressure, note, off, on, volume


def test_only_ons_and_offs_are_notes():
    statuses = (0x80, 0x9F, 0xA0, 0xFF)
    assert [is_note((0, status, 0, 0)) for status in statuses] == [True, True, False, False]


def test_an_off_ends_a_note_of_its_own_channel_and_pitch():
    events = [on(0), on(0, channel=1), on(0, 62), key_pressure(3), off(5, channel=1), off(7, 62)]
    assert Song(96, 1, [Track(events, 9)]).notes() == [
        Note(0, 9, 0, 60, 9),
        Note(0, 5, 1, 60, 9),
        Note(0, 7, 0, 62, 9),
    ]


def test_the_first_on_takes_the_first_off():
    events = [off(0), on(0), on(2), on(4), off(6), off(7)]
    assert pair_notes(events) == {1: 4, 2: 5, 3: None}
    assert note_rows(events, 20) == [(0, 6, 0, 60, 9), (2, 5, 0, 60, 9), (4, 16, 0, 60, 9)]


def test_rows_are_gathered_by_channel():
    events = [on(0), on(1, channel=3), on(2, 62)]
    assert rows_by_channel(events, 9) == {
        0: [(0, 9, 0, 60, 9), (2, 7, 0, 62, 9)],
        3: [(1, 8, 3, 60, 9)],
    }


@pytest.mark.parametrize("release", [off(9), (9, 0x80, 60, 64), (9, 0x90, 60, 0)])
@pytest.mark.parametrize("start", [0, 8])
def test_the_off_of_an_earlier_note_goes_ahead_of_the_first_strike_of_its_tick(start, release):
    events = [volume(9), on(9, 62), on(9, 64), release, volume(9, 1), on(start)]
    assert in_playing_order(events) == [
        on(start),
        volume(9),
        release,
        on(9, 62),
        on(9, 64),
        volume(9, 1),
    ]


def test_offs_that_go_ahead_keep_their_order():
    held = [on(0), on(0, 62)]
    events = [*held, on(1, 64), off(1, 62), on(1, 65), off(1)]
    assert in_playing_order(events) == [*held, off(1, 62), off(1), on(1, 64), on(1, 65)]


@pytest.mark.parametrize(
    "events",
    [
        note(9, 9),
        note(200, 200),
        [on(9, 62), off(9)],
        [on(0), key_pressure(9), off(9)],
        [on(0), on(5, 62), off(9)],
    ],
)
def test_any_other_off_stays_in_its_place(events):
    assert in_playing_order(events) == events


def test_the_tracks_of_format_2_are_laid_end_to_end():
    song = Song(96, 2, [Track(note(0, 5), 10), Track(note(1, 5), 20)])
    assert on_one_timeline(song) == Song(96, 1, [Track(note(0, 5), 10), Track(note(11, 15), 30)])


def test_a_pitch_that_no_file_could_hold_is_still_paired():
    events = [(0, 0x90, 300, 80), (5, 0x90, 300, 70), (9, 0x80, 300, 0)]
    song = Song(tracks=[Track(events, 20)])
    assert song.notes() == [(0, 9, 0, 300, 80, 0), (5, 15, 0, 300, 70, 0)]
