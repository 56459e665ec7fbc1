"""The lengths, gates, rests and ramps that MML is written with."""

import pytest

from midic.backends.mml.commands import with_ramps
from midic.backends.mml.lengths import Lengths
from tests.backends.helpers import mml_parts
from tests.helpers import mml

WHOLE, LONGEST = 1920, 0x0FFFFFFF


@pytest.fixture(scope="module")
def lengths():
    return Lengths(480)


def rewritten(text):
    return mml_parts(mml(text), r"@ch1|@v100|o2|\|")[-1]


@pytest.mark.parametrize(
    ("ticks", "spelling"),
    [
        (0, ""),
        (160, "12"),
        (840, "4.."),
        (480 + 120, "4 16"),
        (960 + 120 + 30, "2 16 64"),
        (WHOLE + 480 + 60, "1 4 32"),
        (2 * WHOLE + 480, "1. 2."),
        (2 * WHOLE + 120, "1 1 16"),
        (16 * WHOLE, "1 " * 13 + "1. 1."),
        (17 * WHOLE, "%32640"),
        (481, "%481"),
        (LONGEST, f"%{LONGEST}"),
        (LONGEST + 1, f"%{LONGEST} %1"),
    ],
)
def test_ticks_are_spelt_in_the_plainest_lengths(lengths, ticks, spelling):
    assert " ".join(lengths.spell(ticks).lengths) == spelling


@pytest.mark.parametrize(
    ("gate", "way"),
    [
        (0, (16, 0, ("%0",))),
        (900 + 240, (15, 1200, ("2", "8"))),
        (840 + 240, (14, 1200, ("2", "8"))),
        (720 + 240, (12, 1200, ("2", "8"))),
        (480 + 240, (8, 1200, ("2", "8"))),
        (45 + 480, (8, 570, ("32.", "4"))),
        (450 + 160, (15, 640, ("4", "12"))),
        (900 + 3960, (15, 4920, ("2", "1", "1", "16"))),
    ],
)
def test_q_shortens_only_the_first_of_tied_lengths(lengths, gate, way):
    assert way in [(each.ratio, each.ticks, each.lengths) for each in lengths.articulations(gate)]


@pytest.mark.parametrize("gate", [451, 1141, 5221])
def test_a_length_in_ticks_is_never_tied_to_a_shortened_one(lengths, gate):
    ways = [way for way in lengths.articulations(gate) if "%" in "".join(way.lengths)]
    assert [(way.ratio, way.lengths) for way in ways] == [(16, (f"%{gate}",))]


@pytest.mark.parametrize(
    "text",
    [
        "l4 q8 c @vl1 r d",
        "l4 q8 c d e q16 f8 q8 g a",
        "l4 q8 c d @vl1 r2 e",
        "l4 q8 c d e q16 f q8 g",
        "l4 q15 c d e q16 f8 g",
        "l4 q16 c d e f r",
        "l1 q16 c /:2 r1 :/ d",
        "l2 q15 c&c8 d&d8 e",
    ],
)
def test_a_note_takes_the_gate_of_its_passage_and_ends_by_the_next_command(text):
    assert rewritten(text) == text


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("r1 r1 @vl2", "/:2 r1 :/ @vl2"),
        ("r1 r4 @vl2", "r1 r4 @vl2"),
        ("r4 @vl1 r1 r1 r1 @vl2", "l4 r @vl1 r2. /:2 r1 :/ r @vl2"),
        ("r2 @vl1 r1. r8 @vl2", "l2 r @vl1 r r1 r8 @vl2"),
        ("r2 @vl1 r1 r4 @vl2", "r2 @vl1 r1 r4 @vl2"),
        ("r8 @vl1 r2 r8 @vl2", "l8 r @vl1 r2 r @vl2"),
        ("r2 @vl1 r2 r1 @vl2", "r2 @vl1 r1. @vl2"),
        ("/:15 r1 :/ r2 @vl1 /:5 r1 :/ @vl2", "/:15 r1 :/ l2 r @vl1 r /:4 r1 :/ r @vl2"),
        ("bt5,4 /:15 r4 :/ @vl2", "/:3 r1 r4 :/ @vl2"),
        ("r1 bt3,4 r2. r2. @vl2", "r1. r1 @vl2"),
        ("r%7 @vl1 r1 r1 r1 @vl2", "r%7 @vl1 r1. r1. @vl2"),
    ],
)
def test_whole_bars_of_rest_stand_apart_if_they_are_alike(typed, text):
    assert rewritten(typed) == text


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("@vl1 r4", "@vl1 r4"),
        ("@vl1 r%7", "@vl1"),
        ("#marker 'verse'\n@vl1 r%7", "@vl1"),
        ("#marker 'verse'\n#marker 'loop'\n@vl1 r%7", "@vl1 r%7"),
        ("#marker 'loop'\n@vl1 r%7; @ch2 @vl2; @ch3 @vl3", "@ch3 @vl3 r%7"),
        ("q16 p c4 r%7", "p q16 c4 r%7"),
    ],
)
def test_a_last_rest_is_written_in_ticks_only_if_its_length_is_heard(typed, text):
    assert rewritten(typed) == text


def fade(ticks, values):
    return [(tick, f"@x{value}") for tick, value in zip(ticks, values, strict=True)]


@pytest.mark.parametrize(
    ("commands", "result"),
    [
        (fade([0, 160, 320, 480], [1, 2, 3, 4]), [(0, "@ramp11,1,4,4")]),
        (fade([9, 209, 409, 609], [4, 3, 2, 1]), [(9, "@ramp11,4,1,%600")]),
        (fade([0, 0, 0, 1], [1, 2, 3, 4]), [(0, "@ramp11,1,4,%1")]),
        (
            [(0, "p"), *fade([0, 160, 320, 480], [1, 2, 3, 4]), (960, "x")],
            [(0, "p"), (0, "@ramp11,1,4,4"), (960, "x")],
        ),
    ],
)
def test_three_even_steps_of_a_controller_become_a_ramp(lengths, commands, result):
    assert with_ramps(commands, lengths) == result


@pytest.mark.parametrize(
    "commands",
    [
        fade([0, 240, 480], [1, 2, 3]),
        fade([0, 160, 321, 480], [1, 2, 3, 4]),
        fade([0, 160, 320, 480], [2, 4, 6, 8]),
        fade([5, 5, 5, 5], [1, 2, 3, 4]),
    ],
)
def test_other_steps_stay_as_they_are(lengths, commands):
    assert with_ramps(commands, lengths) == commands
