"""A tune's lines, without their comments: each is a field or music."""

import re
from typing import NamedTuple

from midic.intake.source import Source
from midic.ir.source_map import Site

_LINE = re.compile(
    r"(?m)^[^\S\n]*+(?:(%%)(?=[A-Za-z])|(w|[A-Za-z+](?=:(?![|:]))):)?((?:[^%\\\n]++|\\.?)*+)"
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
        letter, text = "I" if match[1] else match[2] or MUSIC, match[3].strip()
        if letter == "+":
            if latest is not None:
                lines[latest] = lines[latest]._replace(text=f"{lines[latest].text} {text}")
        elif letter or text:
            latest = latest if match[1] else len(lines) if letter else None
            start = match.start(1 if match[1] else 2 if letter else 3)
            lines.append(
                Line(letter, text, Site(source, start, match.start(3) + len(match[3].rstrip())))
            )
    return lines
