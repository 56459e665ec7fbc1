"""Pages, piano rolls and reports take the place of other files without losing anyone's work."""

import errno
import os
from pathlib import Path

import pytest

from midic.intake import files
from tests.soundfont.fonts import one_sine

MAKERS = {
    "a.html": "a.mml --to html",
    "a.svg": "a.mml --to svg",
    "review.html": "diff a.mml b.mml --html review.html",
    "junit.xml": "test a.mml --junit junit.xml",
}
each_kind = pytest.mark.parametrize("name", MAKERS)
NOTES = "<h1>Programme notes</h1>"


@pytest.fixture(autouse=True)
def songs(write):
    write("a.mml", "c d")
    write("b.mml", "c e")


def copies():
    return [path.read_bytes() for path in sorted(Path().glob("*~"))]


@each_kind
def test_a_file_written_by_hand_is_kept(cli, write, name):
    write(name, NOTES)
    assert f"the old file is kept as {name}.~1~" in cli(MAKERS[name]).err
    assert copies() == [NOTES.encode()]


@each_kind
@pytest.mark.parametrize("cache", ["cache", "another"])
def test_midics_own_output_gets_no_copy_on_any_machine(cli, write, monkeypatch, name, cache):
    monkeypatch.setenv("MIDIC_CACHE_DIR", "cache")
    cli(MAKERS[name])
    first = Path(name).read_bytes()
    monkeypatch.setenv("MIDIC_CACHE_DIR", cache)
    write("a.mml", "g a b")
    write("golden/a.mml.mid", "no song")
    cli(MAKERS[name])
    assert Path(name).read_bytes() != first
    assert copies() == []


@each_kind
def test_an_output_that_was_edited_is_kept(cli, write, name):
    cli(MAKERS[name])
    edited = write(name, Path(name).read_bytes() + b"<!-- mine -->").read_bytes()
    cli(MAKERS[name])
    assert copies() == [edited]


def test_keeping_a_copy_does_not_fail_a_strict_batch(cli, write):
    write("a.html", NOTES)
    assert cli(". --to html --strict").status == 0


@pytest.mark.parametrize(("name", "format"), [("notes.txt", "mid"), ("take.wav", "svg")])
def test_a_file_of_another_kind_is_kept_once(cli, write, name, format):
    write(name, NOTES)
    for song in ("a.mml", "b.mml"):
        cli(f"{song} --to {format} -o {name}")
    assert copies() == [NOTES.encode()]


@pytest.mark.parametrize("font", ["f.sf2", "font"])
@pytest.mark.parametrize("command", ["diff a.mml b.mml", "test b.mml"])
def test_the_review_page_never_replaces_its_font(cli, write, command, font):
    write(font, one_sine())
    cli("a.mml -o golden/")
    os.rename("golden/a.mid", "golden/b.mml.mid")
    assert font in cli(f"{command} --soundfont {font} --html {font}").err
    assert Path(font).read_bytes() == one_sine()


@pytest.mark.parametrize("files_that_fit", [0, 1], ids=["the copy", "the output"])
def test_a_full_disk_leaves_the_folder_as_it_was(cli, write, monkeypatch, files_that_fit):
    written = []

    def open_on_a_full_disk(path, mode, **more):
        if "x" in mode and len(written) == files_that_fit:
            Path(path).write_bytes(b"half")
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        written.extend([path] if "x" in mode else [])
        return open(path, mode, **more)

    write("a.html", NOTES)
    monkeypatch.setattr(files, "open", open_on_a_full_disk, raising=False)
    assert cli("a.mml --to html").err == "a.html: error: cannot write it: no space left on device\n"
    assert sorted(os.listdir()) == ["a.html", "a.mml", "b.mml"]
    assert Path("a.html").read_text() == NOTES
