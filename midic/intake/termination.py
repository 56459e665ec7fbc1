"""Lets temporary files and child processes be cleaned up when the process is told to end."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn


@contextmanager
def cleanup_on_termination() -> Iterator[None]:
    """SIGTERM unwinds the stack in here, and exits. A program's own handler is left in charge."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, _leave)
    try:
        yield
    except KeyboardInterrupt:
        # watchfiles turns whatever a signal's handler raises into this.
        if signal.getsignal(signal.SIGTERM) == signal.SIG_IGN:
            _leave(signal.SIGTERM, None)
        raise
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _leave(number: int, frame: object) -> NoReturn:
    # A second signal must not cut the cleaning short.
    signal.signal(number, signal.SIG_IGN)
    raise SystemExit(128 + number)
