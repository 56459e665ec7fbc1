"""MIDILC's tokens."""

import re

from midic.diagnostics import Invalid
from midic.scripting.parsing import Token, Vocabulary

NOTE_LITERAL = re.compile("([A-GR])([b#]?)([0-9]?)([whqes]?)")

_COMMENT = r"/\*(?s:.*?)\*/"
_TYPE = "Number|Note|Chord|Sequence|Void|void"
KEYWORDS = {
    **{word: word.upper() for word in ("if", "else", "while", "for", "return")},
    "break": "JUMP",
    "continue": "JUMP",
}
_OPERATORS = {
    **dict.fromkeys(("*", "/", "%"), "PRODUCT"),
    **dict.fromkeys(("+", ".+", ".-"), "SUM"),
    **dict.fromkeys(("==", "!="), "EQUALITY"),
    **dict.fromkeys(("<", "<=", ">", ">="), "ORDER"),
    "&&": "AND",
    "||": "OR",
}
_TYPE_FOLLOWS = re.compile(rf"(?:\s|{_COMMENT})*+(?:{_TYPE})\b")


def _classify(token: Token, previous: Token | None) -> Token:
    kind, text, site = token
    if kind == "OPERATOR":
        kind = _OPERATORS.get(text, text)
    elif kind == "MISTAKE":
        if text.startswith("//"):
            raise Invalid("MIDILC has no '//' comments", "write /* ... */")
        raise Invalid(f"this {'comment' if text[0] == '/' else 'string'} is never closed")
    elif kind == "NAME" and not (previous and previous.type == "."):
        if NOTE_LITERAL.fullmatch(text):
            kind = "NOTE"
        elif re.fullmatch(_TYPE, text):
            kind = "TYPE"
        elif text == "as" and _TYPE_FOLLOWS.match(site.source.text, site.end):
            # The manual does not reserve `as`, so it is a keyword only before a type.
            kind = "AS"
        else:
            kind = KEYWORDS.get(text, kind)
    return Token(kind, text, site)


VOCABULARY = Vocabulary(
    {
        "BLANK": rf"\s+|{_COMMENT}",
        "NAME": r"[A-GR]#[0-9]?[whqes]?|[A-Za-z_][A-Za-z0-9_]*",
        "NUMBER": "[0-9]+",
        "STRING": r'"[^"\n]*"',
        "OPERATOR": r"\.[-+]|[=!<>]=|&&|\|\||/(?![/*])|[-+*%=!<>()\[\]{},;.]",
        "MISTAKE": r'//.*|/\*(?!(?s:.*?)\*/)(?s:.*)|"[^"\n]*+(?!")',
    },
    _classify,
)
