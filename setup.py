"""With MIDIC_COMPILE=1, the hot modules are compiled by mypyc. All else is in pyproject.toml."""

import os
import shutil
from importlib.util import find_spec
from pathlib import Path

from setuptools import setup

HOT_MODULES = [
    "backends/mml/layout.py",
    "backends/mml/rhythm.py",
    "backends/mml/voices.py",
    "backends/smf.py",
    "frontends/mml/binding.py",
    "frontends/mml/parser.py",
    "frontends/mml/performer.py",
    "frontends/mml/scanner.py",
    "frontends/mml/sequencer.py",
    "frontends/smf/messages.py",
    "playback/suspects.py",
]
MYPY = "mypy>=2.5,<3"


def compiled():
    """mypyc names a module by its path, so it reads a copy that is laid out as the wheel is."""
    from mypyc.build import mypycify

    copy = Path("build/mypyc/midic")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree("midic", copy)
    for folder in ("frontends", "backends"):
        shutil.copytree(folder, copy / folder)
    # Our dependencies are not installed yet, and the hot modules use none of them.
    flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    paths = [str(copy / module) for module in HOT_MODULES]
    return mypycify([*flags, *paths], group_name="midic.hot")


if os.environ.get("MIDIC_COMPILE") != "1":
    setup()
elif find_spec("mypyc"):
    # Apart from a plain build's files, which must never pick up a compiled module.
    folders = {"build": {"build_base": "build/mypyc"}}
    setup(ext_modules=compiled(), options=folders)
else:
    # pip first asks what the build needs, and then runs this again.
    setup(setup_requires=[MYPY])
