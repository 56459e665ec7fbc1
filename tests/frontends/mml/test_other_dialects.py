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


def test_track_names_warn_even_so_under_strict(run, write):
    done = run("check", write("a.mml", "/*\nA b\n*/\nAB o4 c\nC e"), "--strict")
    assert (done.returncode, "4:1: warning: these look like the track" in done.err) == (0, True)
    assert run("check", "a.mml", "--from", "mml").err == ""
    assert run("check", write("b.mml", "/*\nA b\n*/\nA o4 c")).err == ""


@pytest.mark.parametrize(
    ("text", "dialect", "line"),
    [
        ("#TITLE Tune\n@v0 = { 15 12 }\nA @v0 c\nB e", "PPMCK", 2),
        ("#Title\tTune\n#Filename\t.M2\nA\t@1 c", "PMD", 2),
        ("#mucom88 1.5\nA C96 c", "MUCOM88", 1),
        ("#amk 2\n#0 w200 c", "AddmusicK", 1),
        ("// A song\nTempo=120\nTrack(1) cde", "Sakura", 2),
        ("テンポ120 ドレミ", "Sakura", 1),
    ],
)
def test_another_dialect_gets_one_error_that_names_it(text, dialect, line):
    [only] = errors(text)
    assert (f"MML for {dialect}, a dialect that" in only.message, only.line) == (True, line)


def test_a_dialect_is_named_whatever_the_extension():
    assert "AddmusicK" in errors("#amk 2\n#0 c", None, name="a.txt")[0].message


def test_words_in_comments_and_strings_name_no_dialect():
    assert "does not divide" in errors("#title 'ドレミ'\n// Track(1)\nc5")[0].message
