"""The server that a browser talks to. The browser, which needs selenium, is in `chromium`."""

import subprocess
import sys
from contextlib import contextmanager

from tests.platforms import interruptible


@contextmanager
def playing(*arguments):
    """Runs `midic play`, and gives its process and its URL."""
    command = [sys.executable, "-m", "midic", "play", "--no-browser", *map(str, arguments)]
    with interruptible(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            yield process, process.stdout.readline().decode().strip()
        finally:
            process.terminate()
