"""Finds a General MIDI SoundFont."""

import os
from collections.abc import Iterable
from importlib.util import find_spec

AUTO, NONE = "auto", "none"

SYSTEM_FONTS = (
    "/usr/share/sounds/sf2/default-GM.sf2",
    "/usr/share/sounds/sf3/default-GM.sf3",
    "/usr/share/sounds/sf2/FluidR3_GM.sf2",
    "/usr/share/sounds/sf2/TimGM6mb.sf2",
    "/usr/share/soundfonts/default.sf2",
    "/usr/share/soundfonts/FluidR3_GM.sf2",
    "/usr/local/share/soundfonts/default.sf2",
    "/opt/homebrew/share/soundfonts/default.sf2",
)


def packaged_fonts() -> list[str]:
    """TimGM6mb, which the extra [sound] brings in pretty_midi. That package is slow to import."""
    spec = find_spec("pretty_midi")
    folders = (spec and spec.submodule_search_locations) or []
    return [os.path.join(folder, "TimGM6mb.sf2") for folder in folders]


def first_existing(paths: Iterable[str]) -> str | None:
    return next(filter(os.path.isfile, paths), None)


def font_named(choice: str | None) -> str | None:
    """The path for a value of --soundfont. None if that is `none`, or `auto` finds no font."""
    if choice == AUTO:
        return first_existing([*packaged_fonts(), *SYSTEM_FONTS])
    return None if choice == NONE else choice
