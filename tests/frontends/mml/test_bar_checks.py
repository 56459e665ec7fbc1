import pytest

from tests.frontends.places import placed_errors, placed_warnings, warnings_of
from tests.helpers import mml, with_warnings


@pytest.mark.parametrize("text", ["| c1 | c2 c2 |", "c2. | c2. | ; bt3,4", "/:3 c1 | :/"])
def test_on_a_bar_line_it_is_silent_and_changes_nothing(text):
    assert mml(text) == mml(text.replace("|", ""))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("c d e | c1 | c1 |", "1:7: warning: this is no bar line: bar 1 has 1 beat missing"),
        ("c1 | c1 c8 | c1 |", "1:12: warning: this is no bar line: bar 2 has 0.5 beats over"),
        ("c | c1 |", "1:3: warning: this is no bar line: bar 1 has 3 beats missing"),
        ("c1 c2 | c1 |", "1:7: warning: this is no bar line: bar 2 has 2 beats missing"),
        ("c d e | ; c1 |", "1:7: warning: this is no bar line: bar 1 has 1 beat missing"),
        ("c1 c8 | c1 bt3,4 c2. |", "1:7: warning: this is no bar line: bar 1 has 0.5 beats over"),
    ],
)
def test_one_slip_gives_one_warning(text, said):
    [warning] = with_warnings(mml, text)[1]
    assert said in warning


def test_a_second_short_bar_is_measured_from_the_first_check():
    assert placed_warnings("c d e | c |") == [
        (1, 7, "|", "this is no bar line: bar 1 has 1 beat missing"),
        (1, 11, "|", "this is no bar line: bar 2 has 3 beats missing"),
    ]


def test_a_check_may_stand_in_a_tuplet_but_not_in_a_chord():
    assert mml("{c d |}1") == mml("{c d}1")
    assert placed_errors("[c | e]") == [(1, 4, "|", "a bar check cannot stand inside a chord")]


def test_after_twenty_places_the_rest_are_only_counted():
    found = warnings_of("/:\n" + "c |\n" * 23 + ":/")
    assert [(each.line, each.count) for each in found] == [
        *((line, 2) for line in range(2, 22)),
        (22, 6),
    ]
