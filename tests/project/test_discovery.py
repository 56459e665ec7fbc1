"""Which files of a folder are songs, and which songs an edit affects."""

import errno
import os
from pathlib import Path

import pytest

import midic
from midic.project.config import Settings
from midic.project.discovery import find_songs, scanned_parts
from midic.project.golden_files import GoldenFiles
from midic.project.inputs import Inputs, affected_by

SCORE = "<score-partwise/>"


def names(entries):
    return [Path(entry.source).as_posix() + entry.suffix for entry in entries]


def songs(*paths, flags=None, **more):
    return names(find_songs(list(paths), Settings(flags or {}), **more))


def test_hidden_excluded_and_skipped_places_are_passed_over(write):
    write("midic.toml", "exclude = ['draft*']")
    for name in ("z", "b/a", "a.mml/a", ".a", ".git/a", "draft", "drafts/a", "out/a", "golden/a"):
        write(f"{name}.mml", "c")
    assert songs(".", skip=["out"]) == ["z.mml", "a.mml/a.mml", "b/a.mml"]


def test_golden_files_are_not_among_the_midi_files(write):
    for name in ("golden/a", "s/golden/a.mml", "s/golden/oldies", "s/b.mml"):
        write(f"{name}.mid", "")
    assert songs(".", flags={"source_format": "mid"}) == ["s/b.mml.mid", "s/golden/oldies.mid"]


def test_a_score_counts_if_it_has_a_golden_file_or_its_format_is_named(write):
    for name in ("tested.xml", "untested.xml"):
        write(name, SCORE)
    write("list.xml", "<list/>")
    write("a.mml", "c")
    write("golden/tested.xml.mid", "")
    write("golden/list.xml.mid", "")
    assert songs(".") == ["a.mml", "tested.xml"]
    assert songs(".", flags={"source_format": "musicxml"}) == ["tested.xml", "untested.xml"]
    assert songs(".", flags={"source_format": "mml"}) == ["a.mml"]


def test_an_include_is_no_song_unless_it_is_named_or_has_a_golden_file(write):
    write("a.mml", "#include 'part.mml'")
    write("part.mml", "c")
    write("elsewhere/part.mml.mid", "")
    assert songs(".") == ["a.mml"]
    assert songs(".", "part.mml") == ["a.mml", "part.mml"]
    assert songs(".", goldens=GoldenFiles("elsewhere")) == ["a.mml", "part.mml"]


def test_files_that_only_include_each_other_are_songs(write):
    write("a.mml", "#include 'b.mml'")
    write("b.mml", "#include 'a.mml'")
    assert songs(".") == ["a.mml", "b.mml"]


@pytest.mark.parametrize(
    ("name", "format", "parts"),
    [
        ("a.mml", None, ["part.mml"]),
        ("a.mml", "abc", ["part.mml"]),
        ("a.txt", "mml", ["part.mml"]),
        ("a.abc", "mml", ["part.mml"]),
        ("a.txt", None, []),
        ("a.abc", None, []),
    ],
)
def test_includes_are_looked_for_in_a_format_that_has_them(write, name, format, parts):
    write(name, "#include 'part.mml'")
    write("part.mml", "c")
    assert scanned_parts(name, Settings({"source_format": format}).options_for(name)) == parts


def test_a_folder_without_songs_is_an_error_unless_that_is_allowed(write):
    assert songs(".", may_be_none=True) == []
    with pytest.raises(midic.CompileError, match=r"^\.: error: found no songs\n"):
        songs(".")


def test_a_folder_that_cannot_be_listed_is_an_error(write, monkeypatch):
    def scandir(path):
        raise OSError(errno.EIO, "Bad disk", path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", scandir)
        with pytest.raises(midic.CompileError, match=r"^\.: error: cannot read it: bad disk$"):
            songs(".")


@pytest.mark.parametrize(
    ("edited", "affected"),
    [
        ("a.mml", ["a.mml"]),
        ("part.txt", ["a.mml"]),
        ("golden/a.mml.mid", ["a.mml"]),
        ("s", ["s/b.mml"]),
        ("s/midic.toml", ["s/b.mml"]),
        ("s/f.mac", ["s/b.mml"]),
        ("s/lib.mac", ["s/b.mml"]),
        ("s/b", []),
        ("notes.txt", []),
    ],
)
def test_an_edit_affects_the_songs_that_use_the_file(write, edited, affected):
    write("a.mml", "#include 'part.txt'")
    write("part.txt", "c")
    write("s/b.mml", "c")
    write("s/midic.toml", "filters = ['f.mac']")
    write("s/f.mac", 'import lib "lib.mac";')
    write("s/lib.mac", "")
    settings = Settings({})
    entries = find_songs(["."], settings)
    found = affected_by([edited], entries, settings, lambda entry: f"golden/{entry.source}.mid")
    assert names(found) == affected


def test_a_missing_filter_is_an_input_and_one_of_ours_is_none(write):
    write("a.mml", "c")
    write("midic.toml", "filters = ['humanize']")
    [ours] = find_songs(["a.mml"], Settings({}))
    [missing] = find_songs(["a.mml"], Settings({"filters": ("none.mac",)}))
    assert [set(Inputs().drawn_into(entry)) for entry in (ours, missing)] == [set(), {"none.mac"}]
