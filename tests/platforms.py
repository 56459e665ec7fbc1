"""What differs between systems: markers for what one cannot do, and stand-ins for what it can."""

import os
import signal
import subprocess
import sys
import tempfile
from importlib.util import find_spec

import pytest

WINDOWS = sys.platform == "win32"


def posix_only(reason):
    return pytest.mark.skipif(WINDOWS, reason=reason)


def _makes_symlinks():
    """Windows refuses without a privilege, and Wine reports success but makes nothing."""
    with tempfile.TemporaryDirectory() as folder:
        link = os.path.join(folder, "link")
        try:
            os.symlink("target", link)
        except OSError:
            return False
        return os.path.islink(link)


needs_symlinks = pytest.mark.skipif(not _makes_symlinks(), reason="no symbolic link can be made")
needs_numpy = pytest.mark.skipif(not find_spec("numpy"), reason="NumPy is not installed")
needs_pty = posix_only("Python has no pseudo-terminals on Windows")
needs_sigterm = posix_only("Windows has no SIGTERM that a process could catch")


def needs_device(path):
    return pytest.mark.skipif(WINDOWS or not os.path.exists(path), reason=f"there is no {path}")


def native(text):
    """The text, with each slash as the system writes it in a path."""
    return text.replace("/", os.sep)


def interruptible(command, **more):
    """Starts a process for `press_ctrl_c`, apart from the terminal that pytest runs in."""
    # A CI runner may have started us deaf to Ctrl-C, which a child would inherit.
    if not WINDOWS:
        if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        return subprocess.Popen(command, start_new_session=True, **more)
    import ctypes

    ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    return subprocess.Popen(command, creationflags=subprocess.CREATE_NO_WINDOW, **more)


# Windows sends Ctrl-C only to the sender's own console, so a go-between joins that of the process.
_CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1]))
assert kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process):
    """As at a terminal, it reaches the process and its children. One that has ended is let be."""
    if process.poll() is not None:
        return
    if WINDOWS:
        subprocess.run([sys.executable, "-c", _CTRL_C, str(process.pid)], check=True, timeout=60)
    else:
        os.killpg(process.pid, signal.SIGINT)
