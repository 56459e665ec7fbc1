"""The janitor, on every system. Its process is the subject here."""

import os
import subprocess
import sys

from midic.intake.janitor import scratch_folder

OWNER = """
import os, subprocess, sys
from midic.intake.janitor import scratch_folder

with scratch_folder() as (folder, name_child):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(100)"], cwd=folder)
    name_child(child.pid)
    print(folder, flush=True)
    os._exit(0)
"""


def test_a_sudden_end_takes_the_child_and_the_folder_along():
    # The child holds the pipes too, so this waits for it.
    done = subprocess.run([sys.executable, "-c", OWNER], capture_output=True, text=True, timeout=60)
    assert "midic-" in done.stdout
    assert not os.path.exists(done.stdout.strip())


def test_a_program_that_embeds_python_is_not_started_again(monkeypatch):
    monkeypatch.setattr(sys, "executable", "no-such-host")
    with scratch_folder() as (folder, name_child):
        name_child(None)
        assert os.path.isdir(folder)
    assert not os.path.exists(folder)
