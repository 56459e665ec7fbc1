"""The `[name]` and `key=value` lines that the editors' project files share."""

import re
from collections.abc import Iterator

from midic import ir
from midic.diagnostics import Report
from midic.diagnostics.wording import look_alike_help, quote
from midic.frontends.game_mml.ensemble import Ensemble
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


def add_title(ensemble: Ensemble, title: Site | None) -> None:
    if title and title.text:
        ensemble.source.keep_text(title.start, title.end, ensemble.context.report)
        ensemble.conduct(ir.text_event(0, ir.TRACK_NAME, title.text), title)


def add_metre(ensemble: Ensemble, top: Site | None, bottom: Site | None, tick: int = 0) -> None:
    if top and bottom and top.text:
        report = ensemble.context.report
        numerator, denominator = number_in(top, report, 4), number_in(bottom, report, 4)
        if 0 < numerator < 256 and denominator > 0 and denominator.bit_count() == 1:
            ensemble.conduct(ir.metre_event(tick, numerator, denominator), top)
        else:
            report.warn(f"{numerator}/{denominator} is not a metre; left out", top.place)
