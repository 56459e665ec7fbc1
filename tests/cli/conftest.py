import gc
import os
import sys
import tempfile
from contextlib import contextmanager
from typing import NamedTuple

import pytest

import midic.cli
from midic.project import workers


class Done(NamedTuple):
    status: int
    out: str
    err: str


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


@pytest.fixture
def cli(write, monkeypatch, capfdbinary):
    """Runs a command line in this process, which is far quicker than `run`.

    The output has slashes in its paths, and LF line ends, on every system.
    """
    # The command counts on the end of the process, but this one lives on.
    monkeypatch.setattr(gc, "freeze", lambda: None)
    monkeypatch.setenv("NODEFAULTCURRENTDIRECTORYINEXEPATH", "1")
    monkeypatch.setattr(workers, "_ALONE_SECONDS", 3600)
    for name in ("GITHUB_STEP_SUMMARY", "MIDIC_DEBUG", "MIDIC_EDITOR_PID", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)

    def cli(line, stdin=""):
        monkeypatch.setattr(sys, "argv", ["midic", *line.split()])
        with _reading(stdin.encode()):
            status, last_words = _ending()
        out, err = (
            data.decode(errors="replace").replace(os.linesep, "\n").replace(os.sep, "/")
            for data in capfdbinary.readouterr()
        )
        return Done(status, out, err + last_words)

    return cli


@pytest.fixture
def terminal(monkeypatch):
    """Has every stream pass for a terminal."""
    monkeypatch.setattr(os, "isatty", lambda stream: True)
    monkeypatch.setattr(os, "get_terminal_size", lambda stream=1: os.terminal_size((80, 24)))
    monkeypatch.setenv("TERM", "xterm")


@pytest.fixture
def user(monkeypatch):
    """A list of functions. Each time that midic waits for a change, the next one is called.

    After the last, the user presses Ctrl-C.
    """
    steps = []

    def watch(*folders, **settings):
        while steps:
            yield steps.pop(0)()
        raise KeyboardInterrupt

    monkeypatch.setattr("watchfiles.watch", watch)
    return steps
