"""Reads a tune's lines, and hands each token of its music to the voice that it is for."""

from collections.abc import Callable
from typing import Any

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.wording import unexpected_character
from midic.frontends.abc.book import Tune
from midic.frontends.abc.field_reader import FieldReader
from midic.frontends.abc.fields import Doubtful
from midic.frontends.abc.lexer import TOKEN, Kind, decode
from midic.frontends.abc.lines import MUSIC, Line, lines_of
from midic.frontends.abc.notation import Notation
from midic.frontends.abc.score import Score, Sign
from midic.intake.source import refuse_early
from midic.ir.source_map import Site

# The fields of the file's header that hold for every tune.
_SHARED_FIELDS = ("L", "M", "R", "U", "I")
_NOTATED: dict[Kind, Callable[[Notation, Any, Site], None]] = {
    Kind.NOTE: Notation.note,
    Kind.REST: Notation.rest,
    Kind.BAR_REST: Notation.bar_rest,
    Kind.ENDING: Notation.mark,
    Kind.TUPLET: Notation.tuplet,
    Kind.BROKEN: Notation.broken,
    Kind.TIE: Notation.tie,
    Kind.OVERLAY: Notation.overlay,
    Kind.DECORATION: Notation.decoration,
}


def parse(tune: Tune, context: Context) -> Score:
    file_header = lines_of(tune.header) if tune.header else []
    shared = [line for line in file_header if line.letter in _SHARED_FIELDS]
    lines = shared + lines_of(tune.source)
    start = Site(tune.source, 0, len(tune.source.text.partition("\n")[0]))
    end = next((index for index, line in enumerate(lines, 1) if line.letter == "K"), None)
    if end is None:
        context.report.fail("this tune has no K: line", start.place(), "K:C ends a header")
    refuse_early(sum(len(line.text) for line in lines if line.letter == MUSIC) // 4, context)
    return _Parser(Score(start), context).read(lines[:end], lines[end:])


class _Parser(FieldReader):
    def read(self, header: list[Line], body: list[Line]) -> Score:
        self.header(header)
        for line in body:
            if line.letter == MUSIC:
                self.music(line.site)
            else:
                self.field(line)
        for notation in self.voices.values():
            notation.end_bar()
            notation.lyrics.finish()
            notation.mark(Sign(), self.score.site)
            self.score.voices.append(notation.voice)
        return self.score

    def music(self, line: Site) -> None:
        self.tokens(line)
        self.close_brackets(Site(line.source, line.end - 1, line.end))

    def tokens(self, span: Site) -> None:
        source, start, end = span
        for match in TOKEN.finditer(source.text, start, end):
            site = Site(source, *match.span())
            try:
                kind, value = decode(match[0])
                if notate := _NOTATED.get(kind):
                    notate(self.current or self.notation, value, site)
                # A backslash at the end only says that the printed staff goes on.
                elif value != "\\" or site.end < end:
                    self.token(kind, value, site)
            except Invalid as fault:
                self.complain(fault, site)

    def token(self, kind: Kind, value: Any, site: Site) -> None:
        if kind is Kind.FIELD:
            letter, text = value
            self.field(Line(letter, text, site))
            return
        notation = self.notation
        if kind is Kind.BAR:
            sign, ending = value
            self.close_brackets(site)
            notation.bar(sign, site)
            if ending:
                notation.mark(ending, site)
        elif kind is Kind.QUOTE:
            if not value.endswith('"'):
                raise Doubtful("this quote is not closed; it takes the rest of the line")
            notation.chord_symbol(value[:-1], site)
        elif kind is Kind.SYMBOL:
            notation.decoration(self.symbols.get(value, ""), site)
        elif kind is Kind.CHORD and notation.chord is None:
            notation.chord = []
        elif kind is Kind.CHORD_END:
            if notation.chord is None:
                # A bracket that belongs to no chord is a bar line.
                notation.bar(Sign(), site)
            notation.end_chord(value, site)
        elif kind is Kind.OLD_CHORD:
            characters, length = value
            notation.chord = notation.chord or []
            self.tokens(Site(site.source, site.start + 1, site.start + 1 + characters))
            notation.end_chord(length, site)
        elif kind is (Kind.GRACES_END if notation.is_in_graces else Kind.GRACES):
            notation.is_in_graces = not notation.is_in_graces
        elif kind is not Kind.NOTHING:
            message, help = unexpected_character(value[0])
            raise Doubtful(f"{message}; ignored", help)

    def close_brackets(self, site: Site) -> None:
        if (notation := self.current) and (notation.is_in_graces or notation.chord is not None):
            bracket = "{" if notation.is_in_graces else "["
            self.report.warn(f"a '{bracket}' is still open here, and is closed", site.place)
            notation.is_in_graces = False
            notation.end_chord((1, 1), site)
