import os
import pty
import subprocess
import sys


def on_a_terminal(stream, *arguments, **environment):
    """What the command shows when "stdout" or "stderr" is a terminal."""
    ours, theirs = pty.openpty()
    try:
        subprocess.run(
            [sys.executable, "-m", "midic", *arguments],
            env={**os.environ, "TERM": "xterm", **environment},
            check=True,
            **{stream: theirs},
        )
        return os.read(ours, 65536).decode()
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
    return done.returncode, done.stderr
