"""The Macchiato filters that come with midic."""

import os

_FOLDER = os.path.join(os.path.dirname(__file__), "filters")


def shipped_names() -> list[str]:
    return sorted(
        name.removesuffix(".mac") for name in os.listdir(_FOLDER) if name.endswith(".mac")
    )


def shipped_filter(name: str) -> str | None:
    """The path of the filter of this name, with or without `.mac`."""
    name = name.removesuffix(".mac")
    return os.path.join(_FOLDER, f"{name}.mac") if name in shipped_names() else None
