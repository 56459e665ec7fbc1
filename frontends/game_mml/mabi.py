"""Mabinogi's scores: `MML@a,b,c;`, one for each player, among any other text."""

import re
from collections.abc import Iterator

from midic.context import Context
from midic.frontends.game_mml.commands import MABINOGI, Dialect
from midic.frontends.game_mml.ensemble import Ensemble
from midic.intake.excerpt import Excerpt
from midic.intake.source import Source, decode_source
from midic.ir.song import Song

_SCORE = re.compile(r"(?ai)mml@((?:[^;m]++|m(?!ml@))*+)")
_PART = re.compile("(?:^|(?<=,))[^,]*")


def read(data: bytes, name: str, context: Context, dialect: Dialect = MABINOGI) -> Song:
    source = decode_source(data, name, context)
    ensemble = Ensemble(source, context, dialect)
    for start, end in scores_in(source, 0, len(source.text)):
        ensemble.add_player(parts_in(source, start, end))
    return ensemble.song()


def scores_in(source: Source, start: int, end: int) -> list[tuple[int, int]]:
    """The span of each score's inside. Text without `MML@` is the inside of one."""
    spans = [match.span(1) for match in _SCORE.finditer(source.text, start, end)]
    return spans or [(start, start + len(source.text[start:end].rstrip().removesuffix(";")))]


def parts_in(source: Source, start: int, end: int) -> Iterator[Excerpt]:
    for match in _PART.finditer(source.text[start:end]):
        yield Excerpt(source, [(start + match.start(), match[0])])
