"""The table of formats. A reader or writer is imported only when it is first used."""

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from midic.context import Context
from midic.diagnostics.wording import quote
from midic.intake.encoding import wide_encoding
from midic.ir.song import Song

if TYPE_CHECKING:
    from midic.intake.book import Piece
    from midic.intake.outline import Outline

Reader = Callable[[bytes, str, Context], Song]
Writer = Callable[[Song, Context], bytes]
Role = Literal["read", "write"]

_HEAD_BYTES = 4096
_LINE = r"(?m)^[^\S\n]*+"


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
    # Files of the MML family are often misnamed, so there a signature outranks the extension.
    is_mml: bool = False
    # A pattern for any line of a file, when neither its extension nor a signature tells.
    telling_line: str | None = None
    # Whether a file may hold several songs, which its frontend's `pieces` gives.
    is_book: bool = False
    # Whether it shows the source, and plays a recording if there is a SoundFont.
    is_player: bool = False

    @property
    def folder_extensions(self) -> tuple[str, ...]:
        own = tuple(e for e in self.extensions if e not in self.ambiguous_extensions)
        return own or (".mml",) * self.is_mml

    def recognises(self, data: bytes) -> bool:
        if self.signature is None:
            return False
        head = data[:_HEAD_BYTES]
        text = head.decode("latin-1") if self.binary else _plain(head).lstrip()
        return re.search(self.signature, text) is not None

    def can(self, role: Role) -> bool:
        return bool(self.frontend if role == "read" else self.backend)

    def reader(self) -> Reader:
        return cast(Reader, import_module(f"midic.frontends.{self.frontend}").read)

    def pieces(self, data: bytes, name: str, context: Context) -> "list[Piece]":
        pieces = import_module(f"midic.frontends.{self.frontend}").pieces
        return cast("list[Piece]", pieces(data, name, context))

    def outline(self, text: str) -> "Outline":
        """Every frontend of text has a module `outline`, in its package."""
        package = str(self.frontend).partition(".")[0]
        return cast("Outline", import_module(f"midic.frontends.{package}.outline").outline(text))

    def scanner(self) -> Callable[[bytes, str, Context], None] | None:
        """A quick way to fill in `Context.dependencies`, if the format can draw in other files."""
        return (
            getattr(import_module(f"midic.frontends.{self.frontend}"), "scan", None)
            if self.frontend
            else None
        )

    def writer(self) -> Writer:
        return cast(Writer, import_module(f"midic.backends.{self.backend}").write)


def _plain(data: bytes) -> str:
    return (
        data.decode(wide_encoding(data) or "utf-8", "ignore")
        .lstrip("\ufeff")
        .lower()
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )


def _dialect(name: str, extensions: tuple[str, ...], frontend: str, **more: Any) -> Format:
    holds = ("tempo change", "time signature", "track name", "program change", "controller")
    format = Format(name, extensions, frontend, None, has_origins=True, is_mml=True, holds=holds)
    return format._replace(in_folders=bool(extensions), **more)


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
        is_mml=True,
    ),
    _dialect(
        "mabi",
        (".mabi",),
        "game_mml.mabi",
        backend="mabi",
        signature="^mml@",
        telling_line="mml@",
        holds=("tempo change",),
    ),
    _dialect("mmi", (".mmi",), "game_mml.mmi", signature=r"^\[mml-score\]"),
    _dialect("mms", (".mms",), "game_mml.mms", signature=r"^\[mms-file\]"),
    _dialect("3mle", (), "game_mml.three_ml", signature=r"^\[(settings|channel[0-9]+)\]"),
    _dialect("ms2mml", (".ms2mml",), "game_mml.ms2mml", signature=r"^(<\?xml[^>]*>\s*)?<ms2"),
    _dialect("archeage", (), "game_mml.archeage", holds=("tempo change",)),
    _dialect(
        "play",
        (".play", ".bas"),
        "play",
        ambiguous_extensions=(".bas",),
        telling_line=r'[0-9]*+[^\S\n]*+play[^\S\n]*+"',
        holds=("tempo change",),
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
    Format(
        "abc",
        (".abc",),
        frontend="abc",
        backend=None,
        has_origins=True,
        signature="^%abc",
        telling_line=r"x:.*(?:\n.+){0,60}?\nk:",
        in_folders=True,
        holds=(
            *("tempo change", "time signature", "key signature", "track name", "lyric"),
            *("copyright notice", "program change", "controller"),
        ),
        needs_notes=True,
        is_book=True,
    ),
    Format("svg", (".svg",), frontend=None, backend="svg"),
    Format("html", (".html", ".htm"), frontend=None, backend="html", is_player=True),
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
    if format := next((format for format in FORMATS if format.recognises(data)), None):
        return format
    text = _plain(data)
    told = (f for f in FORMATS if f.telling_line and re.search(_LINE + f.telling_line, text))
    return next(told, None)


def format_of_file(path: str, data: bytes) -> Format | None:
    """The format in which to read a file."""
    named = format_of_path(path)
    if named is None or not named.can("read"):
        return format_of_content(data)
    # This first look spares most runs the compiling of each dialect's pattern.
    may_be_misnamed = named.is_mml and _plain(data[:_HEAD_BYTES]).lstrip()[:1] in ("m", "[", "<")
    dialects = (format for format in FORMATS if may_be_misnamed and format.is_mml)
    return next((format for format in dialects if format.recognises(data)), named)


def song_extensions() -> tuple[str, ...]:
    """The extensions of the files in a folder that count as songs."""
    return tuple(e for format in FORMATS if format.in_folders for e in format.folder_extensions)


def output_format(name: str | None, path: str | None) -> Format:
    """The format named, else that of the path's extension, else MIDI."""
    return format_named(name or os.path.splitext(path or "")[1] or "mid", "write")
