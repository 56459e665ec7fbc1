"""Which songs `midic test --since` compiles, and what it compares them with."""

import os
from pathlib import Path

import pytest

from midic.project.history.revision import Revision
from tests.cli.helpers import BOOK, data_in
from tests.platforms import needs_symlinks
from tests.repository import commit, git, needs_git

pytestmark = needs_git
ONE_PASSED = (0, "1 passed, 0 failed\n", "")
TUNE = "t120 o4 l4 c d e f g a b g e c d e f d c2"
CHANGE = "bar 1:1 channel 1: note C3 changed: pitch C3 -> D3"


def test_songs_that_came_went_or_moved_are_listed_and_pass(cli, write):
    old = {"same.mml": "c", "gone.mml": "#include 'part.mml'", "part.mml": "g", "mended.mml": "c5"}
    for name, text in {**old, "old.mml": TUNE, "book.abc": BOOK, "notes.txt": ""}.items():
        write(name, text)
    commit()
    for name in ("gone.mml", "part.mml", "notes.txt"):
        os.remove(name)
    os.rename("old.mml", "moved.mml")
    write("mended.mml", "c4")
    write("book.abc", BOOK.replace("X:2", "X:3"))
    remarks = [
        ["book.abc X:3", "new"],
        ["mended.mml", "did not compile then"],
        ["moved.mml", "renamed from old.mml"],
        ["book.abc X:2", "deleted"],
        ["gone.mml", "deleted"],
    ]
    listed = "".join(f"{name}: {remark}\n" for name, remark in remarks)
    assert cli("test . --since HEAD --html r.html") == (0, f"{listed}5 passed, 0 failed\n", "")
    index = data_in(Path("r.html").read_text("utf-8"))["song"]
    assert index == {"failures": [], "songs": remarks[:2], "remarks": remarks[2:], "unchanged": 2}


def test_a_lone_tune_stays_the_same_song_when_a_second_joins_it(cli, write):
    write("book.abc", BOOK.partition("X:2")[0])
    commit()
    write("book.abc", BOOK)
    assert cli("test . --since HEAD") == (0, "book.abc X:2: new\n2 passed, 0 failed\n", "")


def test_a_folder_must_have_a_song_now_or_then(cli, write):
    write("s/a.mml", "c")
    write("empty/notes.txt", "")
    commit()
    os.remove("s/a.mml")
    assert cli("test s --since HEAD") == (0, "s/a.mml: deleted\n0 passed, 0 failed\n", "")
    assert cli("test empty --since HEAD").err.startswith("empty: error: found no songs\n")


def test_a_removed_note_has_its_old_place_and_a_changed_one_its_new(cli, write):
    write("a.mml", "c e g")
    commit()
    write("a.mml", "\nd e r")
    assert cli("test . --since HEAD --exact").out.splitlines()[1:-1] == [
        f"  a.mml:2:1: {CHANGE}",
        "  a.mml:1:5: bar 1:3 channel 1: note G3 removed: 0.9375 beats, velocity 100"
        " (in the old text)",
        "  2 differences: 1 changed, 1 removed",
    ]


def test_other_bytes_for_the_same_music_fail_only_if_exact(cli, write):
    write("a.mml", "c")
    commit()
    write("a.mml", "c r1")
    assert cli("test . --since HEAD") == ONE_PASSED
    assert "\n  the files differ from byte " in cli("test . --since HEAD --exact").out


def test_strict_does_not_hold_its_warnings_against_the_old_song(cli, write):
    write("a.mml", "@pc0 c")
    commit()
    write("a.mml", "@pc1 c")
    assert cli("test . --since HEAD --strict") == ONE_PASSED


def test_a_song_is_compiled_only_if_an_input_may_have_changed(cli, write):
    write("midic.toml", "filters = ['swing']")
    write("s/a.mml", "#include 'part.txt'\nc5\n")
    write("s/part.txt", "c")
    commit()
    write("s/a.mml", "#include 'part.txt'\r\nc5\r\n")
    assert cli("test . --since HEAD") == cli("test . --since HEAD --no-config") == ONE_PASSED
    assert cli("test . --since HEAD --allow-read .").status == 1
    write("s/midic.toml", "")
    assert cli("test . --since HEAD").status == 1


