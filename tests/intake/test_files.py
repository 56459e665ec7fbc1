"""Reading and writing files, and the words for a failure."""

import errno
import io
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from midic.context import Context, Options
from midic.intake import files
from midic.intake.programs import find_program
from tests.intake.systems import pretend
from tests.platforms import posix_only


def test_a_file_may_be_as_large_as_the_limit_and_no_larger(monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 4)
    assert files.read_stream(io.BytesIO(b"cdef"), "a.mml") == b"cdef"
    with pytest.raises(OSError, match="passes the fixed limit"):
        files.read_stream(io.BytesIO(b"cdefg"), "a.mml")


def test_a_file_that_a_song_draws_in_is_remembered(write):
    write("k.mml", "c")
    context = Context(Options())
    assert (files.read_dependency("k.mml", context).text, context.dependencies) == ("c", ["k.mml"])


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (PermissionError(errno.EACCES, "Permission denied", "."), "permission denied"),
        (FileNotFoundError(errno.ENOENT, "Not found"), "not found"),
        (FileNotFoundError(errno.ENOENT, "Not found", "b/c/d.mid"), "not found"),
        (
            FileNotFoundError(errno.ENOENT, "Not found", "a.mid/c/d.mid"),
            "a file stands where a folder should",
        ),
    ],
)
def test_why_a_file_cannot_be_opened(write, monkeypatch, error, words):
    write("a.mid", "")
    pretend(monkeypatch, files, name="posix")
    assert files.reason(error) == words


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (None, "permission denied"),
        ("missing.mid", "permission denied"),
        (".", "it is a folder, not a file"),
        ("kept.mid", "permission denied; it is marked read-only"),
        (
            "open.mid",
            "permission denied; it is probably open in another program, such as a player or a game",
        ),
    ],
)
def test_windows_denials_are_told_apart(write, monkeypatch, path, words):
    write("kept.mid", "")
    write("open.mid", "")
    pretend(monkeypatch, files, name="nt", access=lambda path, mode: path != "kept.mid")
    assert files.reason(PermissionError(errno.EACCES, "Access is denied", path)) == words


@pytest.mark.parametrize(
    ("system", "number", "meant"),
    [
        ("nt", errno.EINVAL, errno.EPIPE),
        ("nt", errno.ENOSPC, errno.ENOSPC),
        ("posix", errno.EINVAL, errno.EINVAL),
    ],
)
def test_on_windows_an_invalid_argument_is_a_closed_pipe(monkeypatch, system, number, meant):
    pretend(monkeypatch, files, name=system)
    with pytest.raises(OSError, match=rf"Errno {meant}\]"), files.noticing_a_closed_pipe():
        raise OSError(number, "failed")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(write, monkeypatch):
    def fail(*paths):
        raise OSError(errno.ENOSPC, "No space left")

    path = write("a.mid", "old")
    pretend(monkeypatch, files, replace=fail)
    with pytest.raises(OSError, match="No space left"):
        files.write_file("a.mid", b"new")
    assert (os.listdir(), path.read_bytes()) == (["a.mid"], b"old")


@posix_only("Windows has no named pipes among its files")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as reader:
        files.write_file(str(pipe), b"song")
        assert (reader.read(9), pipe.is_fifo()) == (b"song", True)


def test_a_file_is_standard_output_if_that_is_redirected_to_it(write, monkeypatch):
    status = write("out.mid", "").stat()
    write("other.mid", "")
    pretend(monkeypatch, files, fstat={1: status}.get)
    names = "out.mid", "other.mid", "missing.mid"
    assert list(map(files.is_standard_output, names)) == [True, False, False]


@pytest.mark.parametrize("folder", ["songs", "songs/not/made", "songs/1999"])
@pytest.mark.parametrize("ignores", [False, True])
def test_whether_case_counts_is_learnt_from_the_nearest_name(write, monkeypatch, folder, ignores):
    def lexists(path):
        return ignores and Path(path).name.lower() == "a.mid"

    write("songs/a.mid", "")
    write("songs/1999/1", "")
    pretend(monkeypatch, files, path=SimpleNamespace(**vars(os.path) | {"lexists": lexists}))
    assert files.ignores_case(folder) == ignores


@posix_only("Windows has no permission to execute")
def test_a_program_is_a_file_that_may_be_run(write, monkeypatch, tmp_path):
    write("folder/synth/notes", "")
    write("text/synth", "")
    program = write("bin/synth", "")
    program.chmod(0o755)
    folders = (str(tmp_path / name) for name in ("folder", "text", "bin"))
    monkeypatch.setenv("PATH", os.pathsep.join(folders))
    assert find_program("synth") == str(program)
