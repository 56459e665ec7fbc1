"""Macchiato's tokens."""

import re

from midic.diagnostics import Invalid
from midic.ir.source_map import Site
from midic.scripting.parsing import Token, Vocabulary

_KEYWORDS = {
    **{
        word: word.upper()
        for word in ("def", "if", "else", "while", "for", "in", "emit", "at", "next", "local")
    },
    **{"import": "IMPORT", "exists": "EXISTS", "and": "AND", "not": "NOT"},
    **dict.fromkeys(("or", "xor"), "OR"),
    **dict.fromkeys(("true", "false"), "BOOLEAN"),
    **dict.fromkeys(("BEGIN", "END"), "MOMENT"),
    **dict.fromkeys(("SEQUENCE", "TRACK"), "SCOPE"),
}
_OPERATORS = {
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">=", "~"), "COMPARISON"),
    **dict.fromkeys(("+", "-"), "SUM"),
    **dict.fromkeys(("*", "/", "\\"), "PRODUCT"),
}
_OTHER_LANGUAGES = {"&&": "and", "||": "or", "!": "not", "%": "\\"}
_OPERAND_ENDS = {"NAME", "NUMBER", "STRING", "REGEX", "BOOLEAN", "EXISTS", ")", "]", "}"}
_REGEX = re.compile(r"/(?:[^/\\\n]++|\\.)*+/")
_CLASS_HEAD = re.compile(r"\s+\w")


def _classify(token: Token, previous: Token | None) -> Token:
    kind, text, site = token
    after = previous.type if previous else None
    if text == "/" and after not in _OPERAND_ENDS:
        regex = _REGEX.match(site.source.text, site.start)
        if regex is None:
            raise Invalid("this regular expression is not closed on its line")
        return Token("REGEX", regex[0], Site(site.source, *regex.span()))
    if text in _OTHER_LANGUAGES:
        raise Invalid(f"Macchiato has no '{text}'", f"write '{_OTHER_LANGUAGES[text]}'")
    if kind == "UNCLOSED":
        raise Invalid(f"this {'comment' if text[0] == '/' else 'string'} is never closed")
    if kind == "OPERATOR":
        kind = _OPERATORS.get(text, text)
    elif kind == "NAME" and after != ".":
        if (
            text == "class"
            and after in (None, "}", ";")
            and _CLASS_HEAD.match(site.source.text, site.end)
        ):
            raise Invalid("classes are not supported", "keep the data in a dictionary")
        kind = _KEYWORDS.get(text, kind)
    return Token(kind, text, site)


_STRING_START = r'"(?:[^"\\]++|\\(?s:.))*+'
VOCABULARY = Vocabulary(
    {
        "BLANK": r"\s+|(?:#|//).*|/\*(?s:.*?)\*/",
        "NAME": "[A-Za-z_][A-Za-z0-9_]*",
        "NUMBER": "[0-9]+",
        "STRING": _STRING_START + '"',
        "OPERATOR": r"[=!<>]=|&&|\|\||/(?![/*])|[-+*\\^~=<>!%()\[\]{},;:.]",
        "UNCLOSED": rf'/\*(?!(?s:.*?)\*/)(?s:.*)|{_STRING_START}(?!")',
    },
    _classify,
)
