"""Songs on another drive, and how paths are shown."""

import os
from pathlib import Path

import pytest

from tests.platforms import WINDOWS, needs_symlinks, posix_only
from tests.repository import commit, needs_git


@pytest.fixture
def away(write, tmp_path, monkeypatch):
    """A folder of songs, on another drive than the working folder. Only Windows has real ones."""

    def relpath(path, start=os.curdir, relpath=os.path.relpath):
        if len({Path(os.path.abspath(each)).is_relative_to(drive) for each in (path, start)}) > 1:
            raise ValueError("path is on another mount")
        return relpath(path, start)

    drive = tmp_path / "drive"
    write("drive/songs/in/a.mml", "#include '../../kit.txt'\nc")
    write("drive/kit.txt", "t100")
    if WINDOWS:
        roots = (f"{letter}:/" for letter in "CDEFGHIJKLMNOPQRSTUVWXYZ" if letter != drive.drive[0])
        monkeypatch.chdir(next(filter(os.path.isdir, roots), None) or pytest.skip("only one drive"))
    else:
        monkeypatch.setattr(os.path, "relpath", relpath)
    return drive.as_posix()


@pytest.mark.parametrize("settings", [None, "exclude = ['in/old']\ninclude = ['..']"])
@pytest.mark.parametrize(
    "line",
    [
        "check {0}/songs",
        "check {0}/songs/in/a.mml",
        "check --affected {0}/kit.txt {0}/songs",
        "{0}/songs",
        "{0}/songs -o {0}/out",
        "{0}/songs/in/a.mml --split channels",
        "diff {0}/songs/in/a.mml {0}/songs/in/a.mml",
        "test {0}/songs --update --prune --junit {0}/report.xml",
        "test {0}/songs/in/a.mml --update --golden {0}/kept",
    ],
)
def test_a_command_takes_songs_on_another_drive(cli, away, line, settings):
    if settings:
        Path(away, "songs/midic.toml").write_text(settings)
    if "--affected" in line and WINDOWS:
        pytest.skip("it would search the whole drive of the working folder")
    done = cli(line.format(away))
    assert done.status == 0, done.err


@posix_only("the test could write only to the root of the other drive")
@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("{0}/songs -o out", "out/in/a.mid"),
        ("test {0}/songs --update --golden kept", "kept/in/a.mml.mid"),
        ("here -o {0}/out", "drive/out/b.mid"),
        ("test here --update --golden {0}/kept", "drive/kept/b.mml.mid"),
    ],
)
def test_an_output_may_be_on_another_drive_than_its_song(cli, write, away, line, written):
    write("here/b.mml", "c")
    assert cli(line.format(away)).status == 0
    assert os.path.isfile(written)


@needs_git
def test_a_repository_may_be_on_another_drive(cli, away):
    commit(away)
    Path(away, "kit.txt").write_text("t90")
    os.rename(f"{away}/songs/in/a.mml", f"{away}/songs/in/b.mml")
    out = cli(f"test {away}/songs --since HEAD").out
    assert f"{away}/songs/in/b.mml: renamed from {away}/songs/in/a.mml\n" in out
    assert f"  {away}/kit.txt:1:1: bar 1:1: tempo changed" in out


def test_messages_name_files_and_folders_by_tidy_paths(cli, write):
    write("cues/swung/midic.toml", "include = ['../../lib']")
    write("cues/swung/a.mml", "#include 'kit.mml'")
    write("lib/kit.mml", "#include '../cues/part.mml'")
    write("cues/part.mml", "#include 'none.mml'")
    err = cli("cues/swung/a.mml").err
    assert err.startswith("cues/part.mml:1:10: error: ")
    assert "looked in cues, lib;" in err
    assert "\nlib/kit.mml:1:1: note: " in err


@needs_symlinks
@posix_only("Windows drops .. before it follows a link")
def test_a_typed_path_that_leaves_a_link_means_the_folder_beside_its_target(cli, write):
    write("far/kit/notes.txt", "")
    write("far/songs/a.mml", "c")
    write("far/songs/midic.toml", "exclude = ['/old/b.mml']")
    write("far/songs/old/b.mml", "c5")
    write("songs/a.mml", "c5")
    write("songs/midic.toml", "faulty")
    os.symlink("far/kit", "kit")
    assert cli("test kit/../songs --update --golden kit/../kept").status == 0
    assert os.listdir("far/kept") == ["a.mml.mid"]
