import gc
from functools import partial

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

from midic.project import workers
from tests.commands import run_here, run_in_a_process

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


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the tests that say what they are, before `-m` picks among them."""
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker("browser")
        if is_hypothesis_test(item.obj):
            item.add_marker("slow")


def pytest_collection_finish():
    """Searching thousands of collected tests for garbage would take a tenth of a quick run."""
    gc.collect()
    gc.freeze()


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
def cli(write, monkeypatch, capfdbinary):
    """Runs midic in the scratch folder and in this process, and gives a `commands.Done`.

    The first argument is split at its spaces, and any others are passed whole:
    `cli("check --strict", "my song.mml")`. A batch starts no workers.
    """
    # The command counts on the end of the process, but this one lives on.
    monkeypatch.setattr(gc, "freeze", lambda: None)
    monkeypatch.setenv("NODEFAULTCURRENTDIRECTORYINEXEPATH", "1")
    monkeypatch.setattr(workers, "_ALONE_SECONDS", 3600)
    monkeypatch.setattr(workers, "_ALONE_BYTES", float("inf"))
    for name in ("GITHUB_STEP_SUMMARY", "MIDIC_DEBUG", "MIDIC_EDITOR_PID", "NO_COLOR"):
        monkeypatch.delenv(name, raising=False)
    return partial(run_here, capfdbinary)


@pytest.fixture
def cli_process(write):
    """Like `cli`, for a test of the process itself: its start, limits, streams or workers.

    Further keywords go to `subprocess.run`.
    """
    return run_in_a_process
