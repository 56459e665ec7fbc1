"""Finds the encoding of an XML file, and its root."""

import codecs
import re
from contextlib import suppress

from midic.context import Context
from midic.frontends.musicxml.archive import ARCHIVE_MARK
from midic.intake.source import decode_source

ROOTS = ("score-partwise", "score-timewise")
DECLARATION = re.compile(rb"\s*+<\?xml\s[^<>]*+>")
_DECLARED_ENCODING = re.compile(rb"""encoding\s*=\s*["']([\w.-]{1,40})""")
_START_TAG = re.compile(r"(?s)<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)|<(?:[\w.-]++:)?([\w.-]++)")
# Python's own, which are not those of files, and which may take very long.
_NO_CODE_PAGES = ("idna", "punycode")


def as_utf8(data: bytes, name: str, context: Context) -> bytes:
    """Without a byte-order mark. The declaration counts only if the bytes are not UTF-8."""
    if wide := _utf16_of(data):
        try:
            return data.decode(wide).removesuffix("\x1a").encode()
        except UnicodeDecodeError:
            return decode_source(data, name, context).text.encode()
    # Ctrl-Z is how DOS programs end a file.
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    with suppress(UnicodeDecodeError):
        if data.isascii() or data.decode():
            return data
    if context.options.encoding:
        return decode_source(data, name, context).text.encode()
    return _as_declared(data) or data.decode("cp1252", "replace").encode()


def _utf16_of(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    first = data.find(b"<")
    if first >= 0 and 0 in data[max(first - 1, 0) : first + 2]:
        return "utf-16-be" if first % 2 else "utf-16-le"
    return None


def _as_declared(data: bytes) -> bytes | None:
    declaration = DECLARATION.match(data)
    if declaration and (declared := _DECLARED_ENCODING.search(declaration[0])):
        with suppress(UnicodeError, LookupError):
            codec = codecs.lookup(declared[1].decode()).name
            if codec not in _NO_CODE_PAGES and (text := data.decode(codec)).lstrip().startswith(
                "<"
            ):
                return text.encode()
    return None


def is_score(data: bytes) -> bool:
    """By its root alone."""
    if data.startswith(ARCHIVE_MARK):
        return True
    tags = _START_TAG.finditer(data.decode(_utf16_of(data) or "latin-1", "replace"))
    return next((tag[1] for tag in tags if tag[1]), None) in ROOTS
