"""The open files, and the way between our offsets and the protocol's positions."""

import os
from contextlib import suppress
from urllib.parse import urlsplit
from zlib import crc32

from lsprotocol import types
from pygls import uris

from midic.analysis.compiling import Texts
from midic.context import Context, Options
from midic.diagnostics import CompileError, Invalid
from midic.intake.files import read_dependency
from midic.intake.source import Source

# A codec for each way of counting columns, and the bytes of one unit in it.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def real_path_of(file_uri: str) -> str:
    return os.path.realpath(uris.to_fs_path(file_uri) or file_uri)


class Document:
    def __init__(
        self, uri: str, path: str, text: str, encoding: str, version: int | None = None
    ) -> None:
        self.uri, self.path, self.version = uri, path, version
        # A blank for the byte order mark keeps the first line's columns as the editor has them.
        self.source = Source(path, " " + text[1:] if text.startswith("\ufeff") else text)
        self.text = self.source.text
        self._codec, self._unit = _UNITS[encoding]

    def units(self, text: str) -> int:
        return len(text.encode(self._codec, "replace")) // self._unit

    def offset(self, position: types.Position) -> int:
        start = self.source.offset(position.line + 1, 1)
        line = self.text[start : self.source.offset(position.line + 1, position.character + 1)]
        before = line.encode(self._codec, "replace")[: position.character * self._unit]
        return start + len(before.decode(self._codec, "ignore"))

    def position(self, offset: int) -> types.Position:
        line, start = self.source.line_of(offset)
        return types.Position(line - 1, self.units(self.text[start:offset]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))


class Documents:
    def __init__(self) -> None:
        self.encoding = "utf-16"
        self.by_uri: dict[str, Document] = {}
        self._working_folder = os.getcwd()

    def open(self, uri: str, text: str, language: str = "", version: int | None = None) -> Document:
        path = self.by_uri[uri].path if uri in self.by_uri else self._path_for(uri, language)
        document = self.by_uri[uri] = Document(uri, path, text, self.encoding, version)
        return document

    def _path_for(self, uri: str, language: str) -> str:
        if uri.startswith("file:"):
            return real_path_of(uri)
        named = urlsplit(uri).path
        folder, name = os.path.split(real_path_of("file://" + named) if named[:1] == "/" else "")
        if os.path.isdir(folder) and os.path.splitext(name)[1]:
            # Such as a file's past in git. It stands beside that file, and so finds its includes.
            return os.path.join(folder, f"{crc32(uri.encode(errors='replace')):08x}-{name}")
        # A document that has no file yet gets a path with its language as the extension.
        extension = "mac" if language == "macchiato" else language
        name = f"{uri.rpartition(':')[2].replace('/', '-')}.{extension}"
        return os.path.realpath(os.path.join(self._working_folder, name))

    def texts(self) -> Texts:
        return {document.path: document.text for document in self.by_uri.values()}

    def at(self, path: str) -> Document:
        """The open document with this path, or else the file as it is on disk."""
        path, text = os.path.realpath(path), ""
        for document in self.by_uri.values():
            if document.path == path:
                return document
        with suppress(Invalid, CompileError):
            text = read_dependency(path, Context(Options())).text if os.path.isfile(path) else ""
        return Document(uris.from_fs_path(path) or path, path, text, self.encoding)
