import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import midic
from midic import Song, Track
from midic.passes.optimize import compact_note_offs
from tests.helpers import events_of, mml, others
from tests.passes.events import LYRIC, cc, key_pressure, on, text
from tests.passes.synthesiser import performance
from tests.playback.hostile import song_of, zone
from tests.strategies import meta, songs


def messages(kinds, firsts, seconds):
    statuses = [kind + channel for kind in kinds for channel in (0, 0, 1)]
    return st.tuples(*map(st.sampled_from, (statuses, firsts, seconds)))


# Few values, so that they repeat; shared channels, so that tracks interfere.
repetitive = st.one_of(
    messages([0x80, 0x80, 0x90], [60, 61], [0, 64, 30]),
    messages([0xB0], [7, 7, 39, 11, 64], [0, 9]),
    messages([0xB0], [0, 32, 6, 84, 96, 99, 101, 111, 121, 123], [0, 9]),
    messages([0xC0, 0xD0, 0xE0], [0, 1], [0]),
    messages([0xA0], [60], [0, 9]),
    meta([0x51], st.sampled_from([b"\7\0\0", b"\x08\0\0"]))
    | meta([0x21], st.sampled_from([b"\0", b"\1"]))
    | meta([0x06], st.just(b"loop"))
    | st.just((0xF0, 0, b"\x7e\x7f\x09\x01\xf7")),
)
banks_and_programs = messages([0xB0], [0, 32], [0, 1]) | messages([0xC0], [5], [0])
busy_songs = st.one_of(
    songs(kinds, st.sampled_from([0, 0, 1, 200]), formats=(1,), divisions=(96,))
    for kinds in (repetitive, repetitive, banks_and_programs)
)


@settings(max_examples=400)
@given(busy_songs)
def test_the_synthesiser_hears_no_difference_even_from_a_loop_point(song):
    before, after = midic.dumps(song), midic.dumps(midic.optimize(song))
    loops = {e[0] for e in others(song) if e[1:3] in ((0xFF, 6), (0xB0, 111), (0xB1, 111))}
    for start in {0} | loops:
        assert performance(after, start) == performance(before, start)


@settings(max_examples=300)
@given(busy_songs | songs() | songs(messages([0x80, 0x80, 0x90], [60], [0, 30])))
def test_never_larger_and_a_second_run_changes_nothing(song):
    original = copy.deepcopy(song)
    once = midic.optimize(song)
    assert song == original
    assert len(midic.dumps(once)) <= len(midic.dumps(song))
    assert midic.optimize(once) == once
    assert [note[:5] for note in once.notes()] == [note[:5] for note in song.notes()]
    assert once.seconds == pytest.approx(song.seconds) or song.format == 2


@pytest.mark.parametrize(
    ("text", "same_as"),
    [
        ("t99 bt1,4 @pc5 @vl9 pb1 c t99 bt1,4 @pc5 @vl9 pb1", "t99 bt1,4 @pc5 @vl9 pb1 c"),
        ("bt3,4 c bt3,4", None),
        ("@cc102,1 @cc102,1 @cc2,0 @cc2,0", None),
        ("@cc2,5 @cc2,5", "@cc2,5"),
        ("@vl9 c; r8 @vl9 d", "@vl9 c; r8 d"),
        ("@vl9 r @vl9; r8 @vl1", None),
        ("@vl9 @ch2 @vl9", None),
        ("@ps4 @ps4 @cc84,1 @cc84,1 @cc123,0 @cc123,0", None),
        ("@bs1 @pc5 @bs1 @pc5", None),
        ("@x80 @cc121,0 @x80", None),
        ("@x80 r @x80 @ch2 @cc111,0", None),
        ("t99 @x80 r\n#marker 'a'\nt99 @x80", None),
    ],
)
def test_what_is_dropped(text, same_as):
    assert others(midic.optimize(mml(text))) == others(mml(same_as or text))


@pytest.mark.parametrize(
    ("setting", "between", "stays"),
    [
        (key_pressure(0, 9), [on(0)], True),
        (key_pressure(0, 9), [on(0, 62)], False),
        (cc(0, 7, 9), [cc(0, 39, 1)], True),
        (cc(0, 63, 9), [cc(0, 31, 1)], True),
        (cc(0, 7, 9), [cc(0, 8, 1), cc(0, 102, 1), text(0, LYRIC, "la")], False),
        (cc(0, 7, 9, ch=2), zone(2), True),
        ((0, 0xC0, 5, 0), [cc(0, 102, 1)], False),
    ],
)
def test_a_repeat_stays_only_if_its_value_has_become_unknown(setting, between, stays):
    optimized = midic.optimize(song_of([setting, *between, setting]))
    assert events_of(optimized) == [[setting, *between, *[setting] * stays]]


def test_the_tracks_of_format_2_stand_alone():
    track = Track([(0, 0xC0, 1, 0)])
    assert midic.optimize(Song(96, 2, [track, Track([], 5), Track(), track])).tracks == [
        track,
        Track([], 5),
        track,
    ]


def test_note_offs_become_note_ons_unless_they_have_a_release_velocity():
    events = [(0, 0x90, 1, 9), (1, 0x80, 1, 64), (1, 0x80, 2, 30), (2, 0x80, 3, 0), (2, 0x90, 1, 9)]
    [track] = midic.optimize(Song(96, 1, [Track(events)])).tracks
    assert [event[1:] for event in track.events[1:4]] == [(0x90, 1, 0), (0x80, 2, 30), (0x90, 3, 0)]


def test_offs_around_one_that_stays_keep_its_running_status():
    offs = [(0, 0x80, key, 30 if key == 3 else 0) for key in range(1, 6)]
    track = Track([cc(0, 7, 9), *offs, cc(1, 7, 10)])
    assert compact_note_offs(Song(96, 1, [track])).tracks == [track]


def test_an_empty_track_goes_but_its_length_stays():
    song = Song(96, 1, [Track([], 500), Track([(0, 0xC0, 1, 0)])])
    assert midic.optimize(song).tracks == [Track([(0, 0xC0, 1, 0)], 500)]


def test_no_track_is_lengthened_if_another_is_long_enough():
    short, long = Track([cc(0, 7, 9)]), Track([cc(0, 10, 9)], 500)
    assert midic.optimize(Song(96, 1, [short, Track([], 500), long])).tracks == [short, long]


def test_a_track_with_a_stuck_note_is_not_lengthened():
    tracks = [Track([], 500), Track([on(0)], 96)]
    assert midic.optimize(Song(96, 1, tracks)).tracks == tracks


def test_a_track_is_lengthened_only_as_far_as_a_file_can_say():
    def ends(end):
        song = Song(96, 1, [Track([cc(9, 7, 9)]), Track([], end)])
        return [track.end for track in midic.optimize(song).tracks]

    assert ends(9 + 0x0FFFFFFF) == [9 + 0x0FFFFFFF]
    assert ends(10 + 0x0FFFFFFF) == [9, 10 + 0x0FFFFFFF]


def test_format_2_keeps_one_of_its_empty_tracks():
    assert midic.optimize(Song(96, 2, [Track(), Track()])).tracks == [Track()]


def test_verbose(cli, write):
    write("a.mml", "@vl9 c @vl9 d")
    # The controller takes 4 bytes and the empty track 12; of four status bytes, one remains.
    assert cli("a.mml", "-O", "-v").err.splitlines() == [
        "a.mml: repeated values: removed 1 controller; 4 bytes saved",
        "a.mml: empty tracks: removed 1 track; 12 bytes saved",
        "a.mml: note-offs: rewrote 2 note-offs; 3 bytes saved",
    ]
