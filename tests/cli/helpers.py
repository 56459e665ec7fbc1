import json
import os
import re
import select
import subprocess
import sys
from pathlib import Path

BOOK = "X:1\nT:Air\nK:C\nC\n\nX:2\nT:Reel\nK:C\nD\n"


def on_a_terminal(stream, *arguments, **environment):
    """What the command shows when "stdout" or "stderr" is a terminal. See `needs_pty`."""
    command = [sys.executable, "-m", "midic", *arguments]
    environment = {**os.environ, "TERM": "xterm", **environment}
    ours, theirs = os.openpty()
    shown = b""
    try:
        with subprocess.Popen(command, env=environment, **{stream: theirs}) as process:
            # Read as it runs: a terminal on macOS holds little, and then makes the writer wait.
            while process.poll() is None or select.select([ours], [], [], 0)[0]:
                if select.select([ours], [], [], 0.02)[0]:
                    shown += os.read(ours, 65536)
        assert process.returncode == 0
        return shown.decode()
    finally:
        os.close(ours)
        os.close(theirs)


def into_a_closed_pipe(*arguments):
    """The exit status and stderr of the command when nothing reads its output."""
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "midic", *arguments]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    return done.returncode, done.stderr.replace(os.linesep.encode(), b"\n")


def files_below(folder="."):
    paths = filter(Path.is_file, Path(folder).rglob("*"))
    return {path.relative_to(folder).as_posix() for path in paths}


def data_in(page):
    """What a page holds as JSON, by the ids of the elements."""
    found = re.findall(r'<script type="application/json" id="([\w-]+)">(.*?)</script>', page)
    return {name: json.loads(text) for name, text in found}


def refusal(message, help=None):
    """What `cli` gives for wrong usage."""
    return 2, "", f"midic: error: {message}\n" + (f"   = help: {help}\n" if help else "")
