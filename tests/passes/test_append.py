"""`--append`, and the limits that it shares with `--overlay`."""

import pytest

import midic
from midic import Song, Track
from tests.passes.events import (
    COPYRIGHT,
    MARKER,
    NAME,
    TEXT,
    at,
    bend,
    cc,
    edited,
    major_key,
    metre,
    note,
    off,
    on,
    port,
    program,
    refusal,
    sysex,
    tempo,
    text,
    warned,
)
from tests.playback.hostile import (
    FADED_OUT,
    GM2_ON,
    GM_ON,
    GS_RESET,
    XG_RESET,
    song_of,
    zone,
)

MASTER_DEFAULTS = [sysex("7f7f04017f7ff7"), sysex("7f7f04030040f7"), sysex("7f7f04040040f7")]
HARD_LEFT, CENTRED = sysex("7f7f04020000f7"), sysex("7f7f04020040f7")
TUNE = song_of(note(0, 96, 72))


@pytest.mark.parametrize(("end", "start"), [(96, 384), (384, 384), (385, 768)])
def test_the_next_song_starts_at_the_first_bar_line_at_or_after_the_end(end, start):
    assert edited(song_of(note(0, end)), append=TUNE) == [
        note(0, end) + note(start, start + 96, 72)
    ]


def test_a_key_that_is_left_down_is_released_unless_its_song_is_the_last():
    first, *rest = (song_of([on(0, pitch)], end=200) for pitch in (60, 62, 64, 65))
    assert edited(first, append=rest) == [
        [*note(0, 200), *note(384, 584, 62), *note(768, 968, 64), on(1152, 65)]
    ]


def test_what_a_song_sets_on_the_tick_of_the_join_is_left_out_but_its_marker_stays():
    song = song_of([on(0), cc(384, 123, 0), tempo(384, 400_000), text(384, MARKER, "End")])
    assert edited(song, append=song) == [
        [
            *[on(0), text(384, MARKER, "End"), off(384)],
            *[on(384), cc(768, 123, 0), tempo(768, 400_000), text(768, MARKER, "End")],
        ]
    ]


def test_the_last_off_of_one_song_does_not_swallow_the_first_note_of_the_next():
    assert edited(song_of([], note(0, 384)), append=song_of(note(0, 96))) == [
        note(384, 480),
        note(0, 383),
    ]


def test_a_note_that_was_swallowed_in_its_own_song_stays_so():
    second = song_of(note(96, 192), note(0, 96))
    tracks, _ = warned(song_of(note(0, 384, 72)), append=second)
    assert tracks == [note(0, 384, 72) + note(480, 576), note(384, 480)]


def test_a_track_does_not_say_its_headings_twice():
    alike = [text(0, COPYRIGHT, "Ada"), text(0, MARKER, "A")]
    first = [text(0, NAME, "One"), text(0, TEXT, "Slow"), *alike]
    second = song_of(
        [
            text(0, NAME, "Two"),
            text(0, TEXT, "Fast"),
            *alike,
            cc(0, 3, 9),
            text(9, COPYRIGHT, "Ada"),
        ]
    )
    assert edited(song_of(first, end=96), append=second) == [
        [
            *first,
            text(384, TEXT, "Fast"),
            text(384, MARKER, "A"),
            cc(384, 3, 9),
            text(393, COPYRIGHT, "Ada"),
        ]
    ]


def test_a_track_continues_its_namesake_or_else_is_new():
    bass, lead = (
        [text(0, NAME, name), *note(0, 96, ch=ch)] for name, ch in [("Bass", 2), ("Lead", 3)]
    )
    assert edited(song_of([], bass), append=song_of([], bass, lead)) == [
        [],
        [*bass, *note(384, 480, ch=2)],
        [text(384, NAME, "Lead"), *note(384, 480, ch=3)],
    ]


def test_a_medley_has_the_details_of_its_first_song():
    first, second = (Song(96, n, [Track(note(0, 96), info={"voice": n})]) for n in (0, 1))
    medley = midic.transform(first, append=second)
    assert (medley.format, [track.info for track in medley.tracks]) == (0, [{"voice": 0}])
    assert midic.transform(first, append=song_of([], note(0, 96))).format == 1


