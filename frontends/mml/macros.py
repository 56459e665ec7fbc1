"""Macro definitions: reading one, finding one by name, and putting arguments into its body."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, plural, quote
from midic.frontends.mml.expansion import CopiedText, Expansion
from midic.intake.source import Source

NAME = r"[A-Za-z_][A-Za-z0-9_#+()]*"
STRING = r"""'[^'\n]*'|"[^"\n]*\""""

Span = tuple[int, int]


class Names:
    """A set of names that finds the longest one at a place in a text."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = set(names)
        self._lengths = sorted({len(name) for name in self._names}, reverse=True)

    def add(self, name: str) -> None:
        self._names.add(name)
        if len(name) not in self._lengths:
            self._lengths = sorted([*self._lengths, len(name)], reverse=True)

    def longest_at(self, text: str, start: int) -> str | None:
        for length in self._lengths:
            if text[start : start + length] in self._names:
                return text[start : start + length]
        return None


class Macro(NamedTuple):
    name: str
    # None for a macro defined without braces.
    parameters: list[str] | None
    # The body as (text, offset in the source), with a parameter's index in place of its name.
    body: list[tuple[str | int, int]]
    source: Source
    span: Span

    def size(self, arguments: list[str]) -> int:
        return sum(len(part if isinstance(part, str) else arguments[part]) for part, _ in self.body)

    def instantiate(self, arguments: list[str], offsets: list[int]) -> Expansion:
        """The body with its arguments put in. `offsets` count from the `$` of the use."""
        texts, pieces, size = [], [], 0
        for part, origin in self.body:
            if isinstance(part, str):
                texts.append(part)
                pieces.append(CopiedText(size, origin, self.source))
            else:
                texts.append(arguments[part])
                pieces.append(CopiedText(size, offsets[part], None))
            size += len(texts[-1])
        return Expansion("".join(texts), pieces, f"in the expansion of {quote('$' + self.name)}")


def read_parameters(text: str | None) -> list[str] | None:
    if text is None:
        return None
    names = [name.strip() for name in text.split(",")] if text.strip() else []
    seen = set()
    for name in names:
        if not re.fullmatch(NAME, name):
            raise Invalid(f"{quote(name)} is not a name for a parameter")
        if name in seen:
            raise Invalid(f"the parameter {quote(name)} is repeated")
        seen.add(name)
    return names


def read_body(
    text: str, span: Span, parameters: list[str], complain: Callable[[Invalid, int, int], None]
) -> list[tuple[str | int, int]]:
    """Split a body at its `%name`s."""
    at, end = trim(text, *span)
    names = Names(parameters)
    index_of = {name: index for index, name in enumerate(parameters)}
    body: list[tuple[str | int, int]] = []
    for match in re.compile(f"{STRING}|%({NAME})").finditer(text, at, end):
        if not match[1]:
            continue
        body.append((text[at : match.start()], at))
        if name := names.longest_at(match[1], 0):
            body.append((index_of[name], match.start()))
            at = match.start(1) + len(name)
        else:
            help = did_you_mean(match[0], (f"%{name}" for name in parameters))
            complain(Invalid(f"unknown parameter {quote(match[0])}", help), *match.span())
            at = match.end()
    return [*body, (text[at:end], at)]


def read_arguments(text: str, at: int) -> tuple[list[Span], int] | None:
    """The spans of the arguments in the braces that follow `at`, and the offset after those."""
    opening = re.compile(r"\s*\{").match(text, at)
    if not opening:
        return None
    spans, start, depth = [], opening.end(), 0
    for mark in re.compile(f"{STRING}|[{{}},]").finditer(text, start):
        if depth == 0 and mark[0] in ",}":
            spans.append(trim(text, start, mark.start()))
            start = mark.end()
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth < 0:
            return spans, mark.end()
    raise Invalid("the '{' of these arguments is never closed")


def check_arguments(macro: Macro, arguments: list[str]) -> None:
    parameters = macro.parameters or []
    given = 0 if arguments == [""] and not parameters else len(arguments)
    if given != len(parameters):
        raise Invalid(
            f"{quote('$' + macro.name)} takes {plural(len(parameters), 'argument')}, not {given}",
            f"write ${macro.name}{{{', '.join(parameters)}}}",
        )


def trim(text: str, start: int, end: int) -> Span:
    inner = text[start:end].lstrip()
    start = end - len(inner)
    return start, start + len(inner.rstrip())
