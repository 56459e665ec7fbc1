"""The head of `midic show`. A tick is a sixteenth note here."""

import pytest

from midic import Song, Track
from midic.context import Context, Options
from midic.ir import metre_event, tempo_event
from midic.views.summary import summary_lines

NOTE = [(0, 0x90, 60, 100), (4, 0x80, 60, 0)]


def name(text):
    return 0, 0xFF, 3, text.encode()


def summary(*tracks, width=80):
    song = Song(4, 1, list(tracks))
    return summary_lines(song, song.notes(), width, Context(Options()))


def test_a_song_and_its_parts():
    # One bar at 60 is 3 s, and 500 sixteenths at 120 are 62.5 s.
    settings = [tempo_event(0, 10**6), metre_event(0, 3, 4), tempo_event(12, 500_000)]
    settings += [tempo_event(24, 500_000), (24, 0xFF, 0x59, b"\1\0")]
    assert summary(
        Track([name("Air"), *settings], end=512),
        Track([name("Solo"), (0, 0xC0, 40, 0), (0, 0x99, 36, 100), *NOTE]),
    ) == [
        "Title:    Air",
        "Duration: 1:05.5 (43 bars, 4 PPQ)",
        "Tempo:    60 bpm, then 1 change",
        "Metre:    3/4",
        "Key:      not given, then 1 change",
        "",
        "track  channel    notes  instrument              name",
        "    1        1        1  Violin                  Solo",
        "    1       10        1  Drums                   Solo",
    ]


def test_ports_get_a_column_when_there_is_a_second():
    assert summary(Track(NOTE), Track([(0, 0xFF, 0x21, b"\1"), *NOTE]))[-3:] == [
        "track  port  channel    notes  instrument              name",
        "    0     0        1        1  Acoustic Grand Piano",
        "    1     1        1        1  Acoustic Grand Piano",
    ]


@pytest.mark.parametrize(
    ("tracks", "duration"),
    [([], "0:00.0 (0 bars, 4 PPQ)"), ([Track(end=16)], "0:02.0 (1 bar, 4 PPQ)")],
)
def test_a_song_without_notes(tracks, duration):
    assert summary(*tracks)[:2] == ["Title:    none", f"Duration: {duration}"]


@pytest.mark.parametrize(
    ("events", "other_tracks", "title"),
    [(NOTE, 0, "Air"), (NOTE, 1, "none"), ([(0, 0xF0, 0, b"\x7d\xf7")], 1, "Air")],
)
def test_the_first_name_is_the_title_unless_it_is_that_of_one_player(events, other_tracks, title):
    lines = summary(Track([name("Air"), *events]), *[Track(NOTE)] * other_tracks)
    assert lines[0] == f"Title:    {title}"


@pytest.mark.parametrize(
    ("title", "shown"),
    [
        ("0123456789", "0123456789"),
        ("0123456789a", "0123456..."),
        ("春夏秋冬歌", "春夏秋冬歌"),
        ("春夏秋冬の歌", "春夏秋..."),
        ("a春夏秋冬歌", "a春夏秋..."),
        ("e\u0301" * 10, "e\u0301" * 10),
    ],
)
def test_a_line_is_cut_to_the_terminals_cells(title, shown):
    assert summary(Track([name(title)]), width=20)[0] == f"Title:    {shown}"
