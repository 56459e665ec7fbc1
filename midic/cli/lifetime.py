"""Ends a server when the editor that started it has gone."""

import os
import sys
import threading
import time

_EDITOR = "MIDIC_EDITOR_PID"
_SECONDS_BETWEEN_LOOKS = 1
_PIDS = range(1, 2**31)


def end_with_the_editor(pid: int | None = None) -> None:
    """A process that cannot be seen even now, as from inside a container, is not waited for."""
    named = os.environ.get(_EDITOR, "")
    pid = pid or (int(named) if named.isdecimal() else 0)
    if pid in _PIDS and _is_running(pid):
        threading.Thread(target=_end_after, args=(pid,), daemon=True).start()


def _end_after(pid: int) -> None:
    while _is_running(pid):
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(1)


def _is_running(pid: int) -> bool:
    try:
        if sys.platform == "win32":
            # There, `os.kill` has no signal that only asks.
            import _winapi

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
            state = _winapi.WaitForSingleObject(handle, 0)
            _winapi.CloseHandle(handle)
            return state == _winapi.WAIT_TIMEOUT
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
