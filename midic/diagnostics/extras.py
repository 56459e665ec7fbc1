"""The command that adds one of midic's optional extras to the environment that it runs in.

It names the extra's own packages, since midic itself is in no package index.
"""

import os
import shlex
import subprocess
import sys
from importlib.util import find_spec

# As in pyproject.toml, which a zipapp does not carry.
EXTRAS = {
    "lsp": ("pygls>=3,<4",),
    "sound": ("pretty_midi>=0.2.10,<0.3", "soundfile>=0.13,<0.14", "midirenderer>=0.1.3,<0.2"),
}


def how_to_install(extra: str) -> str:
    if getattr(sys, "frozen", False):
        return f"this build of midic was made without its extra [{extra}]"
    packages = " ".join(f'"{package}"' for package in EXTRAS[extra])
    return f"to add midic[{extra}], run: {_installer()} {packages}"


def how_to_add(package: str) -> str:
    return f"to add it, run: {_installer()} {package}"


def _installer() -> str:
    if os.path.exists(os.path.join(sys.prefix, "pipx_metadata.json")):
        return f"pipx inject {os.path.basename(sys.prefix)}"
    python = _quoted(sys.executable)
    # uv puts no pip into the environments that it makes.
    if find_spec("pip") is None and _is_made_by_uv():
        return f"uv pip install --python {python}"
    return f"{python} -m pip install"


def _is_made_by_uv() -> bool:
    try:
        with open(os.path.join(sys.prefix, "pyvenv.cfg"), "rb") as settings:
            return any(line.startswith(b"uv =") for line in settings)
    except OSError:
        return False


def _quoted(path: str) -> str:
    return subprocess.list2cmdline([path]) if os.name == "nt" else shlex.quote(path)
