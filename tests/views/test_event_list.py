"""`midic show --events`. A tick is a sixteenth note here."""

import pytest

from midic import Song, Track
from midic.context import Context, Options
from midic.views.describe import describe, instrument_name
from midic.views.listing import event_lines

SONG = Song(
    4,
    1,
    [
        Track([(0, 0xFF, 3, b"Tune"), (4, 0xF0, 0, b"\x7d\xf7")], end=32),
        Track([(0, 0xC2, 73, 0), (2, 0x92, 60, 100), (16, 0x82, 60, 0)]),
        Track([(8, 0xC9, 0, 0)]),
        Track(),
        Track(end=1),
    ],
)


def listed(bars=None, channels=()):
    return list(event_lines(SONG, bars, channels, Context(Options())))


def test_events_are_listed_in_playing_order_with_the_ends_that_come_later():
    assert listed() == [
        "bar:beat       tick  track  channel  event",
        '1:1               0      0           track name: "Tune"',
        "1:1               0      1        3  program: 74 (Flute)",
        "1:1.25            1      4           end of track",
        "1:1.5             2      1        3  note-on C4: velocity 100",
        "1:2               4      0           sysex: 7d f7",
        "1:3               8      2       10  program: 1 (Drums)",
        "2:1              16      1        3  note-off C4: velocity 0",
        "3:1              32      0           end of track",
    ]


@pytest.mark.parametrize(
    ("bars", "channels", "ticks"),
    [(range(2, 4), (), [16, 32]), (None, (3, 10), [0, 2, 8, 16]), (range(1, 2), (3,), [0, 2])],
)
def test_only_the_bars_and_channels_that_are_asked_for(bars, channels, ticks):
    assert [int(line.split()[1]) for line in listed(bars, channels)[1:]] == ticks


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ((0xF7, 0, b"\xfa"), ("escape", "fa")),
        ((0xE0, 1, 65), ("pitch bend", "129")),
        ((0xD0, 30, 0), ("pressure", "30")),
        ((0xA0, 61, 30), ("pressure on C#4", "30")),
        ((0xB0, 7, 90), ("controller 7 (volume)", "90")),
        ((0xFF, 0x7F, b"\1\2"), ("meta 0x7f", "01 02")),
    ],
)
def test_an_event_in_words(message, words):
    assert describe((0, *message), bytes.decode) == words


@pytest.mark.parametrize(
    ("channel", "is_drums", "name"),
    [(9, None, "Drums"), (0, None, "Violin"), (9, False, "Violin"), (0, True, "Drums")],
)
def test_channel_10_is_drums_unless_the_song_says_otherwise(channel, is_drums, name):
    assert instrument_name(channel, 40, is_drums) == name
