import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    # A property that discards nearly all its inputs should still fail.
    suppress_health_check=[check for check in HealthCheck if check != HealthCheck.filter_too_much],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def cache_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MIDIC_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Makes a scratch folder the working folder, and saves files in it."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def run(write):
    """Runs the real command in the scratch folder. `out` and `err` are its output as text."""

    def run(*arguments, stdin=b"", **more):
        command = [sys.executable, "-m", "midic", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, timeout=120, **more)
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
        done.out, done.err = (text.replace(os.linesep, "\n") for text in (done.out, done.err))
        assert "Traceback" not in done.err
        assert "internal error" not in done.err
        return done

    return run
