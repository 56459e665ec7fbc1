"""Clears up after a process that is killed outright, and so cannot do that itself.

This file is also the program that does it. It waits on a pipe, which the system closes when the
process at the other end dies. It must import nothing of midic's, so that it starts quickly.
"""

import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryDirectory

_REMOVAL_TRIES, _SECONDS_BETWEEN_TRIES = 50, 0.1


@contextmanager
def scratch_folder() -> Iterator[tuple[str, Callable[[int | None], None]]]:
    """A temporary folder, and a function that names the child that works in it, or None.

    However this process ends, neither the folder nor that child outlasts it.
    """
    janitor = None

    def name_child(pid: int | None) -> None:
        if janitor and janitor.stdin:
            with suppress(OSError):
                janitor.stdin.write(b"%d\n" % (pid or 0))

    try:
        with TemporaryDirectory(prefix="midic-") as folder:
            janitor = _start(folder)
            yield folder, name_child
    finally:
        if janitor:
            with janitor:
                janitor.kill()


def _start(folder: str) -> "subprocess.Popen[bytes] | None":
    """A frozen build, or a program that embeds Python, has no interpreter to start."""
    is_python = os.path.basename(sys.executable or "").lower().startswith(("python", "pypy"))
    if not (is_python and os.path.isfile(__file__)):
        return None
    return subprocess.Popen(
        # Under -I, no module is taken from the working folder.
        [sys.executable, "-I", "-S", __file__, folder],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        # These keep it clear of whatever ends all the processes of a terminal.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _clear_up(folder: str) -> None:
    *_, child = 0, *map(int, sys.stdin.buffer)
    if child:
        with suppress(OSError):
            os.kill(child, getattr(signal, "SIGKILL", signal.SIGTERM))
    # Windows removes no file until the child has let go of it.
    for _ in range(_REMOVAL_TRIES):
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.exists(folder):
            return
        time.sleep(_SECONDS_BETWEEN_TRIES)


if __name__ == "__main__":
    _clear_up(sys.argv[1])
