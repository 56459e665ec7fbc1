"""midic as a zipapp, as a frozen program, and without an extra."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipapp
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.markers import Marker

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
MIDIRENDERER = "midirenderer>=0.1.3,<0.2"
# Each system has its sys.platform, its machine, the platform of its Python, and its glibc.
WITH_MIDIRENDERER = {
    "Windows": ("win32", "AMD64", "win-amd64", ""),
    "Linux": ("linux", "x86_64", "linux-x86_64", "2.28"),
    "macOS": ("darwin", "arm64", "macosx-11.0-arm64", ""),
}
WITHOUT_MIDIRENDERER = {
    "Windows on Arm": ("win32", "ARM64", "win-arm64", ""),
    "older Linux on Arm": ("linux", "aarch64", "linux-aarch64", "2.31"),
    "Alpine on Arm": ("linux", "aarch64", "linux-aarch64", ""),
    "32-bit Linux on Arm": ("linux", "armv7l", "linux-armv7l", "2.36"),
}
WITH_A_WHEEL_THAT_MARKERS_MISS = {
    "newer Linux on Arm": ("linux", "aarch64", "linux-aarch64", "2.34"),
    "x64 Python on Windows on Arm": ("win32", "ARM64", "win-amd64", ""),
}
SYSTEMS = WITH_MIDIRENDERER | WITHOUT_MIDIRENDERER | WITH_A_WHEEL_THAT_MARKERS_MISS


@pytest.mark.slow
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


def pretend_to_be(monkeypatch, name):
    """Makes the hints see that system, and gives what pip's markers would see of it."""
    system, machine, build, glibc = SYSTEMS[name]
    monkeypatch.setattr(extras, "sys", SimpleNamespace(**{**vars(sys), "platform": system}))
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc" if glibc else "", glibc))
    monkeypatch.setattr(sysconfig, "get_platform", lambda: build)
    return {"sys_platform": system, "platform_machine": machine}


def installed_by(extra, markers):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [line.partition(";") for line in project["optional-dependencies"][extra]]
    return [package for package, _, when in lines if not when or Marker(when).evaluate(markers)]


def named_in(hint):
    return re.findall(r'"(\w+>=[^"]*)"', hint)


@pytest.mark.parametrize("extra", extras.EXTRAS)
@pytest.mark.parametrize("system", [*WITH_MIDIRENDERER, *WITHOUT_MIDIRENDERER])
def test_the_hints_name_what_the_extras_hold(monkeypatch, system, extra):
    markers = pretend_to_be(monkeypatch, system)
    assert named_in(extras.how_to_install(extra)) == installed_by(extra, markers)


@pytest.mark.parametrize("system", WITH_MIDIRENDERER)
def test_sound_brings_midirenderer_to_the_usual_systems(monkeypatch, system):
    assert MIDIRENDERER in installed_by("sound", pretend_to_be(monkeypatch, system))


@pytest.mark.parametrize("system", WITHOUT_MIDIRENDERER)
def test_where_midirenderer_has_no_wheel_only_fluidsynth_is_advised(monkeypatch, system):
    assert MIDIRENDERER not in installed_by("sound", pretend_to_be(monkeypatch, system))
    advice = extras.how_to_get_a_synthesiser()
    assert named_in(advice) == []
    assert "install fluidsynth" in advice.lower()


@pytest.mark.parametrize("system", WITH_A_WHEEL_THAT_MARKERS_MISS)
def test_midirenderer_is_advised_where_it_has_a_wheel_that_markers_miss(monkeypatch, system):
    pretend_to_be(monkeypatch, system)
    assert MIDIRENDERER in named_in(extras.how_to_get_a_synthesiser())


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
