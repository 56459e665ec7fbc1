"""Reads a book whose tunes may come from several places, each in its own encoding."""

import re

from midic.context import Context
from midic.intake.encoding import guess_encoding, utf8_with_strays, wide_encoding
from midic.intake.source import Source, decode_source

_WESTERN = "cp1252"


def decoded(data: bytes, name: str, context: Context) -> Source:
    stated = re.search(rb"(?:I:|%%)[ \t]*abc-charset[ \t]+([\w-]+)", data)
    if stated or context.options.encoding or wide_encoding(data) or _decodes(data, "utf-8"):
        return decode_source(data, name, context, usual=stated and stated[1].decode())
    lines = data.splitlines(keepends=True)
    foreign = [line for line in lines if not line.isascii()]
    legacy = [line for line in foreign if not _decodes(line, "utf-8")]
    guess = _code_page_of(legacy)
    if guess == _WESTERN:
        return decode_source(utf8_with_strays(data)[0].encode(), name, context)
    # A short line in another code page may read as UTF-8 by chance, but few do.
    has_utf8 = 3 * len(legacy) <= 2 * len(foreign) and len(foreign) - len(legacy) > 1
    text = "".join(
        line.decode("utf-8" if has_utf8 and _decodes(line, "utf-8") else guess, "replace")
        for line in lines
    )
    return Source(name, decode_source(text.encode(), name, context).text, guess)


def _code_page_of(lines: list[bytes]) -> str:
    """A few bytes that Windows-1252 lacks do not make a Western book another."""
    western = [line for line in lines if _decodes(line, _WESTERN)]
    is_marred = 2 * len(western) >= len(lines) > len(western)
    if is_marred and guess_encoding(b"".join(western)) == _WESTERN:
        return _WESTERN
    return guess_encoding(b"".join(lines))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
