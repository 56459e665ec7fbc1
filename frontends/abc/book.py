"""Cuts a file into its tunes."""

import re
from collections import Counter
from typing import NamedTuple

from midic.context import Context
from midic.frontends.abc.blank_lines import block_end, lost_music, tune_end
from midic.frontends.abc.decoding import decoded
from midic.frontends.abc.escapes import unescaped
from midic.intake.source import Source
from midic.ir.source_map import Site

_START = re.compile(r"(?m)^[^\S\n]*+X:(?![|:])[^\S\n]*+(?:0*([0-9]{1,18}))?")
_TITLE = re.compile(r"(?m)^T:((?:\\%|[^%\n])*)")
_HIDDEN = re.compile(r"(?ms)^%%begin.*?^%%end")


class Tune(NamedTuple):
    source: Source
    # The file's header, which counts as the top of the tune's own.
    header: Source | None
    number: int
    # Which of the tunes with this number it is, counting from 1.
    occurrence: int = 1
    # A blank line in its header; and music that belongs to no tune, before the book and after it.
    gap: Site | None = None
    lost_before: Site | None = None
    lost_after: Site | None = None

    @property
    def suffix(self) -> str:
        return f"-{self.number}" + f"-{self.occurrence}" * (self.occurrence > 1)

    @property
    def title(self) -> str:
        found = _TITLE.search(self.source.text)
        return unescaped(found[1].strip()) if found else ""


def tunes_in(data: bytes, name: str, context: Context) -> list[Tune]:
    sections = sections_in(data, name, context)
    preamble = sections[0].header
    if preamble is None:
        return sections
    header = _start_of(preamble, block_end(preamble.text))
    first, *others = (_up_to_a_blank_line(section, header) for section in sections)
    return [first._replace(lost_before=_lost_in(preamble, 0)), *others]


def sections_in(data: bytes, name: str, context: Context) -> list[Tune]:
    """Each runs from its `X:` to the next, and has all before the first as its header."""
    whole = decoded(data, name, context)
    text = _with_text_blocks_hidden(whole.text)
    x_lines = list(_START.finditer(text))
    if not x_lines:
        return [Tune(Source(name, text, whole.guess), None, 1)]
    starts = [x_line.start() for x_line in x_lines]
    header = Source(name, text[: starts[0]], whole.guess)
    tunes: list[Tune] = []
    seen = Counter[int]()
    line, previous_start = 1, 0
    for x_line, start, end in zip(x_lines, starts, [*starts[1:], len(text)], strict=True):
        line += text.count("\n", previous_start, start)
        previous_start = start
        number = int(x_line[1] or len(tunes) + 1)
        seen[number] += 1
        source = Source(name, text[start:end], whole.guess, first_line=line)
        tunes.append(Tune(source, header, number, seen[number]))
    return tunes


def wanted_among(tunes: list[Tune], context: Context) -> Tune:
    """The one that `--tune` names. A plain number means the first that has it."""
    wanted = context.options.tune
    chosen = next((tune for tune in tunes if tune.suffix == f"-{wanted}"), None)
    if chosen is None:
        numbers = [tune.suffix[1:] for tune in tunes]
        listed = ", ".join(numbers if len(numbers) < 9 else [*numbers[:5], "...", numbers[-1]])
        context.report.fail(f"it has no tune {wanted} (--tune)", help=f"its tunes are {listed}")
    return chosen


def _up_to_a_blank_line(section: Tune, header: Source) -> Tune:
    whole = section.source
    end, gap = tune_end(whole.text)
    return section._replace(
        source=_start_of(whole, end),
        header=header,
        gap=None if gap is None else Site(whole, gap, gap),
        lost_after=_lost_in(whole, end),
    )


def _start_of(source: Source, end: int) -> Source:
    return Source(source.name, source.text[:end], source.guess, first_line=source.first_line)


def _lost_in(source: Source, start: int) -> Site | None:
    span = lost_music(source.text, start) if source.text[start:].strip() else None
    return span and Site(source, *span)


def _with_text_blocks_hidden(text: str) -> str:
    """Their lines become comments, so that a blank one ends no tune."""
    # Past the last `%%end`, each `%%begin` would be searched to the end of the text in vain.
    end = text.rfind("\n%%end") + len("\n%%end")
    return _HIDDEN.sub(lambda block: block[0].replace("\n", "\n% "), text[:end]) + text[end:]
