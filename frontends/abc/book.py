"""Cuts a file into its tunes."""

import re
from collections import Counter
from typing import NamedTuple

from midic.context import Context
from midic.frontends.abc.escapes import unescaped
from midic.intake.encoding import utf8_with_strays, wide_encoding
from midic.intake.source import Source, decode_source

_START = re.compile(r"(?m)^[^\S\n]*+X:(?![|:])[^\S\n]*+(?:0*([0-9]{1,18}))?")
_TITLE = re.compile(r"(?m)^T:((?:\\%|[^%\n])*)")
_BLANK_LINE = re.compile(r"\n[^\S\n]*+(?:\n|\Z)")
_HIDDEN = re.compile(r"(?ms)^%%begin.*?^%%end")


class Tune(NamedTuple):
    source: Source
    # The file's header, which counts as the top of the tune's own.
    header: Source | None
    number: int
    # Which of the tunes with this number it is, counting from 1.
    occurrence: int = 1

    @property
    def suffix(self) -> str:
        return f"-{self.number}" + f"-{self.occurrence}" * (self.occurrence > 1)

    @property
    def title(self) -> str:
        found = _TITLE.search(self.source.text)
        return unescaped(found[1].strip()) if found else ""


def tunes_in(data: bytes, name: str, context: Context) -> list[Tune]:
    text = _with_text_blocks_hidden(_decoded(data, name, context))
    x_lines = list(_START.finditer(text))
    if not x_lines:
        return [Tune(Source(name, text), None, 1)]
    starts = [x_line.start() for x_line in x_lines]
    header = Source(name, _first_block(text[: starts[0]]))
    tunes: list[Tune] = []
    seen = Counter[int]()
    line, previous_start = 1, 0
    for x_line, start, end in zip(x_lines, starts, [*starts[1:], len(text)], strict=True):
        line += text.count("\n", previous_start, start)
        previous_start = start
        number = int(x_line[1] or len(tunes) + 1)
        seen[number] += 1
        source = Source(name, _first_block(text[start:end]), first_line=line)
        tunes.append(Tune(source, header, number, seen[number]))
    return tunes


def _decoded(data: bytes, name: str, context: Context) -> str:
    stated = re.search(rb"(?:I:|%%)[ \t]*abc-charset[ \t]+([\w-]+)", data)
    encoding = stated[1].decode() if stated else None
    if not (encoding or context.options.encoding or wide_encoding(data)):
        # Only the stray bytes are read as Windows-1252, so that one spoils no other tune.
        data = utf8_with_strays(data)[0].encode()
    return decode_source(data, name, context, usual=encoding).text


def _first_block(text: str) -> str:
    """Up to the first blank line that follows some text."""
    blank = _BLANK_LINE.search(text, len(text) - len(text.lstrip()))
    return text[: blank.start()] if blank else text


def _with_text_blocks_hidden(text: str) -> str:
    """Their lines become comments, so that a blank one ends no tune."""
    # Past the last `%%end`, each `%%begin` would be searched to the end of the text in vain.
    end = text.rfind("\n%%end") + len("\n%%end")
    return _HIDDEN.sub(lambda block: block[0].replace("\n", "\n% "), text[:end]) + text[end:]
