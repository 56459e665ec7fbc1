"""No file among the songs is taken for one of Python's modules."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.lsp.client import Client

SPAWNED_BATCH = """
from midic import cli
from midic.project import processes, workers

if __name__ == "__main__":
    processes.QUICKEST_START, workers._ALONE_SECONDS = "spawn", 0
    cli.main()
"""


@pytest.fixture
def songs(write):
    ran = str(Path("ran").absolute())
    for name in ("signal", "pickle", "socket", "threading", "multiprocessing", "typer", "struct"):
        write(f"songs/{name}.py", f"open({ran!r}, 'w').close()")
    write("songs/b.mml", "d")
    return write("songs/a.mml", "c").parent


@pytest.mark.slow
@pytest.mark.parametrize("python_flags", [[], ["-E"]])
def test_spawned_workers(write, songs, python_flags):
    command = [sys.executable, *python_flags, write("bin/start.py", SPAWNED_BATCH), ".", "-j2"]
    done = subprocess.run(command, cwd=songs, capture_output=True, text=True, check=False)
    assert (done.stderr, os.path.exists("ran")) == ("2 built, 0 failed\n", False)


def test_python_dash_m(cli_process, songs):
    assert (cli_process("check", ".", cwd=songs).status, os.path.exists("ran")) == (0, False)


@pytest.mark.slow
def test_the_language_server(songs, monkeypatch):
    monkeypatch.chdir(songs)
    with Client() as client:
        client.open(songs / "a.mml", "c5")
        assert "note length 5" in client.diagnostics(songs / "a.mml")[0]["message"]
    assert not os.path.exists("../ran")
