"""The one intake for text: decodes a file as people save it, and finds places in it."""

import codecs
import re
from bisect import bisect_left
from contextlib import suppress
from functools import cached_property
from itertools import accumulate

from midic.context import Context
from midic.diagnostics import Invalid, Place, Report
from midic.diagnostics.limits import ESTIMATE_ALLOWANCE, MAX_DIGITS, too_many_events
from midic.diagnostics.wording import quote
from midic.intake.encoding import guess_encoding, guess_warning, mostly_utf8, wide_encoding

_EXCERPT_WIDTH = 60
# Lines are counted in blocks of this many characters. A list of them all could fill the memory.
_BLOCK = 256


class Source:
    """Decoded text whose lines end in LF.

    `guess` is its encoding, if that was guessed, and `doubtful` matches the characters for which
    that matters. If the text is only a part of its file, it starts on `first_line`.
    """

    # Whether people write and read such text, so that a player may show it.
    is_for_people = True

    def __init__(
        self,
        name: str,
        text: str,
        guess: str | None = None,
        doubtful: str = r"[^\0-\x7f]",
        first_line: int = 1,
    ) -> None:
        self.name = name
        self.text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
        self.guess = guess
        self.first_line = first_line
        self._doubtful = doubtful

    def place(self, start: int, end: int | None = None) -> Place:
        """The place of the characters from `start` up to `end`, or of the one at `start`."""
        text = self.text
        line, first = self.line_of(start)
        last = self._start_of(line + 1) - 1
        end = min(max(end or 0, start + 1), last, start + _EXCERPT_WIDTH)
        left, right = max(first, start - _EXCERPT_WIDTH), min(last, end + _EXCERPT_WIDTH)
        before = ("..." if left > first else "") + text[left:start]
        after = text[end:right] + ("..." if right < last else "")
        return Place(self.name, line, start - first + 1, (before, text[start:end], after))

    def offset(self, line: int, column: int) -> int:
        """Both count from 1. One that is past the end of its line, or of the text, stops there."""
        line = max(line, self.first_line)
        start = min(self._start_of(line), len(self.text))
        return min(start + column - 1, self._start_of(line + 1) - 1)

    def line_of(self, offset: int) -> tuple[int, int]:
        """Its number, and the offset at which it starts."""
        block = min(offset, len(self.text)) // _BLOCK
        line = self._block_lines[block] + self.text.count("\n", block * _BLOCK, offset)
        return line, self._start_of(line)

    def keep_text(self, start: int, end: int, report: Report) -> None:
        """Call this for text that reaches the song: only there does a guessed encoding matter."""
        if self.guess and (found := re.compile(self._doubtful).search(self.text, start, end)):
            message, help = guess_warning(self.guess)
            report.warn(message, lambda: self.place(*found.span()), help, code="guessed-encoding")

    def _start_of(self, line: int) -> int:
        """A line that the text lacks starts as if one more line end followed the text."""
        lines = self._block_lines
        if line <= lines[0]:
            return 0
        if line > lines[-1]:
            return len(self.text) + 1
        block = bisect_left(lines, line) - 1
        text = self.text[block * _BLOCK : (block + 1) * _BLOCK]
        return block * _BLOCK + len(text) - len(text.split("\n", line - lines[block])[-1])

    @cached_property
    def _block_lines(self) -> list[int]:
        """The number of the line on which each block starts, and then that of the last line."""
        text = self.text
        counts = (text.count("\n", at, at + _BLOCK) for at in range(0, len(text), _BLOCK))
        return list(accumulate(counts, initial=self.first_line))


def decode_source(
    data: bytes, name: str, context: Context, keep_bytes: bool = False, usual: str | None = None
) -> Source:
    """Try what the file marks itself as, UTF-8, `--encoding`, the `usual` one, and then a guess.

    With `keep_bytes`, what is not UTF-8 becomes surrogate escapes instead.
    """
    encoding = wide_encoding(data)
    guess = None
    if encoding is None:
        # Ctrl-Z is how DOS programs end a file.
        data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
        try:
            return Source(name, data.decode(errors="surrogateescape" if keep_bytes else "strict"))
        except UnicodeDecodeError:
            encoding = context.options.encoding
        if encoding is None and usual:
            with suppress(UnicodeError, LookupError):
                # A file may name a codec that gives lone surrogates, which nothing can write.
                return Source(name, data.decode(usual).encode().decode())
        if encoding is None and (mixed := mostly_utf8(data)):
            return Source(name, mixed[0], "cp1252", f"[{mixed[1]}]")
        if encoding is None:
            encoding = guess = guess_encoding(data)
    try:
        return Source(name, data.decode(encoding), guess)
    except UnicodeDecodeError as error:
        readable = Source(name, data[: error.start].decode(encoding, "replace"))
        context.report.fail(
            f"byte 0x{data[error.start]:02X} is not valid in {encoding}",
            readable.place(len(readable.text)),
            "save the file as UTF-8, or name its encoding with --encoding",
        )


def refuse_early(estimated_events: int, context: Context) -> None:
    """Spare the wait when a rough count shows that the song is well past the limit."""
    limit = context.options.max_events
    if estimated_events > limit + ESTIMATE_ALLOWANCE:
        context.report.fail(too_many_events(limit))


def parse_int(digits: str) -> int:
    """A decimal number that a lexer has matched, refused if it is absurdly long."""
    if len(digits) > MAX_DIGITS:
        sign = "-" if digits[0] == "-" else ""
        significant = digits.lstrip("+-0")
        if len(significant) > MAX_DIGITS:
            raise Invalid(f"the number {quote(digits)} has more than {MAX_DIGITS} digits")
        digits = f"{sign}0{significant}"
    return int(digits)


def in_range(what: str, value: int, low: int, high: int) -> int:
    if not low <= value <= high:
        raise Invalid(f"{what} {value} is out of range ({low} to {high})")
    return value
