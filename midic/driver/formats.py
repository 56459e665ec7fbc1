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

_HEAD_BYTES = 4096


class Format(NamedTuple):
    """All that the rest of midic knows of a format."""

    name: str
    # The first is the one that outputs get.
    extensions: tuple[str, ...]
    # The modules, below `frontends/` and `backends/`, that have its `read` and its `write`.
    frontend: str | None
    backend: str | None
    binary: bool = False
    # Whether its frontend fills in a source map when asked.
    has_origins: bool = False
    # A pattern that is found near the start of its files. Text is first stripped and lowered.
    signature: str | None = None
    # Whether a folder's files of this format count as songs without --from.
    in_folders: bool = False
    # Those of its extensions that other things use too, and that no folder is searched for.
    ambiguous_extensions: tuple[str, ...] = ()
    # The kinds of event that it can say besides notes, by their nouns; None for every kind.
    holds: tuple[str, ...] | None = None
    # Whether a song in it that has no note deserves a warning.
    needs_notes: bool = False

    @property
    def folder_extensions(self) -> tuple[str, ...]:
        return tuple(e for e in self.extensions if e not in self.ambiguous_extensions)

    def recognises(self, data: bytes) -> bool:
        if self.signature is None:
            return False
        head = data[:_HEAD_BYTES]
        if self.binary:
            text = head.decode("latin-1")
        else:
            text = head.decode(wide_encoding(head) or "utf-8-sig", "ignore").lstrip().lower()
        return re.search(self.signature, text) is not None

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


_MADI_HOLDS = ("tempo change", "key signature", "track name")
_MML_HOLDS = (
    *("controller", "program change", "pitch bend", "tempo change", "time signature"),
    *("track name", "copyright notice", "marker", "key signature", "lyric", "text event"),
    *("cue point", "instrument name", "sysex message", "port"),
    *("channel pressure event", "poly pressure event"),
)

MIDI = Format(
    "mid",
    (".mid", ".midi", ".smf", ".kar", ".rmi"),
    frontend="smf",
    backend="smf",
    binary=True,
    signature=r"^(MThd|RIFF)|MThd\0\0\0",
)
FORMATS = (
    MIDI,
    Format("rmi", (".rmi",), frontend=None, backend="rmi", binary=True),
    Format(
        "mml",
        (".mml",),
        frontend="mml",
        backend="mml",
        has_origins=True,
        in_folders=True,
        holds=_MML_HOLDS,
        needs_notes=True,
    ),
    Format(
        "madi",
        (".madi",),
        frontend="madi.text",
        backend="madi.text",
        has_origins=True,
        signature=r"^\$madi",
        holds=_MADI_HOLDS,
        in_folders=True,
    ),
    Format(
        "midilc",
        (".midilc", ".mlc", ".m"),
        frontend="midilc",
        backend=None,
        has_origins=True,
        in_folders=True,
        ambiguous_extensions=(".m",),
        holds=("program change", "tempo change"),
    ),
    Format(
        "json",
        (".json",),
        frontend="madi.json",
        backend="madi.json",
        has_origins=True,
        signature=r'^\{\s*"',
        holds=_MADI_HOLDS,
    ),
    Format(
        "csv",
        (".csv",),
        frontend="csv",
        backend="csv",
        has_origins=True,
        signature=r'(?m)^"?0[\s",;]+0[\s",;]+header',
    ),
    Format("svg", (".svg",), frontend=None, backend="svg"),
    Format("wav", (".wav",), frontend=None, backend="wav", binary=True),
)


def format_names(role: Role) -> list[str]:
    return [format.name for format in FORMATS if format.can(role)]


def format_named(name: str, role: Role) -> Format:
    """The format with this name or extension. Raises ValueError if it cannot play the role."""
    named = (
        format
        for format in FORMATS
        if format.name == name.lower().removeprefix(".") and format.can(role)
    )
    format = next(named, None) or format_of_path("_." + name.removeprefix("."))
    if format is None or not format.can(role):
        known = ", ".join(format_names(role))
        raise ValueError(f"midic cannot {role} the format {quote(name)}; choose from {known}")
    return format


def format_of_path(path: str) -> Format | None:
    extension = os.path.splitext(path)[1].lower()
    return next((format for format in FORMATS if extension in format.extensions), None)


def format_of_content(data: bytes) -> Format | None:
    return next((format for format in FORMATS if format.recognises(data)), None)


def song_extensions() -> tuple[str, ...]:
    """The extensions of the files in a folder that count as songs."""
    return tuple(e for format in FORMATS if format.in_folders for e in format.folder_extensions)


def output_format(name: str | None, path: str | None) -> Format:
    """The format named, else that of the path's extension, else MIDI."""
    return format_named(name or os.path.splitext(path or "")[1] or "mid", "write")
