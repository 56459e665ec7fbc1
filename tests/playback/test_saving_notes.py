"""Finding the notes that are released on the tick of their strike, and saving them."""

from dataclasses import replace

import pytest

from midic.context import Context, Options
from midic.diagnostics import Report
from midic.playback.finishing import finished
from midic.playback.swallowing import (
    brief_strikes,
    save_notes,
    save_notes_between_voices,
    swallowed_strikes,
    warn_of_swallowed_notes,
)
from tests.helpers import events_of
from tests.playback.events import all_notes_off, marker, note, off, on, port, timeline_of, volume
from tests.playback.hostile import song_of


def saved(*tracks):
    return events_of(save_notes(song_of(*tracks)))


@pytest.mark.parametrize("channel", [0, 15])
@pytest.mark.parametrize("tick", [1, 96])
def test_the_off_of_a_later_track_comes_a_tick_early(channel, tick):
    striking = note(tick, 192, channel=channel)
    assert saved(striking, [(tick, 0x80 | channel, 60, 64)]) == [
        striking,
        [(tick - 1, 0x80 | channel, 60, 64)],
    ]


def test_an_off_at_tick_0_goes_into_the_striking_track():
    assert saved(note(0, 96), [off(0)]) == [[off(0), *note(0, 96)], []]


def test_a_note_without_length_goes_whole_into_the_striking_track():
    assert saved(note(96, 192), note(96, 96)) == [[*note(96, 96), *note(96, 192)], []]


def test_all_other_events_stay_as_they_are():
    first = [volume(96), *note(96, 150), *note(192, 250, 62)]
    second = [on(0), on(0, 62), off(96), volume(100), off(192, 62), volume(200)]
    assert saved(first, second) == [
        first,
        [on(0), on(0, 62), off(95), volume(100), off(191, 62), volume(200)],
    ]


@pytest.mark.parametrize(
    ("culprits", "cause", "help"),
    [
        ([off(96, 61, 3)], "its key is released", "--fix-notes mends that"),
        ([all_notes_off(96, 3)], "all notes are turned off", "send that message before the note"),
        (
            [off(96, 61, 3), all_notes_off(96, 3)],
            "all notes are turned off",
            "send that message before the note",
        ),
    ],
)
def test_the_warning_says_what_swallows_the_note(culprits, cause, help):
    report = Report()
    warn_of_swallowed_notes(song_of([], note(96, 192, 61, 3), culprits), report)
    [warning] = report.warnings
    assert (warning.message, warning.help, warning.place.track) == (
        f"at bar 1:2, C#4 on channel 4 is swallowed: {cause} right after its strike",
        help,
        1,
    )


def test_each_swallowed_note_is_counted_once():
    song, report = song_of([on(0), on(0, 62), on(0, 64)], [all_notes_off(0)]), Report()
    assert save_notes(song, report=report) == song
    warn_of_swallowed_notes(song, report)
    assert [warning.count for warning in report.warnings] == [3]


@pytest.mark.parametrize(("format", "strikes"), [(1, {(96, 0x90, 60)}), (2, set())])
def test_tracks_of_format_2_do_not_swallow_each_others_notes(format, strikes):
    assert swallowed_strikes(replace(song_of(note(96, 192), note(0, 96)), format=format)) == strikes


@pytest.mark.parametrize(
    ("tracks", "brief"),
    [
        ([note(5, 5)], {(5, 0x90, 60)}),
        ([note(5, 9), [off(5)]], {(5, 0x90, 60)}),
        ([note(5, 6)], set()),
        ([[on(5)]], set()),
        ([note(5, 5), note(5, 9)], set()),
        ([note(5, 9), [port(1), *note(5, 5)]], set()),
    ],
)
def test_a_strike_is_brief_if_its_key_is_up_again_within_the_tick(tracks, brief):
    assert brief_strikes(timeline_of(*tracks)) == brief


@pytest.mark.parametrize(
    ("tracks", "expected"),
    [
        ([note(96, 192), note(0, 96)], [note(96, 192), note(0, 95)]),
        ([note(0, 96), note(96, 192)], [note(0, 96), note(96, 192)]),
        (
            [note(0, 9, 62), note(0, 96) + note(96, 192)],
            [note(0, 9, 62), note(0, 96) + note(96, 192)],
        ),
        (
            [note(96, 192), note(0, 96), note(95, 150)],
            [[off(96), *note(96, 192)], [on(0)], note(95, 150)],
        ),
    ],
)
def test_voices_are_saved_as_any_tracks_are(tracks, expected):
    opening = [marker(0), marker(0)]
    song = song_of([], *(opening + track for track in tracks))
    assert events_of(save_notes_between_voices(song)) == [[], *(opening + t for t in expected)]


def test_a_frontend_may_name_the_tracks_that_meet_besides_the_first():
    song = song_of(note(96, 192), note(0, 96), note(0, 96))
    assert events_of(finished(song, Context(Options()), among={2})) == [
        note(96, 192),
        note(0, 96),
        note(0, 95),
    ]
