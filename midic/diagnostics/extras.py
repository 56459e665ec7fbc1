"""The command that adds one of midic's optional extras to the environment that it runs in.

It names the extra's own packages, since midic itself is in no package index.
"""

import os
import shlex
import subprocess
import sys
from importlib.util import find_spec

_SOUNDFILE, _MIDIRENDERER = "soundfile>=0.13,<0.14", "midirenderer>=0.1.3,<0.2"
_SOUNDFILE_FOR_WINDOWS_ON_ARM = "soundfile>=0.14,<0.15"
# These are what pyproject.toml, which a zipapp does not carry, asks for on most systems.
EXTRAS = {
    "lsp": ("pygls>=3,<4",),
    "sound": ("pretty_midi>=0.2.10,<0.3", _SOUNDFILE, _MIDIRENDERER),
}
# The wheels of midirenderer for Linux need these versions.
_LEAST_GLIBC = {"linux-x86_64": (2, 17), "linux-aarch64": (2, 34)}


def how_to_install(extra: str) -> str:
    if getattr(sys, "frozen", False):
        return f"this build of midic was made without its extra [{extra}]"
    packages = " ".join(f'"{package}"' for package in _for_this_system(EXTRAS[extra]))
    return f"to add midic[{extra}], run: {_installer()} {packages}"


def how_to_add(package: str) -> str:
    return f"to add it, run: {_installer()} {package}"


def how_to_get_a_synthesiser() -> str:
    if sys.platform == "win32":
        fluidsynth = "install FluidSynth for Windows, and put its bin folder on PATH"
    else:
        fluidsynth = "apt install fluidsynth, or brew install fluid-synth"
    if _has_wheel_of_midirenderer():
        return f"{how_to_install('sound')}; or {fluidsynth}"
    return f"midic[sound] has none for this system, so {fluidsynth}"


def _for_this_system(packages: tuple[str, ...]) -> list[str]:
    """One package that cannot be installed would make pip refuse them all."""
    import platform

    if platform.machine() == "ARM64":
        packages = tuple(_SOUNDFILE_FOR_WINDOWS_ON_ARM if p == _SOUNDFILE else p for p in packages)
    return [each for each in packages if each != _MIDIRENDERER or _has_wheel_of_midirenderer()]


def _has_wheel_of_midirenderer() -> bool:
    import platform
    import sysconfig

    system = sysconfig.get_platform()
    if system in _LEAST_GLIBC:
        library, version = platform.libc_ver()
        numbers = tuple(map(int, version.split(".")[:2])) if library == "glibc" else ()
        return numbers >= _LEAST_GLIBC[system]
    return system == "win-amd64" or system.startswith("macosx")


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
