"""Flat text to tokens. One regular expression cuts it up; each distinct token is decoded once."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import compress, count, islice
from operator import attrgetter

from midic.diagnostics import Invalid, Place, Report
from midic.frontends.mml import scanner
from midic.frontends.mml.command import BROKEN, DIRECTIVE, Command
from midic.frontends.mml.decoder import decode
from midic.frontends.mml.expansion import LOST, Expansion, origin_of, typed_at
from midic.ir.builds import is_compiled
from midic.ir.source_map import Origin

_STRING = r"""'[^'\n]*'?|"[^"\n]*"?"""
# What may follow a length's first term.
_MORE = r"(?:[\^*][%0-9.^*]*+|)"
# What may follow a part's name. A word that cannot be notes is an instrument without its quotes.
_PLAYER = rf"{_STRING}|(?i:drums)\b|(?![A-GR][a-gr]*\b)[A-Z][a-z]{{3,}}(?![\w+\#-])"
TOKEN = re.compile(
    rf"""\s*+(
      [ac-grAC-GR][-+\#%0-9.=^*]*+
    | [<>\[{{;|]
    | &(?:[%0-9][%0-9.^*]*+|)
    | [bB](?: [tT]\s*[0-9]+\s*[,/]\s*[0-9]+ | [-+\#%0-9.=^*]*+ )  # bt90 is b, then t90
    | \][%0-9.^*]*+
    | [lL](?:\s*%?[0-9]+|)\.*{_MORE}
    | @(?i:ramp)\s*[0-9]+(?:\s*,\s*(?:%?[0-9]+\.*|\.+))*{_MORE}
    | @(?i:cresc|dim|rit|accel)\s*(?:![a-z]+|[0-9]+(?:\.[0-9]+|))(?:\s*,\s*[%0-9.^*]++|)
    | (?:[oqvtOQVT]|@[a-zA-Z]*|[nN][sS]|[pP][bB])\s*[-+]?[0-9]+(?:\.[0-9]+|\s*,\s*[-+]?[0-9]+|)
    | \}}(?:\s*%?[0-9]+|)\.*{_MORE}
    | (?:[()]|/:)(?:\s*[0-9]+|)
    | :/
    | \#[a-zA-Z]+(?:
          (?<=\#[pP][aA][rR][tT])[^\S\n]*(?:{_STRING})(?:[^\S\n]*(?:{_PLAYER})|)
        | (?<=\#[sS][wW][iI][nN][gG])[^\S\n]*[0-9]+(?:%|[^\S\n]*,[^\S\n]*[0-9]+(?![\w.]))
        | [^\S\n]*(?:{_STRING}|(?:[0-9]+|(?i:reverse))(?![\w.]))
        | (?<=[tT][eE][xX][tT])[^\S\n]+[a-zA-Z]+[^\S\n]*(?:{_STRING})
        | .*
      )
    | @(?i:sy|pc)\s*(?:{_STRING})
    | (?:{_STRING})[%0-9.^*]*+
    | [nN][0-9]+(?:,[%0-9.^*]++|[%0-9.^*]*+)
    | ![a-zA-Z]+
    # The rest are mistakes, taken whole so that each is one error.
    | \#(?:[^\S\n].*|[\#!].*)
    | [@h-kmnsuwyzH-KMNSUWYZ][a-zA-Z]*[@0-9]*
    | [\^*%.0-9][.0-9]*
    | [^\s -~{LOST}]+
    | \S
    )""",
    re.VERBOSE,
)


# The scanner is the faster only once it is compiled.
_cut = partial(scanner.scan, pattern=TOKEN) if is_compiled(scanner) else TOKEN.findall
# Songs share their short tokens, and a small song spends much of its time on decoding them.
_SHORT, _decode_short = 8, lru_cache(maxsize=4096)(decode)


