from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic.diagnostics import Report
from midic.passes.fix_notes import fix_notes
from midic.passes.quantize import quantize
from midic.passes.rescale import rescale
from midic.passes.transpose import transpose
from tests.helpers import mml, music, notes
from tests.passes.events import cc, edited, note, refusal, warned
from tests.playback.hostile import song_of
from tests.strategies import note_songs, songs

ON, OFF = 0x90, 0x80


def test_transpose_moves_notes_and_poly_pressure_but_not_drums():
    song = song_of([(0, ON, 60, 1), (0, 0xA0, 60, 1), (0, 0xB0, 60, 1), (0, 0x99, 60, 1)])
    assert [e[2] for e in transpose(song, -3, Report()).tracks[0].events] == [57, 57, 60, 60]


@pytest.mark.parametrize(
    ("sharps", "by", "result"), [(0, 2, 2), (0, 1, -5), (-1, -2, -3), (7, 12, 7), (3, 3, 0)]
)
def test_key_signatures_follow(sharps, by, result):
    moved = transpose(song_of([(0, 0xFF, 0x59, bytes([sharps % 256, 1]))]), by, Report())
    assert moved.tracks[0].events[0][3] == bytes([result % 256, 1])


def test_a_madi_key_follows_and_keeps_its_mode():
    song = transpose(midic.loads("$MADI\nKEY=D\nSCALE=dorian"), 2, Report())
    assert b"KEY=E\nSCALE=dorian" in midic.dumps(song, "madi")


def test_a_pitch_out_of_range_says_where():
    with pytest.raises(midic.CompileError, match=r"track 1: at bar 2:2 .* G9 on channel 3 .* 128"):
        transpose(mml("@ch3 r1 c o8 g"), 1, Report())


@pytest.mark.parametrize(("source", "by", "moved"), [(60, 2, 62), (1, -2, 0), (126, 2, 127)])
def test_the_portamento_source_moves_as_far_as_there_are_pitches(source, by, moved):
    assert edited(song_of([cc(0, 84, source)]), transpose=by) == [[cc(0, 84, moved)]]


def test_the_lowest_pitch_can_be_reached_and_one_below_it_is_reported_once():
    song = song_of(note(0, 96, 12) + note(96, 192, 12))
    assert edited(song, transpose=-12) == [note(0, 96, 0) + note(96, 192, 0)]
    assert refusal(song, transpose=-13).message == (
        "at bar 1:1 (tick 0), C0 on channel 1 would become pitch -1,"
        " which is out of range (0 to 127)"
    )


def test_ppq_counts_the_times_that_it_rounds():
    assert warned(song_of(note(5, 96) + note(97, 191)), ppq=24) == (
        [note(1, 24) + note(24, 48)],
        ["the times of 3 events had to be rounded for 24 PPQ"],
    )


def test_quantize_keeps_lengths_and_puts_offs_first():
    song = quantize(mml("q16 r%10 c%240; r%150 d%7"), 12, Report())
    assert notes(song) == [(0, 48, 240), (160, 50, 7)]
    touching = song_of([(1, ON, 60, 1), (23, ON, 60, 1), (25, OFF, 60, 0), (40, OFF, 60, 0)])
    assert [e[:2] for e in quantize(touching, 16, Report()).tracks[0].events] == [
        (0, ON),
        (24, OFF),
        (24, ON),
        (41, OFF),
    ]


def test_a_grid_between_ticks_does_not_drift():
    # A fifth of a bar is 76.8 ticks, so the last line of a bar is at 307.2, not at 304 or 308.
    song = song_of([(38400 + 1, ON, 60, 1), (38400 + 310, ON, 62, 1)])
    assert [note.start for note in quantize(song, 5, Report()).notes()] == [38400, 38400 + 307]


@given(note_songs(), st.sampled_from([1, 24, 100, 960]))
def test_ppq_rounds_each_time_on_its_own(song, ppq):
    report = Report()
    result = rescale(song, ppq, report)
    starts = [sorted(note.start / each.ppq for note in each.notes()) for each in (song, result)]
    assert starts[1] == pytest.approx(starts[0], abs=0.5001 / ppq)
    assert sum(n.length > 0 for n in result.notes()) >= sum(n.length > 0 for n in song.notes())
    is_exact = all(e[0] * ppq % song.ppq == 0 for track in song.tracks for e in track.events)
    assert bool(report.warnings) != is_exact


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([(0, ON), (5, ON), (7, OFF), (9, OFF)], [(0, ON), (5, OFF), (5, ON), (9, OFF)]),
        ([(0, ON), (5, ON), (5, OFF), (9, OFF)], [(0, ON), (5, OFF), (5, ON), (9, OFF)]),
        ([(0, ON), (0, ON), (5, OFF), (5, OFF)], [(0, ON), (5, OFF)]),
        ([(0, OFF), (1, ON)], [(1, ON), (20, OFF)]),
    ],
)
def test_fix_notes(events, expected):
    fixed = fix_notes(song_of([(tick, status, 60, 9) for tick, status in events], end=20))
    assert [event[:2] for event in fixed.tracks[0].events] == expected


def test_fix_notes_sees_across_tracks_but_not_channels():
    assert music(fix_notes(mml("q16 c1; r c; c1; @ch2 c1"))) == music(mml("q16 c c; @ch2 c1"))


@given(
    songs(st.tuples(st.sampled_from([ON, OFF, 0x91]), st.just(60), st.integers(0, 2)), formats=(1,))
)
def test_after_fix_notes_nothing_overlaps_or_hangs(song):
    fixed = fix_notes(song)
    before, now = ({(n.start, n.channel) for n in each.notes()} for each in (song, fixed))
    assert now == before
    assert sum(len(track.events) for track in fixed.tracks) == 2 * len(fixed.notes())
    for channel in (0, 1):
        held = [note for note in fixed.notes() if note.channel == channel]
        assert all(a.start + a.length <= b.start for a, b in pairwise(held))
    assert fix_notes(fixed) == fixed


def test_the_flags_work_together(cli):
    flags = "--transpose", "-2", "--ppq", "96", "--quantize", "4", "--fix-notes"
    done = cli("-", "--from", "mml", *flags, stdin=b"q16 r16 d2; r4 d4")
    assert notes(midic.loads(done.stdout)) == [(0, 48, 96), (96, 48, 96)]
