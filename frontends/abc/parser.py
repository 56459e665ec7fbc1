"""Reads a tune's lines, and hands each token of its music to the voice that it is for."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_ABC_NUMBER
from midic.diagnostics.wording import quote, unexpected_character
from midic.frontends.abc.book import Tune
from midic.frontends.abc.field_reader import FieldReader
from midic.frontends.abc.fields import Doubtful
from midic.frontends.abc.labels import owners_of_labels
from midic.frontends.abc.lexer import TOKEN, Kind, decode
from midic.frontends.abc.lines import MUSIC, Line, lines_of
from midic.frontends.abc.notation import Notation
from midic.frontends.abc.score import Score, Sign
from midic.intake.source import Source, refuse_early
from midic.ir.source_map import Site

# The fields of the file's header that hold for every tune.
_SHARED_FIELDS = ("L", "M", "R", "U", "I")
# What may stand before the `&&` that starts a line.
_FIELDS_BEFORE_AN_OVERLAY = re.compile(r"(?:\[[A-Za-z]:[^\[\]]*+\]\s*+)*+(?=&)")


_MOST_STEPS_KEPT = 4096

Notate = Callable[[Notation, Any, Site], None]


class _Steps(dict[str, tuple[Notate | None, Kind, Any]]):
    """By a token's text: its kind and value, and the method that notates it if one does."""

    def __init__(self, notation: type[Notation], largest_number: int) -> None:
        self._largest_number = largest_number
        self._methods: dict[Kind, Notate] = {
            Kind.NOTE: notation.note,
            Kind.REST: notation.rest,
            Kind.BAR_REST: notation.bar_rest,
            Kind.ENDING: notation.mark,
            Kind.TUPLET: notation.tuplet,
            Kind.BROKEN: notation.broken,
            Kind.TIE: notation.tie,
            Kind.DECORATION: notation.decoration,
            Kind.NOTHING: lambda *token: None,
        }

    def __missing__(self, text: str) -> tuple[Notate | None, Kind, Any]:
        if len(self) > _MOST_STEPS_KEPT:
            self.clear()
        kind, value = decode(text, self._largest_number)
        step = self[text] = self._methods.get(kind), kind, value
        return step


_steps_of = cache(_Steps)


def parse(tune: Tune, context: Context) -> Score:
    score, header, body = score_and_lines(tune, context)
    return Parser(score, context).read(header, body)


def score_and_lines(tune: Tune, context: Context) -> tuple[Score, list[Line], list[Line]]:
    """An empty score, and the lines of the tune's header and of its body."""
    lines = [*(_shared_lines(tune.header) if tune.header else ()), *lines_of(tune.source)]
    start = Site(tune.source, 0, len(tune.source.text.partition("\n")[0]))
    end = next((index for index, line in enumerate(lines, 1) if line.letter == "K"), None)
    if end is None:
        context.report.fail("this tune has no K: line", start.place(), "K:C ends a header")
    refuse_early(sum(len(line.text) for line in lines if line.letter == MUSIC) // 4, context)
    return Score(start), lines[:end], lines[end:]


@lru_cache(maxsize=1)
def _shared_lines(file_header: Source) -> tuple[Line, ...]:
    """Each tune of a book asks for the same ones."""
    return tuple(line for line in lines_of(file_header) if line.letter in _SHARED_FIELDS)


class Parser(FieldReader):
    largest_number = MAX_ABC_NUMBER
    # Where the line in hand has an overlay before any of its music.
    _opening_overlay: int | None = None

    def read(self, header: list[Line], body: list[Line]) -> Score:
        self.header(header)
        if self.score.order:
            self.owners_of_labels = owners_of_labels(body, next(iter(self.voices), "1"))
        for line in body:
            if line.letter == MUSIC:
                self.music(line.site)
            else:
                self.field(line)
        for notation in self.voices.values():
            if notation.bracket:
                fault = Doubtful("this '(&' is never closed", code="invalid-voice-overlay")
                self.complain(fault, notation.bracket[2])
            notation.close_overlay()
            notation.end_bar()
            notation.lyrics.finish()
            notation.mark(Sign(), self.score.site)
            self.score.voices.append(notation.voice)
        for name, directive in self.directives:
            if name and name not in self.voices:
                fault = Doubtful(f"there is no voice {quote(name)}; ignored", code="unknown-voice")
                self.complain(fault, directive.site)
        return self.score

    def music(self, line: Site) -> None:
        fields = _FIELDS_BEFORE_AN_OVERLAY.match(line.source.text, line.start, line.end)
        self._opening_overlay = fields.end() if fields else None
        self.tokens(line)
        self.close_brackets(Site(line.source, line.end - 1, line.end))

    def tokens(self, span: Site) -> None:
        source, start, end = span
        steps = _steps_of(self.notation_type, self.largest_number)
        for match in TOKEN.finditer(source.text, start, end):
            # As `Site(...)`, in a third of its time.
            site = tuple.__new__(Site, (source, match.start(), match.end()))
            try:
                notate, kind, value = steps[match[0]]
                if notate:
                    notate(self.current or self.notation, value, site)
                # A backslash at the end only says that the printed staff goes on.
                elif value != "\\" or site.end < end:
                    self.token(kind, value, site)
            except Invalid as fault:
                self.complain(fault, site)

    def token(self, kind: Kind, value: Any, site: Site) -> None:
        if kind is Kind.BAR:
            (sign, ending), notation = value, self.current or self.notation
            if notation.is_in_graces or notation.chord is not None:
                self.close_brackets(site)
            notation.bar(sign, site)
            if ending:
                notation.mark(ending, site)
            return
        if kind is Kind.FIELD:
            letter, text = value
            self.field(Line(letter, text, site))
            return
        notation = self.notation
        if kind is Kind.QUOTE:
            notation.chord_symbol(value[:-1], site)
        elif kind is Kind.OPEN_QUOTE:
            message = "this quote is not closed; it takes the rest of the line"
            raise Doubtful(message, code="unclosed-delimiter")
        elif kind is Kind.OVERLAY:
            is_first = site.start == self._opening_overlay
            (notation.overlay_bars if is_first else notation.overlay_sign)(value, site)
        elif kind is Kind.TIED_CHORD_END:
            self.token(Kind.CHORD_END, value, site)
            notation.tie("-", site)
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
            raise Doubtful(f"{message}; ignored", help, code="stray-text")

    def close_brackets(self, site: Site) -> None:
        if (notation := self.current) and (notation.is_in_graces or notation.chord is not None):
            bracket = "{" if notation.is_in_graces else "["
            message = f"a '{bracket}' is still open here, and is closed"
            self.report.warn(message, site.place, code="unclosed-delimiter")
            notation.is_in_graces = False
            notation.end_chord((1, 1), site)
