"""The tables name their functions as text, so that a run imports only those that it uses."""

from importlib import import_module
from typing import Any


def load(function: str) -> Any:
    """Such as `midic.passes.cut:run`."""
    module, _, name = function.partition(":")
    return getattr(import_module(module), name)
