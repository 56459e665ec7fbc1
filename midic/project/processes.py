"""The one way in which midic starts a process of its own.

A spawned process begins as `python -c`, which looks for modules in the working folder first. That
is often a folder of songs, and a `signal.py` there would run.
"""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from multiprocessing.process import BaseProcess
from typing import Any

_SAFE_PATH = "PYTHONSAFEPATH"
# A forked process starts at once, with everything imported.
QUICKEST_START = "fork" if sys.platform == "linux" else "spawn"


def start_process(target: Callable[..., None], *arguments: Any, method: str) -> BaseProcess:
    starter: Any = multiprocessing.get_context(method)
    process: BaseProcess = starter.Process(
        target=_run_in, args=(os.getcwd(), target, *arguments), daemon=True
    )
    with _safe_module_path():
        process.start()
    return process


def _run_in(folder: str, target: Callable[..., None], *arguments: Any) -> None:
    os.chdir(folder)
    target(*arguments)


@contextmanager
def _safe_module_path() -> Iterator[None]:
    if sys.flags.ignore_environment:
        # Under -E, as pipx runs us, the child would ignore the variable.
        with chdir(os.path.dirname(sys.executable)):
            yield
        return
    before = os.environ.get(_SAFE_PATH)
    os.environ[_SAFE_PATH] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ[_SAFE_PATH]
        else:
            os.environ[_SAFE_PATH] = before
