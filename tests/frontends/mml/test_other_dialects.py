import pytest

from tests.helpers import errors

UPSIDE_DOWN = "o3 l8" + " b>c<" * 4 + "b"


@pytest.mark.parametrize("text", ["MML@c,d;", "c,d", "n60", "c5", "c64 d63"])
def test_an_error_names_the_games(text):
    assert "--from mabi" in errors(text)[0].help


@pytest.mark.parametrize("text", ["mb c", "MFT120", "ml c", "mn", "ms", "c p8", 'PLAY "c"'])
def test_an_error_names_basic(text):
    assert "--from play" in errors(text)[0].help


def test_reversed_octaves_warn_even_so_under_strict(run, write):
    done = run("check", write("a.mml", UPSIDE_DOWN), "--strict")
    assert (done.returncode, "1:8: warning: the octaves look reversed" in done.err) == (0, True)
    assert run("check", "a.mml", "--from", "mml").err == ""


@pytest.mark.parametrize(
    "text", [UPSIDE_DOWN[:-1], "@v90 " + UPSIDE_DOWN, "$a=c;" + UPSIDE_DOWN, "b<c>" * 9]
)
def test_the_octaves_are_left_in_peace(run, write, text):
    assert run("check", write("a.mml", text)).err == ""
