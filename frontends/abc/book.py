"""Cuts a file into its tunes."""

import re
from collections import Counter
from typing import NamedTuple

from midic.context import Context
from midic.intake.encoding import utf8_with_strays, wide_encoding
from midic.intake.source import Source, decode_source

_START = re.compile(r"(?m)^[^\S\n]*+X:(?![|:])[^\S\n]*+(?:0*([0-9]{1,18}))?")
_BLANK_LINE = re.compile(r"\n[^\S\n]*+(?:\n|\Z)")
_HIDDEN = re.compile(r"(?ms)^%%begin.*?^%%end")


class Tune(NamedTuple):
    source: Source
    # The file's, which counts as the top of the tune's own.
    header: Source | None
    number: int
    # Among the tunes with this number, from 1.
    occurrence: int = 1

    @property
    def suffix(self) -> str:
        return f"-{self.number}" + f"-{self.occurrence}" * (self.occurrence > 1)


def tunes_in(data: bytes, name: str, context: Context) -> list[Tune]:
    stated = re.search(rb"(?:I:|%%)[ \t]*abc-charset[ \t]+([\w-]+)", data)
    encoding = stated[1].decode() if stated else None
    if not (encoding or context.options.encoding or wide_encoding(data)):
        data = utf8_with_strays(data)[0].encode()
    text = _with_text_blocks_hidden(decode_source(data, name, context, usual=encoding).text)
    starts = list(_START.finditer(text))
    if not starts:
        return [Tune(Source(name, text), None, 1)]
    first = starts[0].start()
    blank = first - len(text[:first].lstrip())
    header = Source(name, text[: _end_of_block(text, blank, first)])
    tunes, seen, line, counted = [], Counter[int](), 1, 0
    ends = [start.start() for start in starts[1:]] + [len(text)]
    for place, (start, end) in enumerate(zip(starts, ends, strict=True), 1):
        line, counted = line + text.count("\n", counted, start.start()), start.start()
        number = int(start[1] or place)
        seen[number] += 1
        source = Source(name, text[counted : _end_of_block(text, counted, end)], first_line=line)
        tunes.append(Tune(source, header, number, seen[number]))
    return tunes


def _end_of_block(text: str, start: int, end: int) -> int:
    blank = _BLANK_LINE.search(text, start, end)
    return blank.start() if blank else end


def _with_text_blocks_hidden(text: str) -> str:
    """Their lines become comments, so that a blank one ends no tune."""
    end = text.rfind("\n%%end") + len("\n%%end")
    return _HIDDEN.sub(lambda block: block[0].replace("\n", "\n% "), text[:end]) + text[end:]
