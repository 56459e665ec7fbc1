"""`midic test --since`."""

import os
from pathlib import Path

import pytest

from tests.repository import commit, git, needs_git

pytestmark = needs_git
on_posix = pytest.mark.skipif(os.name == "nt", reason="it needs links or a shell")
TUNE = "t120 o4 l4\nc d e f | g a b g |\ne c d e | f d c2 |\n"
FILTER = """import lib "lib/steps.mac";
event.type == NOTE_ON { emit NOTE_ON(0, event.pitch + lib.steps(), event.velocity); next; }
event.type == NOTE_OFF { emit NOTE_OFF(0, event.pitch + lib.steps(), 0); next; }
"""
STEPS = "def steps() { result = %d; }"


@pytest.fixture
def since(cli):
    def since(*arguments, revision="HEAD"):
        return cli("test", *(arguments or ["."]), f"--since={revision}")

    return since


def test_a_removed_note_is_shown_where_it_was_typed(since, write):
    write("songs/a.mml", "c c c c\nc c d c\ne f g a b")
    commit()
    write("songs/a.mml", "// Shorter.\n\nc c c c c c r c e f g a b")
    done = since("songs")
    assert done.status == 1
    assert "  songs/a.mml:2:5: bar 2:3 channel 1: note D3 removed" in done.out
    assert "(in the old text)" in done.out


def test_that_holds_for_a_note_that_has_its_like_one_shift_earlier(since, write):
    write("a.mml", "c c\ne f g a b <c d e")
    commit()
    write("a.mml", "c r r\ne f g a b <c d e")
    assert "a.mml:1:3: bar 1:2 channel 1: note C3 removed" in since().out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("lib/deep.txt", "e"),
        ("lib/part.mml", "e"),
        ("songs/deep.txt", "e"),
        ("songs/part.mml", "e"),
        ("songs/midic.toml", "include = ['../lib']\ntranspose = 2"),
        ("midic.toml", "include = ['lib']\ntranspose = 2"),
    ],
)
@pytest.mark.parametrize("is_undone", [False, True])
def test_a_change_to_any_input_is_found(since, write, name, text, is_undone):
    write("midic.toml", "include = ['lib']")
    write("lib/part.mml", "d\n#include 'deep.txt'\n#include '../lib/deep.txt'")
    write("lib/deep.txt", "g")
    write("songs/a.mml", "c\n#include 'part.mml'\n#include 'deep.txt'")
    first = commit()
    write(name, text)
    if is_undone:
        second = commit()
        git("checkout", "--quiet", first)
    done = since("songs/a.mml", revision=second if is_undone else first)
    assert (done.status, done.out.splitlines()[0], done.err) == (1, "FAIL songs/a.mml", "")


@pytest.mark.parametrize("flags", [[], ["--no-config", "--filter", "up.mac"]])
def test_the_old_song_has_the_old_filter(since, write, flags):
    write("midic.toml", "filters = ['up.mac']")
    write("up.mac", FILTER)
    write("lib/steps.mac", STEPS % 2)
    write("a.mml", "c")
    commit()
    assert since(".", *flags).status == 0
    write("lib/steps.mac", STEPS % 4)
    assert "pitch D3 -> E3" in since(".", *flags).out


def test_new_deleted_renamed_and_once_broken_songs_pass(since, write):
    write("old/tune.mml", TUNE)
    write("songs/gone.mml", "#include 'part.mml'")
    write("songs/part.mml", "g")
    write("songs/mended.mml", "c5")
    write("songs/book.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nD\n")
    commit()
    for name in ("old/tune.mml", "songs/gone.mml", "songs/part.mml"):
        os.remove(name)
    write("songs/air.mml", TUNE + "// Moved.")
    write("songs/fresh.mml", "b")
    write("songs/mended.mml", "c4")
    write("songs/book.abc", "X:1\nK:C\nC\n\nX:3\nK:C\nE\n")
    done = since("songs")
    assert (done.status, done.out.splitlines()) == (
        0,
        [
            "songs/air.mml: renamed from old/tune.mml",
            "songs/book.abc X:3: new",
            "songs/fresh.mml: new",
            "songs/mended.mml: did not compile then",
            "songs/book.abc X:2: deleted",
            "songs/gone.mml: deleted",
            "5 passed, 0 failed",
        ],
    )
    write("songs/air.mml", TUNE.replace("a b", "a a"))
    write("songs/fresh.mml", "b5")
    assert [line for line in since("songs").out.splitlines() if line.startswith("FAIL")] == [
        "FAIL songs/air.mml",
        "FAIL songs/fresh.mml",
    ]


def test_an_untouched_song_is_not_compiled(since, write):
    write("a.mml", "#include 'part.txt'\nc5\n")
    write("part.txt", "c")
    commit()
    write("a.mml", "#include 'part.txt'\r\nc5\r\n")
    assert since().out == "1 passed, 0 failed\n"
    assert since(".", "--filter", "humanize").out == "1 passed, 0 failed\n"
    assert since(".", "--filter", "no-such-filter").status == 1


def test_a_submodule_is_taken_as_it_was(since, write):
    write("lib/part.mml", "c")
    commit("lib")
    write("a.mml", "#include 'lib/part.mml'")
    commit()
    write("lib/part.mml", "d")
    commit("lib")
    assert "pitch C3 -> D3" in since().out


@on_posix
def test_a_link_leads_where_it_did(since, write):
    write("one/part.txt", "c")
    write("two/part.txt", "d")
    write("a.mml", "#include 'lib/part.txt'")
    os.symlink("one", "lib")
    commit()
    os.remove("lib")
    os.symlink("two", "lib")
    assert "pitch C3 -> D3" in since().out


@on_posix
def test_nothing_of_the_repositorys_is_run_or_touched(since, write, tmp_path):
    write("a.mml", TUNE)
    write(".gitattributes", "* filter=spy diff=spy")
    commit()
    spy = write(".git/hooks/post-index-change", f"#!/bin/sh\ntouch {tmp_path}/ran\n")
    spy.chmod(0o755)
    for key in ("core.fsmonitor", "filter.spy.clean", "filter.spy.smudge", "diff.spy.textconv"):
        git("config", key, str(spy))
    os.remove("a.mml")
    write("b.mml", TUNE + "c")

    def state():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}

    before = state()
    assert "b.mml: renamed from a.mml" in since().out
    assert state() == before


@pytest.mark.parametrize("revision", ["nope", "--output=x", "--all", ":a.mml", "HEAD..HEAD", ""])
def test_an_unknown_revision(since, write, revision):
    write("a.mml", "c")
    commit()
    done = since(revision=revision)
    assert (done.status, sorted(os.listdir())) == (1, [".git", "a.mml"])
    assert "git knows no revision" in done.err


@pytest.mark.parametrize(
    ("flag", "help"), [("--depth=1", "fetch-depth: 0"), ("--filter=blob:none", "without --filter")]
)
def test_a_clone_that_lacks_the_revision(since, write, flag, help):
    write("origin/a.mml", "c")
    commit("origin")
    write("origin/a.mml", "d")
    commit("origin")
    git("-C", "origin", "config", "uploadpack.allowFilter", "true")
    git("clone", flag, Path("origin").absolute().as_uri(), "clone")
    done = since("clone", revision="HEAD~1")
    assert (done.status, help in done.err, "did not compile" in done.out) == (1, True, False)


def test_a_folder_outside_git(since, write, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    write("a.mml", "c")
    assert "run git init" in since().err
    assert since(".", "--update").status == 2
