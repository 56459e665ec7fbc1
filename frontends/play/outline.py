"""PLAY strings and BASIC programs for an editor."""

import re
from collections.abc import Iterator

from midic.frontends.play import commands, program
from midic.intake.outline import AFTER_A_BLANK, Outline, Slot, Word, offers_of

_HELP = {
    "O": "the octave, 0 to 6; O2 C is middle C",
    "L": "the default length, 1 to 64",
    "T": "this voice's tempo, 32 to 255",
    "V": "the volume, 0 to 15",
    "N": "a note by number, 1 to 84; N0 is a rest",
    "P": "a rest",
    "X": "plays a string variable: XA$;",
    "MN": "notes sound for 7/8 of their length",
    "ML": "notes sound for all of their length",
    "MS": "notes sound for 3/4 of their length",
}


def outline(text: str) -> Outline:
    found = Outline(offers=offers_of(_HELP))
    tokens = list(program.TOKEN.finditer(text))
    if not any(token[0].upper() == "PLAY" for token in tokens):
        for line in re.finditer(r"(?m)^[^\S\n]*+(?:([#'].*)|.+)", text):
            found.words += (
                [Word(*line.span(1), "comment")] if line[1] else _string(text, *line.span())
            )
        found.slots = [Slot(AFTER_A_BLANK, found.offers)]
        return found
    # In a program, only a string has commands.
    found.slots = [Slot(r'^[^"]*(?:"[^"]*"[^"]*)*"[^"]*' + AFTER_A_BLANK, found.offers)]
    for token in tokens:
        if token.lastgroup == "string":
            found.words += _string(text, token.start() + 1, token.end())
        elif token[0].strip().isdigit():
            found.words.append(Word(*token.span(), "number"))
        elif token.lastgroup in ("name", "nothing"):
            kind = "comment" if token["nothing"] else "variable" if "$" in token[0] else "keyword"
            found.words.append(Word(*token.span(), kind))
    return found


def _string(text: str, start: int, end: int) -> Iterator[Word]:
    for token in commands.TOKEN.finditer(text, start, end):
        help = _HELP.get(token[0][:2].upper()) or _HELP.get(token[0][0].upper())
        if token["letter"] or token["rest"] or help:
            kind = "enumMember" if token["letter"] else "parameter" if token["rest"] else "keyword"
            yield Word(*token.span(), kind, help)
