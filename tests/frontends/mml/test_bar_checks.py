import pytest

from tests.helpers import mml, with_warnings


@pytest.mark.parametrize("text", ["| c1 | c2 c2 |", "c2. | c2. | ; bt3,4", "/:3 c1 | :/"])
def test_on_a_bar_line_it_is_silent_and_changes_nothing(text):
    assert mml(text) == mml(text.replace("|", ""))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("c d e | c1 | c1 |", "1:7: warning: this is no bar line: bar 1 has 1 beat missing"),
        ("c1 | c1 c8 | c1 |", "1:12: warning: this is no bar line: bar 2 has 0.5 beats over"),
    ],
)
def test_one_slip_gives_one_warning(text, said):
    [warning] = with_warnings(mml, text)[1]
    assert said in warning
