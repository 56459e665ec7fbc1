"""How written MML is dealt out to voices and lines."""

import re

import pytest

import midic
from midic.backends.mml.voices import split_voices
from tests.backends.helpers import mml_parts
from tests.helpers import mml


def lines(text):
    written = midic.dumps(mml(text), "mml").decode().splitlines()
    return [" ".join(line.split()) for line in written if "// bar" in line]


def test_a_line_has_four_bars_and_states_its_octave():
    assert lines("q16 l1 c&c d e f") == [
        "l1 q16 @v100 o2 c&c | d | e | // bar 1",
        "o2 f | // bar 5",
    ]


@pytest.mark.parametrize(
    ("text", "first_bars"),
    [
        ("bt13,16 /:52 c16 :/", [1, 3]),
        ("bt9,16 /:36 c16 :/", [1, 3]),
        ("bt8,16 /:32 c16 :/", [1, 4]),
        ("/:12 [ceg] :/", [1, 3]),
        ("bt5,8 /:4 l2 [cegb]& l8 [cegb] :/", [1, 4]),
        ("bt13,16 /:13 c16 :/ @vl1 /:13 c16 :/", [1, 2]),
        ("bt36,16 /:36 c16 :/", [1]),
        ("bt37,16 /:37 c16 :/", [1, 1]),
    ],
)
def test_a_bar_that_would_overfill_a_line_starts_the_next(text, first_bars):
    assert [int(line.split()[-1]) for line in lines(f"q16 {text}")] == first_bars


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("c4 d8", "c4 d8"),
        ("c8 d8", "l8 c d"),
        ("c4 d8 e8", "c4 l8 d e"),
        ("/:4 c1 :/ c2 d2", "c2 d2"),
        ("/:4 c1 :/ c2 d2 e2", "l2 c d e"),
        ("/:4 c1 :/ c1 c2 d2 e2", "c c2 d2 e2"),
    ],
)
def test_the_default_length_changes_only_where_that_spares_enough(text, line):
    assert re.sub(r"(q16|@v100|o2|\|) |// .*", "", lines(f"q16 {text}")[-1]).rstrip() == line


@pytest.mark.parametrize(
    "text",
    [
        "l4 q16 @v100 o2 [c @v50 e] g",
        "l1 q16 @v100 o2 [c @v50 e]&[ce] |",
        "l4 q16 v15 o0 [c<c] v0 c",
        "q16 @v100 o2 c1 | @vl1",
    ],
)
def test_velocities_and_octaves_are_written_where_they_change(text):
    assert mml_parts(mml(text)) == [f"@ch1 {text}"]


def voices(*rows):
    """The pitches of each voice's chords, for rows of start, length, pitch and velocity."""
    split = split_voices([(start, length, 0, pitch, v) for start, length, pitch, v in rows])
    return [[[pitch for pitch, _ in keys] for _, _, keys in voice] for voice in split]


@pytest.mark.parametrize(
    ("pitch", "velocity", "voice"),
    [(70, 90, 0), (62, 90, 0), (60, 80, 1), (70, 80, 1), (62, 85, 1), (63, 85, 0), (65, 85, 0)],
)
def test_a_note_continues_the_voice_that_it_is_most_like(pitch, velocity, voice):
    expected = [[[68]], [[60]]]
    expected[voice].append([pitch])
    assert voices((0, 1, 68, 90), (0, 2, 60, 80), (2, 1, pitch, velocity)) == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(0, 5, 60, 9), (5, 5, 62, 9)], [[[60], [62]]]),
        ([(0, 0, 60, 9), (1, 5, 62, 9)], [[[60], [62]]]),
        ([(0, 0, 60, 9), (0, 5, 62, 9)], [[[62]], [[60]]]),
        ([(0, 5, 60, 9), (0, 5, 64, 7)], [[[60, 64]]]),
        ([(0, 5, 60, 9)] * 3 + [(0, 5, 64, 9)], [[[60, 64]], [[60]], [[60]]]),
    ],
)
def test_there_are_as_few_voices_as_will_do_and_the_highest_is_first(rows, expected):
    assert voices(*rows) == expected


@pytest.mark.parametrize(
    ("count", "low", "expected"),
    [
        (49, (1, 60, 70), [[[60, 64]] * 49]),
        (50, (1, 60, 70), [[[64]] * 50, [[60]] * 50]),
        (50, (2, 60, 90), [[[64]] * 50, [[60]] * 50]),
    ],
)
def test_velocities_mark_the_voices_once_there_are_fifty_notes_to_each(count, low, expected):
    rows = [(2 * n, *note) for n in range(count) for note in (low, (1, 64, 90))]
    assert voices(*rows) == expected
