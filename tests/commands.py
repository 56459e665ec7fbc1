"""Runs a command line for the fixtures `cli` and `cli_process`, which take and give the same."""

import os
import subprocess
import sys
import tempfile
from collections import namedtuple
from contextlib import contextmanager
from unittest.mock import patch

import midic.cli

Output = namedtuple("Output", "status out err")


class Done(Output):
    """The exit status, and the output as text with LF line ends and slashes on every system.

    `native` is the same with its backslashes kept, and `stdout` is the bytes as they were written.
    """

    def __new__(cls, status, stdout, stderr):
        texts = [
            text.replace(os.linesep, "\n")
            for text in (stdout.decode(errors="replace"), stderr.decode())
        ]
        done = super().__new__(cls, status, *(text.replace(os.sep, "/") for text in texts))
        done.native, done.stdout = Output(status, *texts), stdout
        return done


def run_here(capture, *arguments, stdin=b"", may_crash=False):
    capture.readouterr()
    with patch.object(sys, "argv", ["midic", *_words(*arguments)]), _reading(_encoded(stdin)):
        status, last_words = _ending()
    stdout, stderr = capture.readouterr()
    done = Done(status, stdout, stderr + last_words.encode())
    return done if may_crash else _without_a_crash(done)


def run_in_a_process(*arguments, stdin=b"", **more):
    command = [sys.executable, "-m", "midic", *_words(*arguments)]
    done = subprocess.run(command, input=_encoded(stdin), capture_output=True, timeout=120, **more)
    return _without_a_crash(Done(done.returncode, done.stdout, done.stderr))


def _words(line="", *others):
    first = line.split() if isinstance(line, str) else [line]
    return [str(word) for word in (*first, *others)]


def _encoded(stdin):
    return stdin.encode() if isinstance(stdin, str) else stdin


def _without_a_crash(done):
    assert "Traceback" not in done.err, done.err
    assert "internal error" not in done.err, done.err
    return done


@contextmanager
def _reading(data):
    """Puts the data on the standard input of this process."""
    before = os.dup(0)
    try:
        with tempfile.TemporaryFile() as file:
            file.write(data)
            file.seek(0)
            os.dup2(file.fileno(), 0)
            yield
    finally:
        os.dup2(before, 0)
        os.close(before)


def _ending():
    """The exit status and the last words, as Python makes them of a SystemExit."""
    try:
        midic.cli.run()
    except SystemExit as end:
        return (1, f"{end.code}\n") if isinstance(end.code, str) else (end.code or 0, "")
    return 0, ""
