"""Ornaments, swing and loudness."""

import pytest

from tests.frontends.abc.helpers import abc
from tests.helpers import notes, velocities


def one_after_another(*pitches_and_lengths):
    start, played = 0, []
    for pitch, length in pitches_and_lengths:
        played.append((start, pitch, length))
        start += length
    return played


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("~C2", [(62, 120), (60, 840)]),
        ("~C3", [(60, 480), (62, 120), (60, 360), (59, 120), (60, 360)]),
        ("~C/4", [(60, 120)]),
        ("[K:octave=1]RC", [(pitch, 96) for pitch in (72, 74, 72, 71, 72)]),
        (".TC", [(62, 60), (60, 60)] * 2),
        ("{E2}TC", [(64, 240), *[(62, 60), (60, 60)] * 2]),
        ("{D}.C", [(62, 120), (60, 180)]),
        ("{D4}HC", [(62, 480), (60, 480)]),
        ("{(3D}C {D}C", [(62, 80), (60, 400), (62, 120), (60, 360)]),
        ("[I:MIDI gracedivider 8]{D}C", [(62, 60), (60, 420)]),
    ],
)
def test_an_ornament_takes_its_time_from_the_note(body, expected):
    assert notes(abc(body)) == one_after_another(*expected)


def test_grace_notes_that_would_fill_a_note_of_the_chord_are_dropped():
    assert notes(abc("{D4}[C2E]")) == [(0, 60, 960), (0, 64, 480)]


@pytest.mark.parametrize(("tempo", "step"), [(149, 60), (150, 120), (1200, 480)])
def test_the_step_of_a_trill_takes_at_most_a_tenth_of_a_second(tempo, step):
    turns = [(62, step), (60, step)] * (480 // step)
    assert notes(abc("TC2", f"Q:1/4={tempo}")) == one_after_another(*turns)


@pytest.mark.parametrize(
    ("header", "body", "starts"),
    [
        ("", "CC CC", [0, 320, 480, 800]),
        ("M:2/4\nL:1/16", "CC", [0, 160]),
        ("M:3/4", "CC", [0, 240]),
        ("M:none", "CC", [0, 240]),
        ("R:reel", "CC", [0, 240]),
        ("", "zC", [240]),
        ("", "C C2 C", [0, 240, 720]),
        ("", "C3/2>C3/2 C", [0, 480, 720]),
        ("", "C C3/4>C3", [0, 240, 480]),
        ("", "CC & EE", [0, 0, 320, 320]),
        ("", "C2|\n& EE", [0, 0, 320]),
    ],
)
def test_a_hornpipe_swings_only_pairs_of_plain_short_notes(header, body, starts):
    song = abc(body, f"L:1/8\nR:hornpipe\n{header}".strip())
    assert [note.start for note in song.notes()] == starts


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("[M:6/4]CCCCCC", [90, 65, 65, 80, 65, 65]),
        ("[M:5/4]CCCCCC", [90, 65, 65, 65, 65, 80]),
        ("!p!C[M:4/4]CCC", [60, 35, 50, 35]),
        ("[I:MIDI beat 100 70 40 3]CCCC", [100, 40, 40, 70]),
        ("[I:MIDI nobeataccents]CC|[I:MIDI beataccents]CC", [80, 80, 90, 65]),
        ("!fff!LC|!<(!C", [127, 127]),
        ("!ppp!!>(!CC/C/", [15, 5, 1]),
    ],
)
def test_velocity_follows_the_beat_and_stays_in_range(body, expected):
    assert velocities(abc(body)) == expected
