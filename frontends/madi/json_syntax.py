"""JSON by the standard library, plus what that does not give: a place for every problem."""

import json
import re
from typing import Any

from midic.diagnostics import Place, Report
from midic.diagnostics.limits import MAX_DIGITS, MAX_NESTING, too_deep
from midic.diagnostics.wording import look_alike_help
from midic.intake.source import Source
from midic.ir.source_map import Site

# The keys, in lower case, and indices that lead to a value.
Path = tuple[str | int, ...]

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_SEPARATORS = re.compile(r"[\s,:]*")
# Objects stay tuples of pairs, so that a repeated key is seen.
_DECODER = json.JSONDecoder(object_pairs_hook=tuple)


def parse(source: Source, report: Report) -> Any:
    text = _screened(source, report)
    try:
        document = _DECODER.decode(text)
        if "\\u" in text:
            # The decoder lets half a surrogate pair through, but encoding it fails.
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        problem = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        report.fail(f"not valid JSON: {problem}", source.place(error.pos), _help(text, error.pos))
    except UnicodeEncodeError:
        place = source.place(max(text.lower().find("\\ud"), 0))
        report.fail("a string holds half of a surrogate pair", place)
    return document


def _help(text: str, at: int) -> str | None:
    if padded := re.compile(r"(?<![\d.])0+([0-9]+)").match(text, max(at - 1, 0)):
        return f"JSON allows no leading zero; write {padded[1]:.20}"
    decimal_comma = re.search(r":\s*([0-9]+,[0-9]+)", text[max(at - 9, 0) : at + 9])
    return look_alike_help(decimal_comma[1] if decimal_comma else text[at : at + 1])


def _screened(source: Source, report: Report) -> str:
    """The text with plain blanks, once it is known to hold nothing that would choke the parser."""
    depth = 0
    odd_blanks = False
    huge = rf"[0-9]{{{2 * MAX_DIGITS}}}|[eE]\+?[0-9]{{3}}|NaN|Infinity"
    # A string is matched only to be passed over.
    dangers = (
        rf"{_STRING}|(?P<opening>[\[{{])|(?P<closing>[\]}}])"
        rf"|(?P<odd_blank>[^\S \n\t])|(?P<huge>{huge})"
    )
    for match in re.finditer(dangers, source.text):
        if (found := match.lastgroup) is None:
            continue
        if found == "opening":
            depth += 1
            if depth > MAX_NESTING:
                report.fail(too_deep("values"), source.place(*match.span()))
        elif found == "closing":
            depth -= 1
        elif found == "odd_blank":
            odd_blanks = True
        else:
            report.fail("this number is too large, or no number", source.place(*match.span()))
    if odd_blanks:
        return re.sub(rf"({_STRING})|[^\S\n]", lambda match: match[1] or " ", source.text)
    return source.text


class Places:
    """Finds the value at a path in a text that is known to parse."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._children: dict[int, dict[str | int, int]] = {}
        self._text = ""

    def of(self, path: Path) -> Place:
        source, start, end = self.site(path)
        return source.place(start, None if self._text[start] in "[{" else end)

    def site(self, path: Path) -> Site:
        self._text = self._text or re.sub(r"[^\S\n]", " ", self._source.text)
        at = self._skip(0)
        for step in path:
            if at not in self._children:
                self._children[at] = self._scan(at)
            at = self._children[at].get(step, at)
        return Site(self._source, at, self._end_of(at))

    def _scan(self, start: int) -> dict[str | int, int]:
        """Where each member of the object or array at `start` begins."""
        text = self._text
        children: dict[str | int, int] = {}
        at = self._skip(start + 1)
        while text[at] not in "]}":
            key: str | int = len(children)
            if text[start] == "{":
                name, end = _DECODER.raw_decode(text, at)
                key, at = name.lower(), self._skip(end)
            children[key] = at
            at = self._skip(self._end_of(at))
        return children

    def _end_of(self, at: int) -> int:
        return _DECODER.raw_decode(self._text, at)[1]

    def _skip(self, at: int) -> int:
        match = _SEPARATORS.match(self._text, at)
        return match.end() if match else at
