import pickle

import midic
from tests.helpers import error, errors


def test_layout():
    assert str(error("\n\no4 l8 cde5 f", name="song.mml")) == (
        "song.mml:3:9: error: note length 5 does not divide 384\n"
        "  3 | o4 l8 cde5 f\n"
        "    |         ^~\n"
        "    = help: use one of 1 2 3 4 6 8 12 16 24 32 48 64 96 128 192 384, or %ticks"
        "; for a game score, pass --from mabi"
    )


def test_errors_of_every_stage_come_in_one_run_in_order():
    assert [e.line for e in errors("o8 b\n{c l8}\nc5\n$x\n@zz1")] == [1, 2, 3, 4, 5]


def test_a_run_stops_at_20_errors():
    assert len(errors("c5\n" * 1000)) == 20


def test_a_near_name_is_suggested():
    assert error("@vol100").help == "did you mean '@vl'?"


def test_a_long_line_is_cut_around_the_place():
    diagnostic = error("c " * 5000 + "d5" + " c" * 5000)
    assert diagnostic.column == 10001
    assert max(map(len, str(diagnostic).splitlines())) < 140


def test_control_characters_are_escaped():
    shown = str(error("c \x1b"))
    assert ("\x1b" in shown, "\\x1b" in shown) == (False, True)


def test_the_exception_survives_pickling():
    raised = midic.CompileError(errors("c5"))
    assert pickle.loads(pickle.dumps(raised)).diagnostics == raised.diagnostics
