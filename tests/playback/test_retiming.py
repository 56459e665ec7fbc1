import pytest

import midic
from tests.helpers import mml, notes, others
from tests.playback.hostile import GM_ON, after, hear, song_of

FLUTE = (0xC0, 73, 0)


def note(start, stop, pitch=60):
    return [(start, 0x90, pitch, 9), (stop, 0x80, pitch, 0)]


def played(song):
    return sorted((n.start, n.stop, n.instrument[0]) for n in hear(song).notes)


def test_a_program_and_its_bank_move_with_the_note_into_its_track():
    song = after(song_of(note(6, 96), [(3, 0xB0, 0, 8), (4, *FLUTE), (5, 0xB0, 7, 1)]), quantize=16)
    assert song.tracks[0].events == [(0, 0xB0, 0, 8), (0, *FLUTE), *note(0, 90)]
    assert song.tracks[1].events == [(5, 0xB0, 7, 1)]


def test_a_program_waits_for_a_note_that_moves_past_it():
    assert played(after(song_of([(22, *FLUTE)], note(20, 40)), quantize=16)) == [(24, 44, 0)]


def test_a_note_stops_short_of_a_reset_that_would_cut_another():
    song = song_of([*note(0, 100), (104, *GM_ON), *note(106, 200, 62)])
    assert played(after(song, quantize=4)) == [(0, 100, 0), (104, 198, 0)]


def test_crossing_a_program_that_changes_nothing_changes_nothing_else():
    song = after(song_of([(0, *FLUTE), (26, *FLUTE), *note(28, 40)]), quantize=16)
    assert others(song) == [(0, *FLUTE), (26, *FLUTE)]


def test_an_off_in_another_track_moves_with_its_note():
    on, off = note(5, 50)
    assert played(after(song_of([on], [off]), quantize=16)) == [(0, 45, 0)]


@pytest.mark.parametrize("meta_type", [5, 1])
def test_lyrics_in_a_track_of_their_own_follow_the_tune(meta_type):
    words = [
        (0, 0xFF, 1, b"@KMIDI KARAOKE FILE"),
        (30, 0xFF, meta_type, b"la"),
        (40, 0xFF, meta_type, b"-"),
    ]
    song = after(song_of(words, note(30, 90)), quantize=16)
    assert [event[0] for event in song.tracks[0].events] == [0, 24, 40]


def test_grids_count_from_the_bar_line():
    assert notes(after(mml("q16 bt3,8 r4. r%10 c8 r%400 d"), quantize=4)) == [
        (720, 48, 240),
        (1440, 50, 480),
    ]
    swung = midic.apply_filter(mml("q16 l8 bt1,8 c bt2,4 d e"), "swing")
    assert notes(swung) == [(0, 48, 240), (240, 50, 320), (560, 52, 160)]


def test_a_ruleset_that_keeps_instruments_must_only_move_events(write):
    rules = write("a.mac", "BEGIN SEQUENCE { keepInstruments(); }\nevent.pitch > 0 { emit; }")
    with pytest.raises(midic.CompileError, match=r"a.mac:1:18: .* emitted once"):
        midic.apply_filter(mml("c"), rules)


def test_a_glide_stays_with_its_note():
    song = after(song_of([(100, 0xB0, 84, 48), *note(100, 150)]), quantize=4)
    assert song.tracks[0].events == [(96, 0xB0, 84, 48), *note(96, 146)]
