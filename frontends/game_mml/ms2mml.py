"""MapleStory 2's scores: one player, with its parts in XML."""

import re
from contextlib import suppress
from xml.parsers import expat

from midic import ir
from midic.context import Context
from midic.diagnostics.limits import declared_entity
from midic.frontends.game_mml.commands import MAPLESTORY
from midic.frontends.game_mml.ensemble import Ensemble
from midic.frontends.game_mml.part import Part
from midic.intake.excerpt import Excerpt, SourceFragment
from midic.intake.source import Source, decode_source
from midic.ir import Event
from midic.ir.song import Song

_PARTS = ("melody", "chord")
# A tie or an octave sign that was typed into the file without its escape.
_UNESCAPED = r"&(?!#?\w+;)|<(?![/!?]|ms2\b|melody\b|chord\b)"


def read(data: bytes, name: str, context: Context) -> Song:
    source = decode_source(data, name, context)
    ensemble = Ensemble(source, context, MAPLESTORY)
    parts = ensemble.add_player(_parts(source, context))
    tempos = ensemble.tempos()
    if tempos[:1] == [ir.tempo_event(0, ir.DEFAULT_TEMPO)]:
        del tempos[0]
    for part in parts:
        _warn_of_a_missing_tempo(part, tempos, context)
    return ensemble.song()


def _warn_of_a_missing_tempo(part: Part, tempos: list[Event], context: Context) -> None:
    if {tempo for tempo in tempos if tempo[0] < part.end}.difference(part.tempos):
        message = "this part lacks a tempo that another has; in the game they would drift apart"
        context.report.warn(message, lambda: part.place(0), code="missing-tempo")


def _parts(source: Source, context: Context) -> list[Excerpt]:
    # expat counts bytes. With the text made ASCII, its offsets are those of our characters.
    plain = re.sub(r"[^\n!-~]", lambda match: " " if match[0].isspace() else "_", source.text)
    try:
        return _Walker(source, context).parts(plain)
    except expat.ExpatError as error:
        with suppress(expat.ExpatError):
            return _Walker(source, context).parts(re.sub(_UNESCAPED, "_", plain))
        blank = plain[: len(plain) - len(plain.lstrip())]
        lines = plain[len(blank) :].split("\n")[: error.lineno - 1]
        offset = len(blank) + sum(len(line) + 1 for line in lines) + error.offset
        message = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
        context.report.fail(message, source.place(min(offset, len(plain))))


class _Walker:
    def __init__(self, source: Source, context: Context) -> None:
        self._source, self._context = source, context
        self._parts: list[list[SourceFragment]] = []
        self._is_in_part = False
        self._skipped = 0
        self._parser = parser = expat.ParserCreate("ascii")
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.CharacterDataHandler = self._add_text
        parser.EntityDeclHandler = self._refuse_entity

    def parts(self, plain: str) -> list[Excerpt]:
        self._skipped = len(plain) - len(plain.lstrip())
        self._parser.Parse(plain.lstrip().encode(), True)
        return [Excerpt(self._source, pieces) for pieces in self._parts]

    @property
    def _offset(self) -> int:
        return self._skipped + self._parser.CurrentByteIndex

    def _enter(self, tag: str, attributes: object) -> None:
        if tag.lower() in _PARTS:
            self._is_in_part = True
            self._parts.append([])

    def _leave(self, tag: str) -> None:
        if tag.lower() in _PARTS:
            self._is_in_part = False

    def _add_text(self, text: str) -> None:
        if self._is_in_part:
            # A `_` may stand in for what was typed. Other text has had its entities resolved.
            typed = self._source.text[self._offset : self._offset + len(text)]
            self._parts[-1].append((self._offset, typed if "_" in text else text))

    def _refuse_entity(self, *declaration: object) -> None:
        self._context.report.fail(declared_entity(), self._source.place(self._offset))