def test_an_include_that_has_gone_may_have_hidden_another(cli, write):
    write("a.mml", "#include 'part.txt'")
    write("first/part.txt", "c")
    write("second/part.txt", "d")
    commit()
    os.remove("first/part.txt")
    assert cli("test . --since HEAD -I first -I second").out.splitlines()[1] == (
        f"  second/part.txt:1:1: {CHANGE} (through a.mml:1:1)"
    )


@pytest.mark.parametrize(("flags", "setting"), [("--append end.mml", ""), ("", "append='end.mml'")])
def test_a_file_that_a_flag_or_a_setting_names_is_taken_as_it_was(cli, write, flags, setting):
    write("midic.toml", setting)
    write("a.mml", "r1")
    write("end.mml", "c")
    commit()
    write("end.mml", "d")
    assert "pitch C3 -> D3" in cli(f"test a.mml --since HEAD {flags}").out


def test_the_old_song_gets_the_old_filter_of_its_settings(cli, write):
    write("midic.toml", "filters = ['f.mac']")
    write("f.mac", "")
    write("a.mml", "#include 'part.txt'")
    write("part.txt", "c d")
    commit()
    write("f.mac", "event.pitch == 50 { next; }")
    assert cli("test . --since HEAD").out.endswith("1 difference: 1 removed\n0 passed, 1 failed\n")


def test_files_are_read_from_a_revision_byte_for_byte(write):
    texts = {"a.mml": b"c\n\nd", "b.mml": b"", "c.mml": b"\0\n"}
    for name, text in texts.items():
        write(name, text)
    assert Revision(commit(), ["."]).contents(texts) == texts


def test_a_file_outside_the_repository_is_taken_as_it_is(cli, write, monkeypatch):
    write("kit.mml", "$k = e;")
    write("songs/a.mml", "#include '../kit.mml'\nc")
    write("songs/untouched.mml", "#include '../kit.mml'\nc5")
    commit("songs")
    monkeypatch.chdir(write("songs/a.mml", "#include '../kit.mml'\nd").parent)
    assert cli("test . --since HEAD").out.splitlines() == [
        "FAIL a.mml",
        f"  a.mml:2:1: {CHANGE}",
        "  1 difference: 1 changed",
        "1 passed, 1 failed",
    ]


@needs_symlinks
def test_a_link_that_led_to_itself_was_no_song(cli, write):
    os.symlink("a.mml", "a.mml")
    commit()
    os.remove("a.mml")
    write("a.mml", "c")
    assert cli("test . --since HEAD") == (0, "a.mml: new\n1 passed, 0 failed\n", "")


def test_the_variables_of_a_hook_do_not_mislead_it(cli, write, monkeypatch):
    write("a.mml", "c")
    commit()
    write("a.mml", "d")
    monkeypatch.setenv("GIT_DIR", "elsewhere")
    assert cli("test . --since HEAD").out.splitlines()[1] == f"  a.mml:1:1: {CHANGE}"


def test_a_song_in_a_missing_folder_is_reported_as_missing(cli):
    commit()
    assert cli("test none/a.mml --since HEAD").err == (
        "none/a.mml: error: cannot read it: no such file or directory\n"
    )


@pytest.mark.parametrize("revision", ["^HEAD", ":/Songs"])
def test_only_a_plain_revision_is_passed_to_git(cli, revision):
    commit()
    assert cli(f"test . --since {revision}").err.splitlines()[0] == (
        f"midic: error: git knows no revision '{revision}'"
    )


@pytest.mark.parametrize("lost", ["HEAD^{tree}", "HEAD:a.mml"])
def test_a_clone_that_lacks_an_object_says_so(cli, write, lost):
    write("a.mml", "c")
    commit()
    name = git("rev-parse", lost).strip()
    stored = Path(".git", "objects", name[:2], name[2:])
    stored.chmod(0o600)
    stored.unlink()
    write("a.mml", "d")
    assert cli("test . --since HEAD").err.splitlines()[0] == (
        "midic: error: this clone lacks some files of that revision"
    )


def test_what_git_says_of_a_damaged_repository_is_passed_on(cli, write):
    write(".git", "nonsense")
    assert cli("test . --since HEAD").err.startswith(
        ".: error: git cannot open this repository\n   = help: git says: "
    )


def test_it_needs_git(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("test . --since HEAD").err == (
        "midic: error: --since needs git, which is not on PATH\n   = help: install git\n"
    )
