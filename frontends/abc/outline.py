"""ABC for an editor."""

import re
from collections.abc import Iterator

from midic.diagnostics import Invalid
from midic.frontends.abc.lexer import TOKEN, Kind, decode
from midic.frontends.abc.lines import MUSIC, lines_of
from midic.intake.outline import (
    Outline,
    Slot,
    Symbol,
    Word,
    instruments_by_number,
    offers_of,
    slot_for_names,
)
from midic.intake.source import Source

_FIELDS = {
    "X:": "starts a tune, with its number",
    "T:": "the title",
    "M:": "the metre: M:6/8",
    "L:": "the unit of length: L:1/8",
    "Q:": "the tempo: Q:1/4=120",
    "K:": "the key, which ends the header: K:Ador",
    "R:": "the rhythm; a hornpipe swings",
    "P:": "in the header, the order of parts; in the body, a part's label",
    "V:": "a voice",
    "w:": "lyrics for the line above",
    "U:": "gives a letter a decoration: U:W=!trill!",
    "%%MIDI": "sets the sound: program, channel, gchord, drum, transpose and more",
}
_BEFORE_AN_INSTRUMENT = r"(?:^\s*%%|(?:^|\[)I: *)MIDI[ =]+(?:program|chordprog|bassprog) +"
_KINDS = {
    Kind.NOTE: ("enumMember", None),
    Kind.REST: ("parameter", "a rest"),
    Kind.BAR_REST: ("parameter", "a rest of whole bars"),
    Kind.QUOTE: ("string", "a chord symbol, or other text"),
    Kind.OPEN_QUOTE: ("string", None),
    Kind.DECORATION: ("macro", "a decoration, for the next note"),
    Kind.SYMBOL: ("macro", ". staccato, ~ roll, T trill, H fermata, L accent"),
    Kind.TUPLET: ("operator", "(p:q:r plays the next r notes with p in the time of q"),
    Kind.BROKEN: ("operator", "broken rhythm: one note is dotted, and the other halved"),
    Kind.TIE: ("operator", "a tie to the next note"),
    Kind.ENDING: ("operator", "an ending, for these rounds of the repeat"),
    Kind.OVERLAY: ("operator", "back to the bar line, for more notes"),
    Kind.GRACES: ("operator", "grace notes"),
    Kind.FIELD: ("keyword", "a field amid the music"),
}


def outline(text: str) -> Outline:
    found = Outline(offers=offers_of(_FIELDS))
    found.instruments = _BEFORE_AN_INSTRUMENT, instruments_by_number(0)
    found.slots = [
        slot_for_names(*found.instruments),
        Slot(r"^(%%[Mm][A-Za-z]*)", offers_of(_FIELDS, "%%")),
        # None of these letters is music on its own, but X, which is a rest inside a tune.
        Slot(r"^([TMLQKRPVwU]?|(?<![^\n]\n)X)", found.offers),
    ]
    for letter, value, (_, start, end) in lines_of(Source("", text)):
        if letter == MUSIC:
            found.words += _music(text, start, end)
            continue
        name = text[start:end].split()[0] if text[start] == "%" else letter + ":"
        found.words.append(Word(start, start + len(name), "keyword", _FIELDS.get(name)))
        found.words.append(Word(start + len(name), end, "string"))
        if letter == "T" and value:
            found.symbols.append(Symbol(value, "class", start, end))
    comments = re.finditer(r"(?m)^(?:%%(?=[A-Za-z]))?+(?:[^%\\\n]|\\.?)*+(%.*)", text)
    found.words += (Word(*comment.span(1), "comment") for comment in comments)
    found.words.sort(key=lambda word: word.start)
    return found


def _music(text: str, start: int, end: int) -> Iterator[Word]:
    for match in TOKEN.finditer(text, start, end):
        try:
            kind, help = _KINDS.get(decode(match[0])[0], ("operator", None))
        except Invalid:
            continue
        yield Word(*match.span(), kind, help)
