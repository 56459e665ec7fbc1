from pathlib import Path

import pytest

import midic
from midic.analysis.saved import song_at

BOOK = "% A book\n\nX:1\nT:One\nK:C\nC\n\nX:7\nK:C\nD\n\nX:7\nT:Again\nK:C\nE\n"


@pytest.mark.parametrize(
    ("line", "tune", "title"),
    [(1, "1", "One"), (7, "1", "One"), (8, "7", ""), (99, "7-2", "Again")],
)
def test_a_line_of_a_book_means_the_tune_that_it_is_in(write, line, tune, title):
    song = song_at(str(write("a.abc", BOOK)), line)
    assert song.tune == tune
    assert song.title == title


@pytest.mark.parametrize(("tune", "pitch"), [("7", 62), ("7-2", 64)])
def test_tunes_with_one_number_can_each_be_taken(tune, pitch):
    [note] = midic.loads(BOOK, "abc", tune=tune, on_warning=lambda _: None).notes()
    assert note.pitch == pitch


def test_a_file_of_one_tune_needs_no_choice(write):
    assert song_at(str(write("a.abc", "X:3\nK:C\nC")), 1).tune == ""


def test_the_inputs_are_includes_filters_and_settings(write):
    inputs = [
        write("midic.toml", "filters = ['f.mac']"),
        write("f.mac", "true { emit }"),
        write("songs/kit.txt", "#include 'deep.mml'"),
        write("songs/deep.mml", "c"),
    ]
    write("songs/other.mml", "c")
    found = song_at(str(write("songs/a.mml", "#include 'kit.txt'").resolve()), 1).inputs
    assert {path for path in map(Path, found) if path.exists()} == {p.resolve() for p in inputs}


def test_faulty_settings_are_an_input_too(write):
    settings = write("midic.toml", "seed = ").resolve()
    assert str(settings) in song_at(str(write("a.mml", "c").resolve()), 1).inputs
