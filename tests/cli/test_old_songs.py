"""`midic test --since` rebuilds the old song as it was, or else fails and says why."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from unicodedata import normalize

import pytest

from midic.diagnostics.limits import too_large_a_file
from midic.project.history import git as history_git
from midic.project.history import mirror, plan, revision
from tests.platforms import needs_symlinks, posix_only
from tests.repository import commit, git, needs_git

pytestmark = [needs_git, pytest.mark.slow]
ONE_PASSED = (0, "1 passed, 0 failed\n", "")
CHANGE = "pitch C3 -> D3"
TUNE = "t120 o4 l4 c d e f g a b g e c d e f d c2"


def assert_cannot_compare(done, song, why):
    assert done.status == 1
    assert done.out.startswith(f"FAIL {song}\n")
    assert done.err.startswith(f"{song}: error: cannot compare it with its old version: {why}")


def clone(*flags):
    git("-C", "origin", "config", "uploadpack.allowFilter", "true")
    git("clone", *flags, Path("origin").absolute().as_uri(), "clone")


@posix_only("Windows has no limit on the size of a process's files")
@pytest.mark.parametrize("long", ["a.mml", "part.txt", "midic.toml", "f.mac"])
def test_a_full_temporary_folder_fails_the_songs_that_need_the_room(cli_process, write, long):
    from resource import RLIMIT_FSIZE, setrlimit

    texts = {"a.mml": "#include 'part.txt'", "part.txt": "c", "midic.toml": "filter = 'f.mac'"}
    for name, text in {**texts, "f.mac": ""}.items():
        write(f"s/{name}", "\n" * 5000 * (name == long) + text)
    write("b.mml", "c")
    commit()
    write("s/a.mml", "d")
    write("b.mml", "c // The same.")
    done = cli_process(
        "test", ".", "--since=HEAD", preexec_fn=lambda: setrlimit(RLIMIT_FSIZE, (4096,) * 2)
    )
    assert done.out == "FAIL s/a.mml\n1 passed, 1 failed\n"
    assert f"cannot copy the old s/{long} to the temporary folder: file too large" in done.err


@pytest.mark.parametrize(
    ("error", "why"), [(MemoryError, "out of memory"), (KeyError, "internal error")]
)
def test_a_crash_on_the_old_song_is_not_blamed_on_it(cli, write, monkeypatch, error, why):
    def load(entry, context, load=plan.load_entry):
        if entry.source != "a.mml":
            raise error
        return load(entry, context)

    write("a.mml", "c")
    commit()
    write("a.mml", "d")
    monkeypatch.setattr(plan, "load_entry", load)
    assert_cannot_compare(cli("test . --since HEAD", may_crash=True), "a.mml", why)


@pytest.mark.parametrize("lost", ["a.mml", "part.txt"])
def test_a_copy_that_vanishes_is_not_blamed_on_the_old_song(cli, write, monkeypatch, lost):
    def songs(self, source, songs=mirror.Mirror.songs):
        found = songs(self, source)
        os.remove(self.path_of(lost))
        return found

    write("a.mml", "#include 'part.txt'")
    write("part.txt", "c")
    commit()
    write("a.mml", "d")
    monkeypatch.setattr(mirror.Mirror, "songs", songs)
    assert_cannot_compare(cli("test . --since HEAD"), "a.mml", f"cannot read the copy of {lost}")


def test_a_deleted_file_that_was_named_by_its_absolute_path(cli, write):
    write("a.mml", f"#include '{write('part.txt', 'c').as_posix()}'")
    commit()
    os.remove("part.txt")
    write("a.mml", "d")
    assert_cannot_compare(cli("test . --since HEAD"), "a.mml", "that needs the old part.txt")


@pytest.mark.parametrize("broken", [{"midic.toml": "tempo = ["}, {"a.mml": "#include 'part.txt'"}])
def test_a_song_with_faulty_settings_or_a_missing_include_did_not_compile(cli, write, broken):
    for name, text in {"a.mml": "c", **broken}.items():
        write(name, text)
    commit()
    write("midic.toml", "")
    write("part.txt", "d")
    assert cli("test . --since HEAD").out == "a.mml: did not compile then\n1 passed, 0 failed\n"


def test_settings_above_the_temporary_folder_do_not_reach_the_old_song(cli, write, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(write("tmp/midic.toml", "transpose = 2").parent))
    write("s/a.mml", "c")
    commit("s")
    write("s/a.mml", "d")
    assert CHANGE in cli("test s --since HEAD").out


@needs_symlinks
@posix_only("Windows drops .. before it follows a link")
@pytest.mark.parametrize("target", ["../common/kit", "../hop/../kit", "{top}/common/kit"])
@pytest.mark.parametrize("repository", [".", "songs"])
def test_a_kit_behind_a_link_includes_what_stands_beside_its_real_folder(
    cli, write, target, repository
):
    write("common/kit/kit.mml", "#include '../tempo.txt'")
    write("common/tempo.txt", "t100")
    write("songs/tempo.txt", "t50")
    write("songs/a.mml", "#include 'kit/kit.mml'\nc")
    os.symlink("common/kit", "hop")
    os.symlink(target.format(top=os.getcwd()), "songs/kit")
    commit(repository)
    assert cli("test songs --since HEAD") == ONE_PASSED
    write("songs/a.mml", "#include 'kit/kit.mml'\nd")
    assert cli("test songs --since HEAD").out.splitlines()[1:3] == [
        f"  songs/a.mml:2:1: bar 1:1 channel 1: note C3 changed: {CHANGE}",
        "  1 difference: 1 changed",
    ]


@needs_symlinks
@posix_only("Windows drops .. before it follows a link")
@pytest.mark.parametrize(("then", "now"), [("one", "two"), ("one", "."), (".", "two")])
def test_two_dots_lead_where_they_did_before_a_folder_was_relinked(cli, write, then, now):
    def put_kit_in(folder):
        if folder == ".":
            write("kit/notes.txt", "")
        else:
            os.symlink(f"{folder}/kit", "kit")

    for folder, note in ((then, "c"), (now, "d")):
        write(f"{folder}/part.txt", note)
    for folder in ("one", "two"):
        write(f"{folder}/kit/notes.txt", "")
    write("a.mml", "#include 'kit/../part.txt'")
    put_kit_in(then)
    commit()
    (shutil.rmtree if then == "." else os.remove)("kit")
    put_kit_in(now)
    assert CHANGE in cli("test a.mml --since HEAD").out


def test_an_include_may_pass_through_a_folder_without_music(cli, write):
    write("art/cover.txt", "")
    write("part.txt", "c")
    write("a.mml", "#include 'art/../part.txt'")
    commit()
    write("part.txt", "d")
    assert CHANGE in cli("test . --since HEAD").out


def test_a_folder_of_the_command_line_may_have_gone(cli, write):
    write("a.mml", "#include 'part.txt'")
    write("old/part.txt", "c")
    commit()
    shutil.rmtree("old")
    write("new/part.txt", "d")
    assert CHANGE in cli("test . --since HEAD -I old -I new").out


def test_a_folder_named_like_a_shipped_filter_is_not_taken_for_it(cli, write):
    write("swing/a.mml", "c")
    commit()
    write("swing/a.mml", "d")
    assert CHANGE in cli("test . --since HEAD --filter swing").out


@pytest.mark.parametrize(
    ("flags", "setting"), [("--filter swing.mac", ""), ("", "filter = 'swing.mac'")]
)
def test_a_filter_that_has_gone_may_have_hidden_a_shipped_one(cli, write, flags, setting):
    write("midic.toml", setting)
    write("swing.mac", "event.pitch == 50 { next; }")
    write("a.mml", "c d")
    commit()
    os.remove("swing.mac")
    assert "note D3 added" in cli(f"test . --since HEAD {flags}").out


@pytest.mark.parametrize(("in_git", "on_disk"), [("NFC", "NFD"), ("NFD", "NFC")])
@pytest.mark.parametrize("name", ["café.mml", "été/a.mml", "été/café.mml"])
def test_a_name_is_the_same_whether_or_not_it_is_composed(cli, write, in_git, on_disk, name):
    write(f"s/{normalize(in_git, name)}", "c")
    commit()
    shutil.rmtree("s")
    write(f"s/{normalize(on_disk, name)}", "c")
    assert cli("test . --since HEAD") == ONE_PASSED
    write(f"s/{normalize(on_disk, name)}", "d")
    done = cli("test . --since HEAD")
    assert CHANGE in done.out
    assert "deleted" not in done.out


def test_two_files_whose_names_only_look_alike_are_kept_apart(cli, write):
    write(normalize("NFC", "café.mml"), "c")
    commit()
    write(name := normalize("NFD", "café.mml"), "d")
    if len(os.listdir()) < 3:
        pytest.skip("this file system takes them for one")
    assert cli("test . --since HEAD").out == f"{name}: new\n2 passed, 0 failed\n"


def test_where_case_is_ignored_a_song_may_be_spelt_otherwise_in_git(cli, write, monkeypatch):
    monkeypatch.setattr(revision, "ignores_case", lambda folder: True)
    write("Songs/Air.mml", "c")
    commit()
    shutil.rmtree("Songs")
    write("songs/air.mml", "d")
    assert CHANGE in cli("test songs/air.mml --since HEAD").out


@pytest.mark.parametrize("is_a_clone", [False, True])
def test_an_include_that_git_does_not_keep_is_taken_as_it_is(cli, write, is_a_clone):
    write(".gitignore", "" if is_a_clone else "kit")
    write("a.mml", "#include 'kit/drums/kit.txt'\nc")
    commit()
    write("kit/drums/kit.txt", "t100")
    write("kit/demo.mml", "e")
    if is_a_clone:
        commit("kit")
    assert cli("test . --since HEAD").out == "kit/demo.mml: new\n2 passed, 0 failed\n"
    write("a.mml", "#include 'kit/drums/kit.txt'\nd")
    assert CHANGE in cli("test . --since HEAD").out


def test_a_tracked_file_has_a_past_although_a_pattern_ignores_it(cli, write):
    write(".gitignore", "/part.txt")
    write("a.mml", "#include 'part.txt'")
    write("lib/part.txt", "c")
    commit()
    git("add", "--force", str(write("part.txt", "d")))
    assert CHANGE in cli("test . --since HEAD -I lib").out


@pytest.mark.parametrize("is_stored", [False, True])
def test_an_old_song_is_taken_from_git_lfs(cli, write, is_stored):
    id = hashlib.sha256(b"c").hexdigest()
    write("a.mml", f"version https://git-lfs.github.com/spec/v1\noid sha256:{id}\nsize 1\n")
    commit()
    write("a.mml", "c")
    assert cli("test . --since HEAD") == ONE_PASSED
    write("a.mml", "d")
    if is_stored:
        write(f".git/lfs/objects/{id[:2]}/{id[2:4]}/{id}", "c")
        assert CHANGE in cli("test . --since HEAD").out
    else:
        assert_cannot_compare(cli("test . --since HEAD"), "a.mml", "the old a.mml is in Git LFS")
        os.rename("a.mml", "b.mml")
        assert_cannot_compare(cli("test . --since HEAD"), "b.mml", "this may be a renamed song")


def test_an_old_file_past_the_limit_of_size_is_never_read(cli, write, monkeypatch):
    def spy(*arguments, run=subprocess.run, **more):
        done = run(*arguments, **more)
        assert b"huge" not in done.stdout
        return done

    write("a.mml", "c // This is huge.")
    write("gone.mml", "d // This is huge.")
    commit()
    write("a.mml", "d")
    os.remove("gone.mml")
    write("new.mml", "e")
    monkeypatch.setattr(history_git, "MAX_FILE_BYTES", 10)
    monkeypatch.setattr(subprocess, "run", spy)
    assert cli("test . --since HEAD").out.splitlines() == [
        f"a.mml: did not compile then (a.mml: {too_large_a_file()})",
        "new.mml: new",
        "gone.mml: deleted",
        "2 passed, 0 failed",
    ]


def test_old_files_may_be_read_in_several_batches(write, monkeypatch):
    texts = {f"{size}.mml": b"c" * size for size in (3, 1, 9, 2, 0, 4)}
    for name, text in texts.items():
        write(name, text)
    monkeypatch.setattr(history_git, "_BYTES_AT_ONCE", 4)
    assert dict(revision.Revision(commit(), ["."]).read(texts)) == texts


@pytest.mark.parametrize("flags", [[], ["--filter=blob:none"]])
def test_what_a_sparse_checkout_leaves_out_is_neither_deleted_nor_renamed(cli, write, flags):
    write("origin/in/gone.mml", "g")
    write("origin/in/part.txt", "c")
    write("origin/in/a.mml", "#include 'part.txt'")
    write("origin/out/part.txt", "e")
    write("origin/out/b.mml", TUNE)
    commit("origin")
    clone("--sparse", *flags)
    git("-C", "clone", "sparse-checkout", "set", "in")
    os.remove("clone/in/gone.mml")
    write("clone/in/copy.mml", TUNE)
    write("clone/in/a.mml", "#include 'part.txt'\n// The same.")
    assert cli("test clone --since HEAD -I clone/out").out.splitlines() == [
        "clone/in/copy.mml: new",
        "clone/in/gone.mml: deleted",
        "2 passed, 0 failed",
    ]


def test_a_partial_clone_that_lacks_an_old_include_says_so(cli, write):
    write("origin/a.mml", "#include 'part.txt'")
    for note in "cd":
        write("origin/part.txt", note)
        commit("origin")
    clone("--filter=blob:none")
    done = cli("test clone --since HEAD~1")
    assert done.out == "0 passed, 1 failed\n"
    assert "this clone lacks some files of that revision" in done.err


@pytest.fixture
def bumped(write):
    """An origin whose last commit has changed the submodule kit, which only uses.mml includes."""
    write("kit/part.txt", "c")
    commit("kit")
    write("origin/alone.mml", "c")
    write("origin/uses.mml", "#include 'kit/part.txt'")
    commit("origin")
    git("-C", "origin", "submodule", "add", Path("kit").absolute().as_uri(), "kit")
    commit("origin")
    write("kit/part.txt", "d")
    commit("kit")
    git("-C", "origin/kit", "pull")
    commit("origin")


@pytest.mark.usefixtures("bumped")
def test_a_shallow_submodule_fails_only_the_songs_that_use_it(cli, write):
    clone("--depth=2", "--recurse-submodules", "--shallow-submodules")
    write("clone/alone.mml", "c // The same.")
    assert cli("test clone/alone.mml --since HEAD~1") == ONE_PASSED
    done = cli("test clone --since HEAD~1")
    assert_cannot_compare(done, "clone/uses.mml", "this clone lacks the old files of the submodule")
    git(*done.err.partition("help: run git")[2].split())
    assert CHANGE in cli("test clone --since HEAD~1").out


@pytest.mark.usefixtures("bumped")
def test_a_submodule_that_is_not_checked_out_fails_only_the_old_songs_that_used_it(cli, write):
    clone()
    write("clone/part.txt", "c")
    write("clone/uses.mml", "d")
    write("clone/alone.mml", "c // The same.")
    done = cli("test clone --since HEAD")
    assert_cannot_compare(done, "clone/uses.mml", "this clone lacks the old files of the submodule")
    assert done.out.endswith("1 passed, 1 failed\n")


@pytest.mark.usefixtures("bumped")
def test_a_submodule_that_has_moved_is_found(cli, write):
    git("-C", "origin", "mv", "kit", "lib")
    write("origin/uses.mml", "#include 'lib/part.txt'")
    assert CHANGE in cli("test origin --since HEAD~1").out


@pytest.mark.usefixtures("bumped")
def test_a_song_where_a_submodule_stood_is_not_taken_for_new(cli, write):
    git("-C", "origin", "rm", "kit")
    write("origin/kit/songs/a.mml", "c")
    done = cli("test origin/kit/songs --since HEAD")
    assert_cannot_compare(done, "origin/kit/songs/a.mml", "this clone lacks the old files of")


@pytest.mark.usefixtures("bumped")
def test_an_edit_in_a_submodule_affects_the_songs_above_it(cli, write, monkeypatch):
    write("origin/kit/part.txt", "c")
    monkeypatch.chdir(write("origin/uses.mml", "#include 'kit/part.txt'\ne").parent)
    out = cli("test --affected kit/part.txt --since HEAD").out
    assert "pitch D3 -> C3" in out
    assert "note E3 added" in out
