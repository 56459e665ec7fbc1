"""The `[name]` and `key=value` lines that the editors' project files share."""

import re
from collections.abc import Iterator

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Report
from midic.diagnostics.wording import look_alike_help, quote
from midic.intake.source import Source
from midic.ir.source_map import Site

_HEADING = re.compile(r"(?m)^[^\S\n]*+\[([^\]\n]*+).*")
_ENTRY = re.compile(r"(?m)^([^=\n]*+)=[^\S\n]*+(.*)")


class Section:
    """Names and keys are in lower case."""

    def __init__(self, name: str, heading: Site, end: int) -> None:
        self.name, self.heading = name, heading
        self.body = Site(heading.source, heading.end, end)

    def entries(self) -> Iterator[tuple[str, Site]]:
        source, start, end = self.body
        for match in _ENTRY.finditer(source.text, start, end):
            value = Site(source, match.start(2), match.start(2) + len(match[2].rstrip()))
            yield match[1].strip().lower(), value


def sections_of(source: Source) -> list[Section]:
    headings = list(_HEADING.finditer(source.text))
    ends = [heading.start() for heading in headings[1:]] + [len(source.text)]
    return [
        Section(heading[1].strip().lower(), Site(source, *heading.span()), end)
        for heading, end in zip(headings, ends, strict=False)
    ]


def values_in(sections: list[Section], name: str) -> dict[str, Site]:
    return dict(entry for each in sections if each.name == name for entry in each.entries())


def number_in(value: Site | None, report: Report, default: int = 0) -> int:
    if value is None or not value.text:
        return default
    if not re.fullmatch("[-+]?[0-9]{1,9}", value.text):
        message = f"{quote(value.text)} is not a whole number of up to 9 digits"
        report.error(message, value.place(), look_alike_help(value.text))
        return default
    return int(value.text)


keep_old_names(__name__)
