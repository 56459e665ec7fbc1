"""No note that is moved in time cuts the next note of its key. A sixteenth has 24 ticks."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import events_of
from tests.passes.events import merged, note, off, on
from tests.playback.hostile import after, examples, hear, song_of

LONG = 80
REGRID = {"regrid": "30"}
SWING = {"filters": ("swing",), "arguments": ("amount=90",)}
HUMANIZE = {"filters": ("humanize",), "arguments": ("timing=3", "velocity=0")}
ENDS = {"quantize": 16, "quantize_ends": True}


def heard(song):
    return sorted((each.start, each.stop, each.velocity) for each in hear(song).notes)


@pytest.mark.parametrize("tracks", [[0, 0], [0, 1], [1, 0]], ids=str)
@pytest.mark.parametrize(
    ("options", "start", "stop"),
    [(REGRID, 18, 72), ({"ppq": 24}, 18, 72), ({"quantize": 16}, 72, 287), (ENDS, 72, 288)],
    ids=["regrid", "ppq", "quantize", "ends"],
)
def test_a_long_note_outlasts_a_one_tick_strike_before_it(options, start, stop, tracks):
    events = [[], []]
    events[tracks[0]] += note(71, 72)
    events[tracks[1]] += note(73, 288, velocity=LONG)
    assert heard(after(song_of(*events), **options)) == [(start, stop, LONG)]


def test_a_note_that_is_quantized_into_the_next_ends_there():
    song = song_of([*note(20, 50), *note(50, 200)])
    assert events_of(after(song, quantize=16)) == [[*note(24, 48), *note(48, 198)]]


def test_an_off_that_cuts_nothing_stays_where_it_lands():
    song = song_of([*note(20, 50), *note(50, 53)])
    assert events_of(after(song, quantize=16)) == [[on(24), on(48), off(51), off(54)]]


def test_notes_that_overlapped_before_still_do():
    song = song_of(merged(*note(0, 60), *note(48, 200)))
    assert events_of(after(song, quantize=16)) == events_of(song)


def test_fixing_a_stuck_note_afterwards_does_not_cut_the_long_one():
    song = song_of([*note(72, 73), *note(73, 288, velocity=LONG), on(384)], end=400)
    assert heard(after(song, quantize=16, fix_notes=True))[0] == (72, 287, LONG)


@pytest.mark.parametrize(
    "options", [REGRID, {"ppq": 24}, {"quantize": 16}, ENDS, SWING, HUMANIZE], ids=str
)
@examples(40)
@given(
    st.integers(0, 95),
    st.lists(st.tuples(st.integers(0, 1), st.sampled_from([1, 1, 2, 5])), min_size=1, max_size=3),
    st.integers(0, 1),
    st.integers(0, 9),
)
def test_no_run_of_brief_strikes_cuts_the_long_note_after_it(options, tick, brief, track, seed):
    tracks = [[], []]
    for (own, length), following in zip(brief, [*(n for n, _ in brief[1:]), track], strict=True):
        tracks[own] += note(tick, tick + length)
        # An off in a later track would swallow a strike of the same tick.
        tick += length + (own > following)
    long = note(tick, tick + 960, velocity=LONG)
    tracks[track] += long
    _, stop, _ = heard(after(song_of(*tracks), seed=seed, **options))[-1]
    [(_, stop_alone, _)] = heard(after(song_of(long), seed=seed, **options))
    # Humanize draws other numbers for the note when it is alone.
    assert stop == pytest.approx(stop_alone, abs=6 if options is HUMANIZE else 0)
