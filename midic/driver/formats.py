"""The table of formats. A reader or writer is imported only when it is first used."""

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import Literal, NamedTuple, cast

from midic.context import Context
from midic.diagnostics.wording import quote
from midic.intake.encoding import wide_encoding
from midic.ir.song import Song

Reader = Callable[[bytes, str, Context], Song]
Writer = Callable[[Song, Context], bytes]
Role = Literal["read", "write"]


class Format(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    frontend: str | None
    backend: str | None
    binary: bool = False
    # Whether its frontend fills in `Context.origins` when asked.
    has_origins: bool = False

    def can(self, role: Role) -> bool:
        return bool(self.frontend if role == "read" else self.backend)

    def reader(self) -> Reader:
        return cast(Reader, import_module(f"midic.frontends.{self.frontend}").read)

    def scanner(self) -> Callable[[bytes, str, Context], None] | None:
        """A quick way to fill in `Context.dependencies`, if the format can draw in other files."""
        return (
            getattr(import_module(f"midic.frontends.{self.frontend}"), "scan", None)
            if self.frontend
            else None
        )

    def writer(self) -> Writer:
        return cast(Writer, import_module(f"midic.backends.{self.backend}").write)


MIDI = Format("mid", (".mid", ".midi", ".smf", ".kar", ".rmi"), "smf", "smf", binary=True)
FORMATS = (
    MIDI,
    Format("mml", (".mml",), "mml", "mml", has_origins=True),
    Format("madi", (".madi",), "madi.text", "madi.text", has_origins=True),
    Format("midilc", (".midilc", ".mlc", ".m"), "midilc", None),
    Format("json", (".json",), "madi.json", "madi.json", has_origins=True),
    Format("csv", (".csv",), "csv", "csv"),
    Format("svg", (".svg",), None, "svg"),
    Format("wav", (".wav",), None, "wav", binary=True),
)


def format_names(role: Role) -> list[str]:
    return [format.name for format in FORMATS if format.can(role)]


def format_named(name: str, role: Role) -> Format:
    """The format with this name or extension. Raises ValueError if it cannot play the role."""
    format = format_of_path("_." + name.removeprefix("."))
    if format is None or not format.can(role):
        known = ", ".join(format_names(role))
        raise ValueError(f"midic cannot {role} the format {quote(name)}; choose from {known}")
    return format


def format_of_path(path: str) -> Format | None:
    extension = os.path.splitext(path)[1].lower()
    return next((format for format in FORMATS if extension in format.extensions), None)


def format_of_content(data: bytes) -> Format | None:
    if data.startswith((b"MThd", b"RIFF")):
        return MIDI
    start = data[:4096].decode(wide_encoding(data) or "utf-8-sig", "ignore").lstrip().lower()
    signs = {
        "madi": start.startswith("$madi"),
        "json": re.match(r'\{\s*"', start),
        "csv": re.search(r'(?m)^"?0[\s",;]+0[\s",;]+header', start),
        "mid": b"MThd\0\0\0" in data[:4096],
    }
    return next((format_named(name, "read") for name, seen in signs.items() if seen), None)


def output_format(name: str | None, path: str | None) -> Format:
    """The format named, else that of the path's extension, else MIDI."""
    return format_named(name or os.path.splitext(path or "")[1] or "mid", "write")
