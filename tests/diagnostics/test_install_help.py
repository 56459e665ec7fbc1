"""The command that adds a package suits the environment that midic runs in."""

import sys

import pytest

from midic.diagnostics import extras
from tests.intake.systems import pretend

BY_UV, BY_VENV = "home = /usr\nuv = 0.5\n", "home = /usr\n"


@pytest.mark.parametrize(
    ("settings", "has_pip", "command"),
    [
        (BY_UV, False, "uv pip install --python python"),
        (BY_UV, True, "python -m pip install"),
        (BY_VENV, False, "python -m pip install"),
        (None, False, "python -m pip install"),
    ],
)
def test_uv_is_named_only_where_it_has_left_no_pip(write, monkeypatch, settings, has_pip, command):
    folder = write("pyvenv.cfg" if settings else "other", settings or "").parent
    monkeypatch.setattr(sys, "prefix", str(folder))
    monkeypatch.setattr(sys, "executable", "python")
    monkeypatch.setattr(extras, "find_spec", lambda name: object() if has_pip else None)
    assert extras.how_to_add("numpy") == f"to add it, run: {command} numpy"


@pytest.mark.parametrize(("system", "quoted"), [("nt", '"my python"'), ("posix", "'my python'")])
def test_pythons_path_is_quoted_for_the_systems_shell(tmp_path, monkeypatch, system, quoted):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "my python")
    pretend(monkeypatch, extras, name=system)
    assert extras.how_to_add("numpy") == f"to add it, run: {quoted} -m pip install numpy"
