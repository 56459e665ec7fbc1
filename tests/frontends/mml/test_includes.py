import pytest

import midic
from tests.helpers import pitches


def test_beside_the_including_file_first_then_each_folder(write):
    write("song/main.mml", "#include 'parts/a.mml'\n#include 'c.mml'\n$k")
    write("song/parts/a.mml", "#include 'b.mml'\nd // no final newline")
    write("song/parts/b.mml", "c")
    write("lib/b.mml", "b")
    write("lib/c.mml", "$k = e;")
    assert pitches(midic.load("song/main.mml", include=["lib"])) == [48, 50, 52]


def test_a_file_can_be_included_twice(write):
    write("a.mml", "c <")
    assert pitches(midic.load(write("b.mml", "#include 'a.mml'\n" * 2))) == [48, 60]


def test_an_error_inside_names_both_files(write):
    write("a.mml", "c\nd7")
    write("b.mml", "\n\n#include 'a.mml'\ne5")
    with pytest.raises(
        midic.CompileError, match=r"(?s)a.mml:2:1: error.*b.mml:3:1: note.*b.mml:4:1"
    ):
        midic.load("b.mml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#include 'a.mml'", "cycle"),
        ("#include 'no.mml'", "cannot find 'no.mml'"),
        ("c #include 'b.mml'", "start its line"),
    ],
)
def test_errors(write, text, words):
    write("b.mml", "c")
    with pytest.raises(midic.CompileError, match=f"a.mml:1:.*{words}"):
        midic.load(write("a.mml", text))
