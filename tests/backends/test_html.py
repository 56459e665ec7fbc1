"""What the page is told of a song. At 500 ticks to a beat, a tick is a millisecond."""

import base64
import json
import re

import pytest

import midic
from midic import Song, Track
from midic.backends.html import music, song_data
from midic.backends.html.review import Review, ReviewPage
from midic.backends.html.sources import short_names
from midic.context import Context, Options
from midic.driver.pipeline import read_song
from midic.ir.source_map import SourceMap, with_source_map
from tests.backends.helpers import embedded, page_data, refusal
from tests.helpers import mml


def song_of(*tracks, end=0):
    return Song(500, 1, [Track(sorted(events, key=lambda e: e[0]), end) for events in tracks])


def note(start, stop, pitch=60, channel=0):
    return [(start, 0x90 | channel, pitch, 100), (stop, 0x80 | channel, pitch, 0)]


def meta(tick, kind, payload):
    return (tick, 0xFF, kind, payload)


def test_notes_are_columns_and_only_a_drum_sounds_without_length():
    organ = [(0, 0xC1, 19, 0), *note(1000, 3000, 60, 1), *note(3000, 3000, 62, 1)]
    data = page_data(song_of(organ, note(1500, 1500, 38, 9)))
    assert data["notes"] == {
        "delay": [1000, 500],
        "length": [2000, 1],
        "pitch": [60, 38],
        "velocity": [100, 100],
        "program": [19, 128],
        "strip": [0, 1],
        "site": [-1, -1],
    }
    assert [(strip["track"], strip["channel"]) for strip in data["strips"]] == [(0, 1), (1, 9)]
    assert (data["duration"], data["marked"]) == (3, [])


def test_a_strip_has_a_point_wherever_a_level_changes():
    settings = [
        (250, 7, 127),
        (500, 10, 127),
        (750, 7, 90),
        (900, 7, 90),
        (1000, 7, 127),
        (1250, 120, 0),
    ]
    [strip] = page_data(song_of([*note(0, 9), *((t, 0xB0, a, b) for t, a, b in settings)]))[
        "strips"
    ]
    assert strip == {
        "track": 0,
        "channel": 0,
        "gain": [[0, 0.62], [0.25, 1], [0.75, 0.502], [1, 1]],
        "pan": [[0, 0], [0.5, 1]],
        "cents": [[0, 0]],
        "vibrato": [[0, 0]],
        "reverb": [[0, 0.315]],
        "chorus": [[0, 0]],
        "cuts": [1.25],
    }


def test_a_track_is_shown_by_its_name_or_else_with_its_number():
    names = [b"Lead\0\0", b"Pad", b"Pad", b""]
    tracks = ([meta(0, 3, name), *note(0, 9, 60 + n)] for n, name in enumerate(names))
    assert page_data(song_of([], *tracks))["tracks"] == [
        {"number": number, "name": name, "instrument": "Acoustic Grand Piano"}
        for number, name in enumerate(["Lead", "2 Pad", "3 Pad", "4 Acoustic Grand Piano"], 1)
    ]


def test_the_channels_of_a_single_track_are_shown_as_tracks():
    assert page_data(song_of(note(0, 9, 38, 9) + note(0, 9, 60, 2)))["tracks"] == [
        {"number": 2, "name": "Channel 3", "instrument": "Acoustic Grand Piano"},
        {"number": 9, "name": "Channel 10", "instrument": "Drums"},
    ]


@pytest.mark.parametrize(("text", "title"), [("#title 'Für Elise'\nc", "Für Elise"), ("c", "song")])
def test_a_song_without_a_title_goes_by_its_name(text, title):
    assert f'"title":"{title}","name":"song"' in midic.dumps(mml(text), "html").decode()


def test_markers_and_cue_points_stand_on_the_ruler():
    song = song_of([meta(500, 6, b" Verse\n1"), meta(750, 1, b"text"), meta(1000, 7, b"Door")])
    assert page_data(song)["markers"] == [[0.5, "Verse 1"], [1, "Door"]]


def test_tempos_start_with_the_default():
    song = song_of([meta(1000, 0x51, (700_000).to_bytes(3))])
    assert page_data(song)["tempos"] == [[0, 120], [1, 85.7]]


@pytest.mark.parametrize(
    ("count", "power", "beats"),
    [
        (6, 2, [500] * 3),
        (3, 3, [250] * 6),
        (4, 3, [250] * 6),
        (6, 3, [750] * 2),
        (9, 3, [750] * 2),
        (12, 4, [375] * 4),
    ],
)
def test_the_metronome_takes_a_compound_metre_in_threes(count, power, beats):
    song = song_of([meta(2000, 0x58, bytes([count, power, 24, 8]))], end=3501)
    assert page_data(song)["beats"] == [0, 500, 500, 500, 500, *beats]


