"""What a song may name, and what may be quoted from there or written there."""

import ntpath
import os

import pytest

from midic.context import Context, Options
from midic.diagnostics import Invalid, Place
from midic.intake import trust
from midic.intake.files import path_in, read_dependency
from tests.intake.systems import pretend
from tests.platforms import needs_symlinks


def is_quoted(path):
    context = Context(Options())
    read_dependency(path, context)
    context.report.warn("its text", Place(path, 1))
    return context.report.warnings[0].message == "its text"


@pytest.mark.parametrize(
    ("name", "quoted"),
    [("kit.txt", True), ("../kit.mml", True), ("../notes.txt", False), (".hidden/kit.txt", False)],
)
def test_a_file_is_quoted_if_it_is_music_or_among_the_songs(write, name, quoted):
    write("songs/a.mml", "")
    write(f"songs/{name}", "c")
    assert is_quoted(path_in("songs", name)) == quoted


def test_a_hidden_file_that_the_user_names_is_quoted(write):
    assert is_quoted(str(write(".notes.txt", "c")))


@pytest.mark.parametrize(
    ("folder", "name"),
    [("C:/songs", "../kit.mml"), ("C:/songs", "D:/kit.mml"), ("//home/songs/new", "../kit.mml")],
)
def test_on_windows_a_song_may_name_any_drive_and_its_own_share(monkeypatch, folder, name):
    pretend(monkeypatch, trust, name="nt", path=ntpath)
    assert ntpath.normpath(path_in(folder, name)) == ntpath.normpath(os.path.join(folder, name))


@pytest.mark.parametrize(
    ("folder", "name"),
    [("C:/songs", "//host/share/k"), ("//home/songs", "//host/songs/k"), ("C:/songs", "/??/k")],
)
def test_on_windows_a_song_may_name_no_other_server_and_no_device(monkeypatch, folder, name):
    pretend(monkeypatch, trust, name="nt", path=ntpath)
    with pytest.raises(Invalid) as caught:
        path_in(folder, name)
    assert caught.value.message == f"'{name}' names a server or a device, which a song may not do"


@needs_symlinks
def test_an_output_follows_a_link_only_to_a_file_of_its_kind(write):
    os.symlink(write("out/real.mid", ""), "out/good.mid")
    os.symlink(write("out/notes.txt", ""), "out/bad.mid")
    trust.guard_writing(path_in("out", "good.mid"))
    with pytest.raises(trust.StrayLinkError, match="a link there leads to another file"):
        trust.guard_writing(path_in("out", "bad.mid"))


@needs_symlinks
def test_the_folder_that_the_user_names_may_be_a_link(write):
    os.symlink(write("elsewhere/.a.mid", "").parent, "out", target_is_directory=True)
    assert trust.guard_writing(path_in("out", ".a.mid")) is None


@needs_symlinks
def test_a_linked_folder_on_the_way_may_not_lead_an_output_away(write):
    write("out/a.mml", "")
    os.symlink(write("elsewhere/a.mid", "").parent, "out/sub", target_is_directory=True)
    with pytest.raises(trust.StrayLinkError):
        trust.guard_writing(path_in("out", "sub/a.mid"))
