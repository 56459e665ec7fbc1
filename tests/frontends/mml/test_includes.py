import pytest

import midic
from midic.context import Context, Options
from midic.frontends.mml import scan
from tests.frontends.places import placed_errors
from tests.helpers import error, pitches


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


def test_the_end_of_a_file_does_not_join_what_follows_its_include(write):
    write("a.mml", "c")
    assert placed_errors("#include 'a.mml'8") == [(1, 17, "8", "'8' belongs to no note")]


def test_a_missing_file_names_the_folders_that_were_searched(write):
    write("lib/a.mml", "c")
    found = error("#include 'b.mml'", include=["lib"])
    assert found.help == "looked in ., lib; add a folder with -I"


def test_a_scan_finds_the_included_files_without_compiling(write):
    write("a.mml", "#include 'b.mml'\nc5")
    write("b.mml", "c")
    context = Context(Options())
    scan(b"#INCLUDE 'a.mml'", "song.mml", context)
    assert context.dependencies == ["a.mml", "b.mml"]
