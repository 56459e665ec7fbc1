import os
from pathlib import Path

import pytest

import midic
from tests.helpers import mml


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        (["a.mml"], "a.mid"),
        (["a.mml", "-o", "b.mid"], "b.mid"),
        (["-o", "b", "a.mml"], "b"),
        (["build", "a.mml", "--to", "mid"], "a.mid"),
    ],
)
def test_success_is_silent(cli, write, arguments, output):
    write("a.mml", "cde")
    done = cli(*arguments)
    assert (done.status, done.out, done.err) == (0, "", "")
    assert Path(output).read_bytes() == midic.dumps(mml("cde"))


def test_flags_reach_the_stages(cli, write):
    write("lib/k.mml", "[ce];g")
    write("a.mml", "#include 'k.mml'")
    done = cli("a.mml", "-I", "lib", "--no-running-status", "--smf-format", "0", "-o", "-")
    assert done.stdout == midic.dumps(mml("[ce];g"), running_status=False, smf_format=0)


def test_a_failure_leaves_the_old_output_whole(cli, write):
    write("a.mml", "c5 d7")
    old = write("a.mid", "old")
    done = cli("a.mml")
    assert (done.status, done.err.count("error:")) == (1, 2)
    assert old.read_text() == "old"
    assert sorted(os.listdir()) == ["a.mid", "a.mml"]


def test_strict_writes_nothing(cli, write):
    write("a.mml", "@pc0")
    assert cli("a.mml", "--strict").status == 1
    assert os.listdir() == ["a.mml"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--to", "aac"], "cannot write the format 'aac'"),
        (["-o", "a.aac"], "cannot write the format '.aac'"),
        (["--from", "xyz"], "cannot read the format 'xyz'"),
        (["--encoding", "x"], "unknown encoding 'x'"),
        (["--smf-format", "3"], "3 is not in the range"),
    ],
)
def test_wrong_usage_builds_nothing(cli, write, arguments, words):
    write("a.mml", "c")
    done = cli("a.mml", *arguments)
    assert (done.status, words in done.err, os.listdir()) == (2, True, ["a.mml"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["chek", "a.mml"], "did you mean 'check'"),
        (["--strict", "check", "a.mml"], "must come first"),
    ],
)
def test_a_mistaken_command_builds_nothing(cli, write, arguments, words):
    write("a.mml", "c")
    done = cli(*arguments)
    assert (done.status, words in done.err, os.listdir()) == (2, True, ["a.mml"])


def test_formats_lists_what_is_read_and_written(cli):
    rows = {name: rest for name, *rest in map(str.split, cli("--formats").out.splitlines())}
    assert rows["mml"] == ["read", "write", ".mml"]
    assert (rows["musicxml"][:2], rows["svg"][:2]) == (["read", "-"], ["-", "write"])
