"""The Macchiato filters that come with midic. In a zipapp, their paths lead into the archive."""

import os
from importlib import resources

from midic.intake.paths import tidied

_FOLDER = resources.files("midic.passes") / "filters"
_PATH = os.path.join(tidied(os.path.dirname(__file__)), "filters", "")


def shipped_names() -> list[str]:
    names = (file.name for file in _FOLDER.iterdir())
    return sorted(name.removesuffix(".mac") for name in names if name.endswith(".mac"))


def shipped_filter(name: str) -> str | None:
    """The path of the filter of this name, with or without `.mac`."""
    name = name.removesuffix(".mac")
    return f"{_PATH}{name}.mac" if name in shipped_names() else None


def shipped_text(path: str) -> bytes | None:
    """What a shipped filter, or a file that one imports, holds. None for any other path."""
    steps = path.removeprefix(_PATH).replace(os.sep, "/")
    if not path.startswith(_PATH) or ".." in steps:
        return None
    file = _FOLDER.joinpath(steps)
    return file.read_bytes() if file.is_file() else None