@pytest.mark.parametrize(
    ("end", "bars"), [(0, [0]), (2000, [0]), (2001, [0, 2]), (6000, [0, 2, 4])]
)
def test_the_bars_are_those_in_which_the_song_plays(end, bars):
    assert page_data(song_of([], end=end))["bars"] == bars


def test_a_song_of_too_many_bars_is_refused(monkeypatch):
    monkeypatch.setattr(music, "ROLL_ALLOWANCE", 2)
    assert page_data(song_of([], end=4000))["bars"] == [0, 2]
    assert refusal(song_of([], end=4001), "html").message == (
        "the piano roll passes the fixed limit of 300,000 bars and held notes"
    )


def test_midi_out_gets_the_channel_messages_but_for_notes_and_pedals():
    sent = [(5, 0xC0, 19, 0), (6, 0xB0, 7, 90), (7, 0xE0, 1, 2), (8, 0xA0, 60, 3)]
    song = song_of([*sent, *note(0, 9), (1, 0xB0, 64, 127), (2, 0xB0, 66, 127), meta(3, 1, b"a")])
    assert page_data(song)["settings"] == list(map(list, sent))


@pytest.mark.parametrize(
    ("texts", "lyrics"),
    [
        ([(5, b"la\0"), (5, b"/di"), (5, b"\\da")], [[0, "la"], [1, "\ndi"], [2, "\nda"]]),
        ([(1, b"a remark")], []),
        ([(1, b"@KMIDI"), (1, b"la"), (6, b"marker")], [[1, "la"]]),
        ([(1, b"@KMIDI"), (1, b"la"), (5, b"di")], [[2, "di"]]),
    ],
)
def test_plain_text_is_sung_only_in_a_karaoke_file_without_lyrics(texts, lyrics):
    song = song_of([meta(1000 * second, *text) for second, text in enumerate(texts)])
    assert page_data(song)["lyrics"] == lyrics


def test_only_the_strikes_that_are_asked_for_are_marked():
    song = song_of(note(0, 1) + note(2, 3) + note(4, 5))
    assert song_data(song, None, Context(Options()), marked={2})["marked"] == [1]


def test_a_notes_place_counts_utf_16_units_through_all_the_files(write):
    outer, inner = "/*🎵*/ c8\n#include 'in/b.mml'\n", "\nr d16."
    write("in/b.mml", inner)
    context = Context(Options())
    context.source_map = SourceMap()
    song = with_source_map(read_song(outer.encode(), "a.mml", context), context.source_map)
    song.tracks.append(Track(note(5000, 5001)))
    data = page_data(song)
    assert data["files"] == [
        {"name": "a.mml", "text": outer, "firstLine": 1},
        {"name": "b.mml", "text": inner, "firstLine": 1},
    ]
    # The first note, the include, and the note that it leads to.
    assert data["sites"] == {"step": [7, 3, 24], "length": [2, 19, 4], "parent": [-1, -1, 1]}
    assert data["notes"]["site"] == [0, 2, -1]
    assert page_data(song, no_source=True)["files"] == []


@pytest.mark.parametrize(
    "names",
    [
        {"me/a.mml": "a.mml", "me/kit/b.mml": "b.mml"},
        {"me/x/left/a.mml": "left/a.mml", "me/y/right/a.mml": "right/a.mml"},
        {"me/a.mml": "a.mml", "me/kit/a.mml": "kit/a.mml"},
        {"me/x/kit/a.mml": "x/kit/a.mml", "me/kit/a.mml": "kit/a.mml"},
        {"me/a.mml": "a.mml", "me/kit/../a.mml": "a.mml"},
    ],
)
def test_a_file_is_named_with_only_the_folders_that_tell_it_from_another(names):
    assert short_names(names) == names


def modules(page):
    imports = json.loads(re.search('"importmap">(.*?)</script>', page.decode())[1])["imports"]
    return {name: base64.b64decode(url.partition(",")[2]) for name, url in imports.items()}


def test_the_review_page_holds_each_song_apart_and_all_their_samples():
    review = ReviewPage()
    review.add("a.mml", "1 note added", Review({"n": 1}, {"x": "AA=="}))
    review.add_remark("b.mml", "is new")
    review.add("c.mml", "slower", Review({"n": 2}, {"y": "AQ=="}))
    page = review.written(unchanged=3)
    assert embedded(page, "song") == {
        "failures": [],
        "songs": [["a.mml", "1 note added"], ["c.mml", "slower"]],
        "remarks": [["b.mml", "is new"]],
        "unchanged": 3,
    }
    assert [embedded(page, f"song-{n}")["n"] for n in (0, 1)] == [1, 2]
    assert embedded(page, "samples") == {"x": "AA==", "y": "AQ=="}


def test_only_the_review_page_has_the_scripts_of_a_review():
    player, review = modules(midic.dumps(mml("c"), "html")), modules(ReviewPage().written(0))
    assert review.keys() - player.keys() == {
        f"midic/review/{name}.js" for name in ("comparison", "pair", "roll")
    }
    assert [name for name in player if player[name] != review[name]] == ["midic/main.js"]
