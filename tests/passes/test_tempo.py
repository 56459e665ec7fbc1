"""`--tempo` and `--regrid`."""

import pytest

import midic
from midic import Song, Track
from tests.passes.events import (
    MARKER,
    NAME,
    cc,
    edited,
    note,
    refusal,
    tempo,
    text,
    warned,
)
from tests.playback.hostile import (
    song_of,
)

TITLE = text(0, NAME, "Title")


@pytest.mark.parametrize("options", [{"tempo": 240}, {"tempo": "200%"}, {"regrid": 240}])
@pytest.mark.parametrize(
    ("title", "rest"), [([], []), ([TITLE], [cc(0, 81, 1)]), ([], [cc(0, 81, 1), TITLE])]
)
def test_the_new_tempo_opens_the_first_track_but_follows_its_title(options, title, rest):
    second = [text(0, MARKER, "A")]
    assert edited(song_of(title + rest, second), **options) == [
        [*title, tempo(0, 250_000), *rest],
        second,
    ]


@pytest.mark.parametrize(
    ("format", "tracks", "scaled"),
    [
        (1, [[tempo(96, 400_000)]], [[tempo(0, 250_000), tempo(96, 200_000)]]),
        (1, [[], [tempo(0, 400_000)]], [[], [tempo(0, 200_000)]]),
        (2, [[tempo(0, 400_000)], []], [[tempo(0, 200_000)], []]),
        (2, [[], [tempo(0, 400_000)]], [[tempo(0, 250_000)], [tempo(0, 200_000)]]),
    ],
)
def test_a_song_that_opens_without_a_tempo_is_scaled_from_120(format, tracks, scaled):
    assert edited(Song(96, format, [Track(events) for events in tracks]), tempo="200%") == scaled


@pytest.mark.parametrize(("old", "share", "new"), [(2, "200%", 1), (0xFFFFFF, "100%", 0xFFFFFF)])
def test_a_tempo_may_be_scaled_to_the_limits_of_a_file(old, share, new):
    assert edited(song_of([tempo(0, old)]), tempo=share) == [[tempo(0, new)]]


@pytest.mark.parametrize(("old", "share"), [(1, "200%"), (0x800000, "50%")])
def test_a_tempo_that_a_file_cannot_hold_is_an_error(old, share):
    error = refusal(song_of([tempo(0, old)]), tempo=share)
    assert error.message == f"--tempo {share} makes a tempo that a MIDI file cannot hold"


def test_regridding_keeps_each_time_in_seconds():
    song = song_of([*note(0, 96), tempo(96, 2_000_000), *note(192, 288)], end=384)
    assert midic.transform(song, regrid=120).tracks == [
        Track([tempo(0, 500_000), *note(0, 96), *note(480, 864)], 1248)
    ]


@pytest.mark.parametrize(("ppq", "milliseconds"), [(100, None), (99, 10), (1, 1000)])
def test_regridding_warns_of_ticks_longer_than_ten_milliseconds(ppq, milliseconds):
    _, warnings = warned(Song(ppq, 1, [Track()]), regrid=60)
    assert warnings == [f"--regrid rounds times to ticks of {milliseconds} ms"] * bool(milliseconds)