class Tokens:
    """The tokens of a song, which later stages refer to by index."""

    def __init__(self, expansion: Expansion, report: Report) -> None:
        self._expansion = expansion
        self._report = report
        self._ends: list[int] = []
        text = expansion.output.rstrip()
        self._matches = TOKEN.finditer(text)
        self.texts: list[str] = _cut(text)
        kinds = _Kinds()
        self.commands = kinds.commands
        self.kinds = "".join(map(kinds.__getitem__, self.texts))
        self.actions = set(map(attrgetter("action"), self.commands.values()))
        # Without mistakes, each line that starts with `#` starts with a directive.
        self._all_directives_start_lines = not kinds.mistakes and (
            self.kinds.count(DIRECTIVE) == text.startswith("#") + text.count("\n#")
        )
        self._report_all(kinds.mistakes)

    def __getitem__(self, index: int) -> Command:
        return self.commands[self.texts[index]]

    def error(self, index: int, message: str, help: str | None = None) -> None:
        self._report.error(message, self.place(index), help)

    def place(self, index: int) -> Place:
        return self.origin(index).place()

    def origin(self, index: int) -> Origin:
        start, end = self._span(index)
        trail, offset = self._expansion.trace(start)
        return origin_of(trail, offset, offset + end - start)

    def starts_line(self, index: int) -> bool:
        """Whether only blanks precede a token, either once expanded or as it was typed."""
        if self._all_directives_start_lines and self.kinds[index] == DIRECTIVE:
            return True
        start, _ = self._span(index)
        if _only_blanks_before(self._expansion.output, start):
            return True
        source, offset = typed_at(*self._expansion.trace(start))
        return _only_blanks_before(source.text, offset)

    def keep_text(self, index: int) -> None:
        """Call this for a directive whose string reaches the song."""
        string = re.sub("^[^'\"]*", "", self.texts[index])
        if not string.isascii():
            _, end = self._span(index)
            source, last = typed_at(*self._expansion.trace(end - 1))
            source.keep_text(max(last - len(string), 0), last, self._report)

    def _span(self, index: int) -> tuple[int, int]:
        if index >= len(self._ends):
            self._ends += map(re.Match.end, islice(self._matches, index + 1 - len(self._ends)))
        return self._ends[index] - len(self.texts[index]), self._ends[index]

    def _report_all(self, mistakes: dict[str, Invalid]) -> None:
        for index in self._indices_of(set(mistakes)):
            if not self._lacks_lost_text(index):
                from midic.frontends.mml.mistakes import in_context

                before = self.texts[index - 1] if index else ""
                text = "".join(self.texts[index : index + 3])
                mistake = in_context(mistakes[self.texts[index]], before, text)
                self.error(index, mistake.message, mistake.help)
        warnings = {text: c.warning for text, c in self.commands.items() if c.warning}
        for index in self._indices_of(set(warnings)):
            message, code = warnings[self.texts[index]]
            self._report.warn(message, partial(self.place, index), kind=code, code=code)

    def _lacks_lost_text(self, index: int) -> bool:
        """Whether a token is only the half of a command whose other half a faulty macro held."""
        text = self.texts[index]
        if text.lstrip("@").isalpha():
            return self.texts[index + 1 : index + 2] == [LOST]
        return text[0] in "0123456789%.+-" and self.texts[index - 1] == LOST

    def _indices_of(self, texts: set[str]) -> Iterator[int]:
        return compress(count(), map(texts.__contains__, self.texts if texts else ()))


class _Kinds(dict[str, str]):
    """Each token's kind. A token is decoded when it is first looked up."""

    def __init__(self) -> None:
        self.commands: dict[str, Command] = {}
        self.mistakes: dict[str, Invalid] = {}

    def __missing__(self, text: str) -> str:
        try:
            self.commands[text] = (decode if len(text) > _SHORT else _decode_short)(text)
        except Invalid as mistake:
            self.mistakes[text] = mistake.with_traceback(None)
            self.commands[text] = _stand_in(text)
        kind = self[text] = self.commands[text].kind
        return kind


def _stand_in(text: str) -> Command:
    """What takes the place of a broken token, so that one mistake does not cause others."""
    if text[0] in "]}" or text.startswith("/:"):
        return decode(text[:2] if text[0] == "/" else text[0])
    return Command(BROKEN)


def _only_blanks_before(text: str, offset: int) -> bool:
    while offset and text[offset - 1] != "\n" and text[offset - 1].isspace():
        offset -= 1
    return offset == 0 or text[offset - 1] == "\n"
