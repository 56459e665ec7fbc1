"""Where a song's golden file is, and which golden files have no song."""

import os
from pathlib import Path

import pytest

from midic.project.golden_files import GoldenFiles
from tests.platforms import needs_symlinks


@pytest.mark.parametrize(
    ("files", "named", "golden"),
    [
        ([], "p/s", "p/s/golden/a.mml.mid"),
        ([], "p", "p/golden/s/a.mml.mid"),
        (["golden/p/s/a.mml.mid", "p/golden/b.mml.mid"], "p", "golden/p/s/a.mml.mid"),
        (["p/golden/b.mml.mid", "p/golden/oldie.mid"], "p/s", "p/golden/s/a.mml.mid"),
        (["p/s/golden/b.mml.mid", "p/golden/b.mml.mid"], "p", "p/s/golden/a.mml.mid"),
        (["p/golden/oldie.mid"], "p/s", "p/s/golden/a.mml.mid"),
        (["p/s/golden/readme", "p/golden/b.mml.mid"], "p/s", "p/s/golden/a.mml.mid"),
        (["golden/b.mml.mid"], "p/s", "golden/p/s/a.mml.mid"),
        (["golden/b.mml.mid", "p/.git"], "p/s", "p/s/golden/a.mml.mid"),
        (["golden/b.mml.mid", "p/s/.git"], "p", "golden/p/s/a.mml.mid"),
    ],
)
def test_a_new_one_joins_the_nearest_in_use_within_the_repository(write, files, named, golden):
    for name in files:
        write(name, "")
    assert Path(GoldenFiles().path_for("p/s/a.mml", named)) == Path(golden)


def test_its_path_is_absolute_if_that_of_the_song_or_of_the_folder_is(write, tmp_path):
    assert Path(GoldenFiles().path_for(str(tmp_path / "a.mml"), ".")) == (
        tmp_path / "golden/a.mml.mid"
    )
    assert Path(GoldenFiles(str(tmp_path)).path_for("a.mml", ".")) == tmp_path / "a.mml.mid"


def orphans(files, *roots, in_use=()):
    return [Path(path).as_posix() for path in files.orphans(list(roots), list(in_use))]


def test_any_midi_file_may_be_an_orphan_only_in_the_golden_folder_of_the_folder_named(write):
    write("s/stays.mml", "")
    write("s/golden/stays.mml.mid", "")
    write("s/golden/used.mml.mid", "")
    for folder in ("golden/s", "golden", "s/golden", "s/x/golden", "s/.old/golden"):
        write(f"{folder}/gone.mml.mid", "")
        write(f"{folder}/oldie.mid", "")
    assert orphans(GoldenFiles(), "s", in_use=["s/golden/used.mml.mid"]) == [
        "golden/s/gone.mml.mid",
        "s/golden/gone.mml.mid",
        "s/golden/oldie.mid",
        "s/x/golden/gone.mml.mid",
    ]


def test_a_song_in_any_of_the_folders_keeps_its_file_in_a_named_golden_folder(write):
    for name in ("x/a.mml", "y/b.mml", "g/a.mml.mid", "g/b.mml.mid", "g/oldie.mid"):
        write(name, "")
    assert orphans(GoldenFiles("g"), "x", "y") == ["g/oldie.mid"]
    assert orphans(GoldenFiles("g")) == []


@needs_symlinks
@pytest.mark.parametrize("link", ["p/golden", "p/s/golden"])
def test_a_link_to_a_folder_elsewhere_has_no_orphans(write, link):
    write("p/s/a.mml", "")
    os.symlink(write("music/s/mine.mml.mid", "").parents[1], link, target_is_directory=True)
    assert orphans(GoldenFiles(), "p/s") == []