@pytest.mark.parametrize(
    ("left", "opening", "join"),
    [
        ([tempo(0, 400_000), major_key(0, 2)], [], [tempo(384, 500_000), major_key(384, 0)]),
        ([metre(0, 2, 2)], [], [metre(384, 4)]),
        ([tempo(0, 500_000), metre(0, 4), major_key(0, 0)], [], []),
        ([tempo(0, 400_000)], [tempo(0, 600_000)], [tempo(384, 600_000)]),
        ([cc(0, 7, 9, 3), bend(0, 9, 3)], [], [cc(384, 7, 100, 3), bend(384, 64, 3)]),
        ([cc(0, 7, 9, 3)], [cc(0, 7, 50, 3)], [cc(384, 7, 50, 3)]),
        ([cc(0, 7, 9)], at(0, GM_ON), at(384, GM_ON)),
        (zone(2), [], [*zone(0, 384), cc(384, 101, 127), cc(384, 100, 127)]),
    ],
)
def test_what_was_left_changed_is_set_back_unless_the_next_song_sets_it(left, opening, join):
    assert edited(song_of(left, end=96), append=song_of(opening, end=96)) == [left + join]


def test_a_channel_is_set_back_in_the_track_that_plays_on_it_next():
    first, second = song_of([program(0, 5, ch=3)], end=96), song_of([], note(0, 96, ch=3))
    assert edited(first, append=second) == [
        [program(0, 5, ch=3)],
        [program(384, 0, ch=3), *note(384, 480, ch=3)],
    ]


def test_each_port_is_set_back_on_its_own():
    left = [port(0, 1), cc(0, 7, 9, ch=3), cc(0, 10, 9, ch=3)]
    first = song_of(left, end=96)
    assert edited(first, append=song_of([port(0, 1), cc(0, 7, 50, ch=3)], end=96)) == [
        [*left, cc(384, 10, 64, ch=3), port(384, 1), cc(384, 7, 50, ch=3)]
    ]
    assert edited(first, append=song_of([cc(0, 7, 50, ch=3)], end=96)) == [
        [*left, cc(384, 7, 100, ch=3), cc(384, 10, 64, ch=3), port(384, 0), cc(384, 7, 50, ch=3)]
    ]


def sent_at_the_join(sent, opening):
    first = song_of([*at(0, *sent), text(0, MARKER, "A")], end=96)
    [events] = edited(first, append=song_of(opening, end=96))
    return [event[1:] for event in events[len(sent) + 1 : len(events) - len(opening)]]


@pytest.mark.parametrize(
    ("sent", "join"),
    [
        ([GS_RESET], []),
        ([XG_RESET], [GM_ON]),
        ([GM2_ON], [GM_ON]),
        ([FADED_OUT], [GM_ON, *MASTER_DEFAULTS]),
        ([XG_RESET, GS_RESET, FADED_OUT], [GS_RESET, *MASTER_DEFAULTS]),
        ([FADED_OUT, HARD_LEFT], [GM_ON, *MASTER_DEFAULTS, CENTRED]),
    ],
)
def test_sysex_is_undone_by_a_reset_and_the_master_defaults(sent, join):
    assert sent_at_the_join(sent, []) == join


def test_a_song_that_opens_with_a_reset_needs_none_to_leave_xg():
    assert sent_at_the_join([XG_RESET], at(0, GS_RESET)) == []


@pytest.mark.parametrize(
    ("opening", "resets"),
    [
        ([cc(0, 0, 0), cc(0, 32, 127), cc(0, 0, 127, ch=10)], [XG_RESET]),
        ([cc(0, 0, 0), cc(0, 0, 127, ch=2)], [XG_RESET, GM_ON]),
        ([cc(0, 0, 0, ch=10)], [XG_RESET, GM_ON]),
        ([*at(0, GS_RESET), cc(0, 0, 127)], [XG_RESET]),
    ],
)
def test_xg_is_left_if_it_would_move_the_drums_of_the_next_song(opening, resets):
    assert sent_at_the_join([XG_RESET, FADED_OUT], opening) == resets + MASTER_DEFAULTS


def test_joined_songs_may_take_the_largest_ppq_that_a_file_can_hold():
    assert midic.transform(Song(217, 1, [Track()]), append=Song(151, 1, [Track()])).ppq == 32767


def test_the_events_of_all_joined_songs_count_towards_the_limit():
    guest = song_of([tempo(0, 500_000), *note(0, 96, ch=2)])
    assert edited(TUNE, overlay=guest, max_events=5) == [note(0, 96, 72), note(0, 96, ch=2)]
    error = refusal(TUNE, overlay=guest, max_events=4)
    assert error.message == "the song would pass the limit of 4 events (--max-events)"
