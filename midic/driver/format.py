"""What a row of the table of formats says."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from midic.context import Context
from midic.driver.loading import load
from midic.driver.option import Option
from midic.intake.encoding import wide_encoding
from midic.ir.song import Song

if TYPE_CHECKING:
    from midic.intake.book import Piece
    from midic.intake.outline import Outline

Reader = Callable[[bytes, str, Context], Song]
Writer = Callable[[Song, Context], bytes]
Role = Literal["read", "write"]

HEAD_BYTES = 4096
_TABLE = "midic.driver.format_table:FORMATS"


class Functions(NamedTuple):
    """Each is named in full, as `module:function`."""

    read: str | None = None
    write: str | None = None
    # A quick way to fill in `Context.dependencies`, for a format that can draw in other files.
    scan: str | None = None
    # Gives the songs of a file that may hold several.
    pieces: str | None = None
    # What an editor is told of a text.
    outline: str | None = None
    # Says whether a file's data is in this format, for a dialect or for `shared_extensions`.
    owns: str | None = None
    # Says what a file in no known format seems to be, if it can tell.
    guess_stranger: str | None = None


class Format(NamedTuple):
    """All that the rest of midic knows of a format."""

    name: str
    # The first is the one that outputs get.
    extensions: tuple[str, ...]
    # The modules of its `read` and its `write`, without `midic.frontends` or `midic.backends`.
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
    # Whether a file may hold several songs.
    is_book: bool = False
    # Whether it shows the source, and so wants a source map.
    is_player: bool = False
    # Whether a header alone is a song in it, though a track is there to hold notes.
    needs_notes_in_tracks: bool = False
    functions: Functions | None = None
    read_options: tuple[Option, ...] = ()
    write_options: tuple[Option, ...] = ()
    # If its `write_options` are a mistake with any other output: what they are for, in words.
    options_are_for: str | None = None
    # The package that it comes from, unless it is midic's own.
    package: str | None = None
    # Those of its extensions that mean it only if the content tells of no other format.
    shared_extensions: tuple[str, ...] = ()
    # Whether a folder's files of this format count as songs if they have a golden file.
    in_folders_if_tested: bool = False
    # The format whose files are in this one instead, if it owns them.
    dialect_of: str | None = None

    @property
    def folder_extensions(self) -> tuple[str, ...]:
        own = tuple(e for e in self.extensions if e not in self.ambiguous_extensions)
        return (".mml",) if self.is_mml and not own else own

    def recognises(self, data: bytes) -> bool:
        if self.signature is None:
            return False
        head = data[:HEAD_BYTES]
        text = head.decode("latin-1") if self.binary else plain_text(head).lstrip()
        return re.search(self.signature, text) is not None

    def owns(self, data: bytes) -> bool:
        return bool(self._load(self._functions.owns)(data))

    def guess_stranger(self, data: bytes) -> str | None:
        function = self.functions and self.functions.guess_stranger
        return cast("str | None", function and self._load(function)(data))

    def can(self, role: Role) -> bool:
        return bool(self.frontend if role == "read" else self.backend)

    def expects_notes(self, song: Song) -> bool:
        return self.needs_notes or (self.needs_notes_in_tracks and len(song.tracks) > 1)

    def reader(self) -> Reader:
        return cast(Reader, self._load(self._functions.read))

    def writer(self) -> Writer:
        return cast(Writer, self._load(self._functions.write))

    def scanner(self) -> Callable[[bytes, str, Context], None] | None:
        return self._load(self._functions.scan) if self._functions.scan else None

    def pieces(self, data: bytes, name: str, context: Context) -> "list[Piece]":
        return cast("list[Piece]", self._load(self._functions.pieces)(data, name, context))

    def outline(self, text: str) -> "Outline":
        from midic.intake.outline import Outline

        function = self._functions.outline
        return cast(Outline, self._load(function)(text)) if function else Outline()

    def __reduce__(self) -> tuple[Any, ...]:
        """A row goes to a worker process by its number, since its options' parsers cannot."""
        rows = load(_TABLE)
        return (_row_at, (rows.index(self),)) if self in rows else (Format, tuple(self))

    @property
    def _functions(self) -> Functions:
        return self.functions or load("midic.compat.formats:functions_by_convention")(self)

    def _load(self, function: str | None) -> Any:
        if function is None:
            raise ValueError(f"the format {self.name} has no such function")
        if self.package:
            from midic.driver.guest_calls import guarded

            return guarded(function, f"the format {self.name} of the package {self.package}")
        return load(function)


def _row_at(number: int) -> Format:
    return cast(Format, load(_TABLE)[number])


def plain_text(data: bytes) -> str:
    """As signatures are written for it: in lower case, and with LF line ends."""
    return (
        data.decode(wide_encoding(data) or "utf-8", "ignore")
        .lstrip("\ufeff")
        .lower()
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
