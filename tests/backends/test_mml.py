import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from tests.helpers import SAMPLES, mml, others, quietly, with_warnings
from tests.playback.hostile import GS_RESET
from tests.receiver import alike, listen
from tests.strategies import among_notes, note_songs, songs, standard_messages


def as_mml(song):
    return quietly(midic.dumps, song, "mml").decode()


def body(text):
    """The one part of a song as it is written back, without its opening settings and comments."""
    written = re.sub(r"//.*|@ch1\b|@v100|;", "", as_mml(mml(text)))
    return " ".join(written.split())


def settings_of(song):
    def is_held(event):
        _, status, a, b = event
        if status == 0xFF:
            return a == 0x58 or (a == 0x51 and 60_000 <= int.from_bytes(b) <= 15_000_000)
        return status >> 4 in (0xB, 0xC, 0xE)

    # Sorting is stable, so the order of one channel's events within a tick is compared too.
    return sorted(
        filter(is_held, others(song)), key=lambda e: (e[0], e[1] if e[1] == 0xFF else e[1] & 15)
    )


@settings(max_examples=200)
@given(
    note_songs(divisions=(48, 100, 480, 9600))
    | songs(standard_messages, formats=(1,), divisions=(96, 480))
    | songs(among_notes(standard_messages), formats=(1,), divisions=(96, 480))
)
def test_round_trip(song):
    again = quietly(midic.loads, as_mml(song), "mml")
    assert again.division == song.division
    assert alike(
        *(listen(midic.dumps(each))._replace(settings=[], lyrics=[]) for each in (again, song))
    )
    assert settings_of(again) == settings_of(song)


@given(note_songs(divisions=(1, 7, 24)))
def test_a_coarse_division_is_multiplied(song):
    assert midic.diff(song, mml(as_mml(song))) == []


def test_a_fine_division_is_reduced_or_counted():
    def song(tick):
        return Song(19200, 1, [Track([(tick, 0x90, 60, 1), (19200, 0x80, 60, 0)])])

    assert midic.diff(song(2), mml(midic.dumps(song(2), "mml"))) == []
    assert "1 exact time" in with_warnings(midic.dumps, song(1), "mml")[1][0]


@given(st.text())
def test_text_stays_text(text):
    song = Song(480, 1, [Track([(0, 0xFF, 3, text.encode()), (5, 0xFF, 6, text.encode())])])
    data, warnings = with_warnings(midic.dumps, song, "mml")
    again = mml(data)
    assert [event[:3] for event in others(again)] == [(0, 0xFF, 3), (5, 0xFF, 6)]
    assert (others(again) == others(song)) != bool(warnings)


@pytest.mark.parametrize(
    "text",
    [
        "l8 q15 o3 c d e4. <c >b",
        "l12 q8 o2 c d e f g a",
        "l4 q16 o2 [ceg] [dfa] c1&c1",
        "@bs129 @pc5 @ps12 @vl90 p q15 o2 c2 x @pb-100 @cc1,2 d4",
        "/:7 r1 :/ | q15 v9 o5 f+2",
        "q16 o2 c%9997",
        "@ramp11,100,20,2. q15 o2 c1",
    ],
)
def test_reads_as_it_was_written(text):
    assert body(text).removesuffix(" |") == text


def test_overlapping_voices_become_parts_without_ties():
    text = as_mml(mml("q16 [c1 r e2]"))
    assert mml(text).notes() == [(0, 1920, 0, 48, 100, 1), (480, 960, 0, 52, 100, 2)]
    assert (text.count(";"), text.count("&")) == (2, 0)


@pytest.mark.parametrize("name", ["night-drive.mml", "greensleeves.mml", "round.midilc"])
def test_a_sample_comes_back_without_ticks_or_long_lines(name):
    song = midic.load(SAMPLES / name)
    text = midic.dumps(song, "mml").decode()
    assert midic.diff(song, mml(text)) == []
    assert "%" not in text
    assert max(map(len, text.splitlines())) < 120


def test_the_rest_is_counted_in_one_warning():
    events = [(0, 0xF7, 0, b"\xf8"), (0, 0xFF, 0x7F, b"a"), (0, 0xFF, 0x7F, b"b")]
    [warning] = with_warnings(midic.dumps, Song(96, 1, [Track(events)]), "mml")[1]
    assert "cannot hold 2 other meta events, 1 sysex message; left out" in warning


def test_karaoke_and_gs_survive():
    events = [
        (0, 0xFF, 0x21, b"\1"),
        (0, *GS_RESET),
        (0, 0xFF, 0x59, b"\xfd\1"),
        (0, 0xFF, 1, b"@KMIDI KARAOKE FILE"),
        *[(0, 0xFF, 5, b"Hel"), (0, 0x90, 60, 90), (10, 0xD0, 5, 0), (96, 0x80, 60, 0)],
        *[(96, 0xFF, 5, b"lo "), (96, 0x90, 62, 90), (99, 0xA0, 62, 7), (192, 0x80, 62, 0)],
        (200, 0xFF, 5, b"/you_all"),
    ]
    song = Song(96, 1, [Track(events, 200)])
    text = midic.dumps(song, "mml").decode()
    assert "#lyric 'Hel-lo'" in text
    again = mml(text)
    assert listen(midic.dumps(again)) == listen(midic.dumps(song))
    assert set(others(again)) == set(others(song))


def one_note_at(tick):
    return Song(480, 1, [Track([(tick, 0x90, 60, 100), (tick + 480, 0x80, 60, 0)])])


def test_a_gap_beyond_the_longest_length_is_written_in_pieces():
    assert mml(as_mml(one_note_at(3 * 0x0FFFFFFF + 7))).notes()[0].start == 3 * 0x0FFFFFFF + 7


def test_a_song_whose_gaps_would_take_gigabytes_is_refused():
    with pytest.raises(midic.CompileError, match="too long to write as MML"):
        as_mml(one_note_at(9 * 10**17))
