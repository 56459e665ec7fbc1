import os
import queue
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

import pytest

import midic
from tests.helpers import pitches
from tests.platforms import WINDOWS, interruptible, press_ctrl_c


@contextmanager
def watching(*arguments):
    """Gives a function that waits for the next build to end, and returns what it printed."""
    command = [sys.executable, "-m", "midic", *arguments, "--watch"]
    lines = queue.Queue()

    def next_build():
        return "".join(iter(lambda: lines.get(timeout=30), "watching for changes; Ctrl-C stops\n"))

    with interruptible(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        reader = threading.Thread(target=lambda: [lines.put(line) for line in process.stderr])
        reader.start()
        try:
            yield next_build
        finally:
            try:
                press_ctrl_c(process)
                process.wait(30)
            finally:
                process.kill()
                reader.join()
    assert process.returncode == 130


def save(write, name, text):
    """As many editors do: to another file, which then takes the name."""
    saved = write(name + "~", text)
    # Windows refuses for the instant in which the watcher looks at the file, so editors try again.
    for _ in range(20 if WINDOWS else 0):
        with suppress(PermissionError):
            os.replace(saved, name)
            return
        time.sleep(0.05)
    os.replace(saved, name)


@pytest.mark.slow
def test_sources_includes_and_filters_are_watched(write):
    write("a.mml", "#include 'lib/k.mml'")
    write("lib/k.mml", "c")
    write("f.mac", "")
    with watching("a.mml", "--filter", "f.mac") as next_build:
        next_build()
        save(write, "lib/k.mml", "d e")
        next_build()
        assert pitches(midic.load("a.mid")) == [50, 52]
        save(write, "f.mac", "event.pitch == 50 { next; }")
        next_build()
        assert pitches(midic.load("a.mid")) == [52]
        save(write, "a.mml", "#include 'new/k.mml'")
        assert "cannot find" in next_build()
        assert pitches(midic.load("a.mid")) == [52]
        save(write, "new/k.mml", "g")
        next_build()
        assert pitches(midic.load("a.mid")) == [55]


def test_joined_songs_are_watched(write):
    write("a.mml", "c")
    write("end.mml", "d")
    with watching("a.mml", "--append", "end.mml") as next_build:
        next_build()
        save(write, "end.mml", "e")
        next_build()
        assert pitches(midic.load("a.mid")) == [48, 52]


@pytest.mark.slow
def test_a_folder_notices_new_songs_and_linked_files(write):
    write("s/a.midilc", "play(n);")
    write("lib.midilc", "Note n = C4;")
    with watching("s", "-o", "out", "--link", "lib.midilc") as next_build:
        next_build()
        save(write, "lib.midilc", "Note n = D4;")
        next_build()
        assert pitches(midic.load("out/a.mid")) == [62]
        save(write, "s/b.mml", "c")
        assert "2 built" in next_build()
