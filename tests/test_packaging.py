"""midic as a zipapp, as a frozen program, and without an extra."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipapp
from importlib import import_module
from pathlib import Path

import pytest

import midic
from midic.backends import smf
from midic.diagnostics import extras
from midic.ir.builds import is_compiled
from tests.helpers import ROOT, mml

WORKER = """
import multiprocessing.spawn, sys
from midic import cli
sys.frozen, sys.argv[1:] = True, ["--multiprocessing-fork", "pipe_handle=7"]
multiprocessing.spawn.spawn_main = lambda **given: print(given)
multiprocessing.freeze_support = multiprocessing.spawn.freeze_support
cli.main()
"""


@pytest.mark.skipif(is_compiled(smf), reason="a zipapp cannot hold compiled modules")
def test_a_zipapp_has_its_page_and_its_filters(write):
    for package in ("midic", "midic.frontends", "midic.backends"):
        folder = Path(import_module(package).__file__).parent
        copy = Path("app", *package.split("."))
        shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("*.pyc"), dirs_exist_ok=True)
    zipapp.create_archive("app", "midic.pyz", main="midic.cli:run")
    shutil.rmtree("app")
    write("a.mml", "l8 cdef")

    def built(*flags):
        command = [sys.executable, "midic.pyz", "a.mml", "-o", "-", *flags]
        return subprocess.run(command, capture_output=True, check=True).stdout

    assert b"midic/main.js" in built("--to", "html")
    swung = midic.dumps(midic.apply_filter(mml("l8 cdef"), "swing"))
    assert built("--filter", "swing") == swung
    write("midic.toml", "filters = 'swing'")
    assert built() == swung


def test_a_frozen_program_started_as_a_worker_becomes_one():
    done = subprocess.run([sys.executable, "-c", WORKER], capture_output=True, check=True)
    assert done.stdout.strip() == b"{'pipe_handle': 7}"


def test_the_hints_name_what_the_extras_hold():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for name, packages in extras.EXTRAS.items():
        assert list(packages) == project["optional-dependencies"][name]


@pytest.mark.parametrize(
    ("mark", "command"),
    [
        ("pyvenv.cfg", "python -m pip install"),
        ("pipx_metadata.json", "pipx inject midic"),
        ("uv", "uv pip install --python python"),
    ],
)
def test_the_hint_suits_the_way_that_midic_was_installed(write, monkeypatch, mark, command):
    write("midic/pyvenv.cfg", "home = here\nuv = 0.9.0\n" if mark == "uv" else "home = here\n")
    Path("midic", mark).touch()
    monkeypatch.setattr(sys, "prefix", os.path.abspath("midic"))
    monkeypatch.setattr(sys, "executable", "python")
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    assert extras.how_to_install("lsp").endswith(f'run: {command} "pygls>=3,<4"')
