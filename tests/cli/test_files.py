import os
import shutil
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import midic
from tests.cli.helpers import into_a_closed_pipe
from tests.helpers import SAMPLES, mml, others
from tests.platforms import WINDOWS, needs_device, needs_symlinks, posix_only

SONG = midic.dumps(mml("c"))


@pytest.fixture(autouse=True)
def source(write):
    write("a.mml", "c")
    write("folder/x", "")


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (["none.mml"], "none.mml: error: cannot read it: no such file or directory"),
        (["show", "folder"], "folder: error: cannot read it: it is a folder, not a file"),
        (
            ["a.mml", "-o", "."],
            ".: error: cannot write it: it is a folder, not a file\n"
            "   = help: to write into it, end it with a slash: -o ./",
        ),
        (
            ["a.mml", "-o", "none/a.mid"],
            "none/a.mid: error: cannot write it: no such file or directory",
        ),
        (
            ["a.mml", "-o", "a.mml/a.mid"],
            "a.mml/a.mid: error: cannot write it: a file stands where a folder should",
        ),
    ],
)
def test_one_clear_line(cli, arguments, line):
    done = cli(*arguments)
    assert (done.status, done.err) == (1, line + "\n")


@posix_only("Windows cannot limit the size of a process's files")
def test_a_write_that_fails_midway_leaves_the_old_file_and_no_other(cli_process, write):
    import resource

    old = write("a.mid", "old")
    done = cli_process(
        "a.mml", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))
    )
    assert (done.status, done.err.count("\n"), old.read_text()) == (1, 1, "old")
    assert sorted(os.listdir()) == ["a.mid", "a.mml", "folder"]


@needs_device("/dev/full")
def test_a_full_disk(cli):
    assert (
        cli("a.mml", "-o", "/dev/full").err
        == "/dev/full: error: cannot write it: no space left on device\n"
    )


def test_a_closed_pipe():
    said = b"<stdout>: error: cannot write it: broken pipe\n"
    assert into_a_closed_pipe("a.mml", "-o", "-") == (1, said)


@needs_device("/dev/stdout")
def test_dev_stdout_as_a_pipe_and_as_a_file_being_appended_to(cli_process, write):
    assert cli_process("a.mml", "-o", "/dev/stdout").stdout == SONG
    with write("log", "old").open("ab") as log:
        subprocess.run(
            [sys.executable, "-m", "midic", "a.mml", "-o", "/dev/stdout"], stdout=log, check=True
        )
    assert Path("log").read_bytes() == b"old" + SONG


@needs_symlinks
def test_a_link_is_written_through_and_permissions_are_kept(cli, write):
    real = write("folder/real.mid", "old")
    real.chmod(0o640)
    mode = 0o666 if WINDOWS else 0o640  # Windows knows only whether a file may be written.
    os.symlink(real, "link.mid")
    cli("a.mml", "-o", "link.mid")
    assert os.path.islink("link.mid")
    assert (real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (SONG, mode)


def test_nothing_depends_on_the_locale(cli_process, write):
    write("歌 詞.MML", "#include 'é.mml'")
    write("é.mml", "#title '歌'")
    write("a.mac", "BEGIN SEQUENCE { emit TEXT(arguments[0]); }")
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = cli_process(
        "build", "歌 詞.MML", "--filter", "a.mac", "--arg", "ü", "-o", "-", env=ascii_only
    )
    assert [event[3].decode() for event in others(midic.loads(done.stdout))] == ["ü", "歌"]
    assert "Title:    歌" in cli_process("show", "歌 詞.MML", env=ascii_only).out


@pytest.mark.slow
def test_the_grammars_need_no_docstrings_and_write_no_tables(write):
    shutil.copy(SAMPLES / "round.midilc", "folder")
    command = [sys.executable, "-B", "-OO", "-m", "midic", "round.midilc", "--filter", "swing"]
    assert subprocess.run(command, cwd="folder", capture_output=True, check=True).stderr == b""
    assert sorted(os.listdir("folder")) == ["round.mid", "round.midilc", "x"]
