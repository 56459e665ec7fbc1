"""Lets temporary files and child processes be cleaned up when the process is told to end."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

# A terminal that is closed sends SIGHUP, which Windows lacks.
_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def cleanup_on_termination() -> Iterator[None]:
    """SIGTERM and SIGHUP unwind the stack in here, and exit.

    A program's own handler is left in charge, and under `nohup` SIGHUP stays ignored.
    """
    is_main = threading.current_thread() is threading.main_thread()
    ours = [each for each in _SIGNALS if is_main and signal.getsignal(each) == signal.SIG_DFL]
    ending: SystemExit | None = None

    def leave(number: int, frame: object) -> NoReturn:
        nonlocal ending
        # A second signal must not cut the cleaning short.
        for each in ours:
            signal.signal(each, signal.SIG_IGN)
        ending = SystemExit(128 + number)
        raise ending

    for each in ours:
        signal.signal(each, leave)
    try:
        yield
    except KeyboardInterrupt:
        # watchfiles turns whatever a signal's handler raises into this.
        if ending:
            raise ending from None
        raise
    finally:
        for each in ours:
            signal.signal(each, signal.SIG_DFL)
