"""What `midic test` says of each song and golden file, and how it counts them."""

import json
import os
from pathlib import Path

import pytest

import midic
from tests.cli.helpers import BOOK, files_below, refusal
from tests.helpers import mml

GOLDEN = midic.dumps(mml("c"))
CHANGE = "bar 1:1 channel 1: note C3 changed: pitch C3 -> D3"
ONE_PASSED = (0, "1 passed, 0 failed\n", "")


@pytest.fixture(autouse=True)
def song(write):
    write("a.mml", "c")
    write("golden/a.mml.mid", GOLDEN)


@pytest.fixture
def changed(write):
    write("b.mml", "d")
    write("golden/b.mml.mid", GOLDEN)


def test_a_changed_song_fails_and_keeps_its_golden_file(cli, changed):
    report = f"FAIL b.mml\n  b.mml:1:1: {CHANGE}\n  1 difference: 1 changed\n1 passed, 1 failed\n"
    assert cli("test .") == cli("test . --exact") == (1, report, "")
    assert Path("golden/b.mml.mid").read_bytes() == GOLDEN


def test_machines_get_the_changes_as_diagnostics(cli, changed):
    assert json.loads(cli("test . --diagnostics json").err)["message"] == CHANGE
    assert cli("test . --diagnostics github").err.endswith(f"b.mml,line=1,col=1::{CHANGE}\n")


def test_update_names_what_it_writes(cli, changed):
    assert cli("test . --update") == (0, "updated b.mml\n1 passed, 1 updated, 0 failed\n", "")
    assert Path("golden/b.mml.mid").read_bytes() == midic.dumps(mml("d"))


def test_other_bytes_for_the_same_music_fail_only_if_exact(cli, write):
    write("a.mml", "c r1")
    assert cli("test .") == ONE_PASSED
    assert cli("test . --exact").out.startswith("FAIL a.mml\n  the files differ from byte ")


def test_a_warning_is_no_failure(cli, write):
    write("a.mml", "@pc0 c")
    cli("test . --update")
    assert cli("test . --junit r.xml")[:2] == ONE_PASSED[:2]
    assert 'failures="0" errors="0"' in Path("r.xml").read_text()


def test_a_tune_that_has_left_its_book_leaves_an_orphan(cli, write):
    write("book.abc", BOOK + "\nX:2\nK:C\nE\n")
    assert cli("test book.abc --update").out.splitlines()[:-1] == [
        "updated book.abc X:1",
        "updated book.abc X:2",
        "updated book.abc X:2-2",
    ]
    write("book.abc", BOOK)
    assert cli("test . --prune --tune 1") == (0, "2 passed, 0 failed\n", "")
    assert cli("test . --prune") == (0, "removed golden/book.abc-2-2.mid\n3 passed, 0 failed\n", "")


def test_an_orphan_that_cannot_be_removed_fails(cli, write, monkeypatch):
    def remove(path):
        raise OSError("it is stuck")

    write("golden/gone.mml.mid", GOLDEN)
    monkeypatch.setattr("midic.cli.tally.remove_golden_file", remove)
    assert cli("test . --prune") == (
        1,
        "1 passed, 1 failed\n",
        "golden/gone.mml.mid: error: cannot remove it: it is stuck\n",
    )


def test_two_songs_cannot_share_a_golden_file(cli, write):
    write("x/b.mml", "c")
    write("y/b.mml", "d")
    assert cli("test x y --golden g --update") == (
        1,
        "0 passed, 0 updated, 1 failed\n",
        "y/b.mml: error: this and x/b.mml would both be written to g/b.mml.mid\n",
    )
    assert files_below("g") == set()


@pytest.mark.parametrize("flag", ["--golden g", "--update", "--prune"])
def test_since_takes_no_flag_for_golden_files(cli, flag):
    assert cli(f"test . --since HEAD {flag}") == refusal(
        "--since uses no golden files", "leave out --golden, --update and --prune"
    )


def test_no_song_at_all_is_a_failure_unless_only_the_affected_are_wanted(cli):
    os.remove("a.mml")
    done = cli("test .")
    assert (done.status, done.err.splitlines()[0]) == (1, ".: error: found no songs")
    assert cli("test --affected notes.txt") == (0, "0 passed, 0 failed\n", "")
