"""Lets one module believe that it runs on another system."""

import os
from types import SimpleNamespace


def pretend(monkeypatch, module, **members):
    """These members of `os` differ, for that module alone."""
    monkeypatch.setattr(module, "os", SimpleNamespace(**vars(os) | members))
