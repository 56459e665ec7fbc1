"""A document's colours, as the protocol wants them."""

import re

from midic.intake.outline import WORD_KINDS, Word
from midic.lsp.documents import Document

_ON_ONE_LINE = re.compile(r"\S(?:.*\S)?")
_NUMBERS = {kind: number for number, kind in enumerate(WORD_KINDS)}


def packed(words: list[Word], document: Document) -> list[int]:
    """Each token is placed relative to the one before, and none may span lines."""
    text, data, done = document.text, [], 0
    units = len if text.isascii() else document.units
    for word in words:
        for piece in _ON_ONE_LINE.finditer(text, word.start, word.end):
            gap = text[done : piece.start()]
            column = units(gap.rpartition("\n")[2])
            data += [gap.count("\n"), column, units(piece[0]), _NUMBERS[word.kind], 0]
            done = piece.start()
    return data
