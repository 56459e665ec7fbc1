"""A tune's lines, without their comments: each is a field or music."""

import re
from typing import NamedTuple

from midic.intake.source import Source
from midic.ir.source_map import Site

_LINE = re.compile(
    r"""^[^\S\n]*+
    (?: (?P<directive>%%)(?=[A-Za-z])
      | (?P<letter>w|[A-Za-z+](?=:(?![|:]))):   # `A:|` and `g::` are music
    )?
    (?P<text>(?:[^%\\\n]++|\\.?)*+)             # up to a comment
    """,
    re.MULTILINE | re.VERBOSE,
)
MUSIC = ""


class Line(NamedTuple):
    # A field's letter, or MUSIC.
    letter: str
    text: str
    site: Site


def lines_of(source: Source) -> list[Line]:
    lines: list[Line] = []
    # The field that a `+:` would continue. Directives may stand between.
    latest: int | None = None
    for match in _LINE.finditer(source.text):
        opening, text = match["directive"] or match["letter"], match["text"].strip()
        if opening == "+":
            if latest is not None:
                lines[latest] = lines[latest]._replace(text=f"{lines[latest].text} {text}")
        elif opening == "%%":
            lines.append(Line("I", text, _site(source, match, "directive")))
        elif opening:
            latest = len(lines)
            lines.append(Line(opening, text, _site(source, match, "letter")))
        elif text:
            latest = None
            lines.append(Line(MUSIC, text, _site(source, match, "text")))
    return lines


def _site(source: Source, line: re.Match[str], first_group: str) -> Site:
    return Site(source, line.start(first_group), line.start("text") + len(line["text"].rstrip()))
