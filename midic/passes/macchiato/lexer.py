"""Macchiato's tokens."""

import re

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Invalid
from midic.ir.source_map import Site
from midic.scripting.parsing import Token, Vocabulary

KEYWORDS = {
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
_BLANK = r"\s+|(?:#|//).*|/\*(?s:.*?)\*/"
_NEXT_WORD = re.compile(rf"(?:{_BLANK})*+(\w+|!=|.?)")
# Where a header stands, and which word is a keyword at that point.
_CLAUSES = {"class": ("where",), "def": ("requires", "ensures"), "requires": ("ensures",)}


class _Classifier:
    """`class`, `where`, `requires`, `ensures` and `old` are names, but for their own places."""

    def __init__(self) -> None:
        self._depth = 0
        # The keyword that began the header or clause in hand, and the depth of brackets there.
        self._part, self._part_depth = "", 0

    def __call__(self, token: Token, previous: Token | None) -> Token:
        kind, text, site = token
        after = previous.type if previous else None
        if text == "/" and (after not in _OPERAND_ENDS or (after == "}" and not self._depth)):
            if regex := _REGEX.match(site.source.text, site.start):
                return Token("REGEX", regex[0], Site(site.source, *regex.span()))
            if after != "}":
                raise Invalid("this regular expression is not closed on its line")
        if text in _OTHER_LANGUAGES:
            raise Invalid(f"Macchiato has no '{text}'", f"write '{_OTHER_LANGUAGES[text]}'")
        if kind == "UNCLOSED":
            raise Invalid(f"this {'comment' if text[0] == '/' else 'string'} is never closed")
        if kind == "OPERATOR":
            kind = _OPERATORS.get(text, text)
            self._follow_brackets(text, after)
        elif kind == "NAME" and after != ".":
            kind = text.upper() if self._is_keyword(token, after) else KEYWORDS.get(text, kind)
            if kind in ("CLASS", "DEF", "WHERE", "REQUIRES", "ENSURES"):
                self._part, self._part_depth = text, self._depth
        return Token(kind, text, site)

    def _follow_brackets(self, text: str, after: str | None) -> None:
        opens_body = text == "{" and after in _OPERAND_ENDS
        if self._depth == self._part_depth and (opens_body or text == ";"):
            self._part = ""
        self._depth += (text in ("(", "[", "{")) - (text in (")", "]", "}"))

    def _is_keyword(self, token: Token, after: str | None) -> bool:
        if token.text == "class":
            word = _next_word(token)
            is_free = not self._depth and after not in ("DEF", "IMPORT", "CLASS")
            return is_free and word.isidentifier() and word not in KEYWORDS
        if token.text == "old" and self._part == "ensures":
            word = _next_word(token)
            is_operand = re.match(r'[\w"(\[]', word) is not None
            return is_operand and word not in ("and", "or", "xor", "exists")
        is_in_place = after in _OPERAND_ENDS and self._depth == self._part_depth
        return is_in_place and token.text in _CLAUSES.get(self._part, ())


def _next_word(token: Token) -> str:
    return next(_NEXT_WORD.finditer(token.site.source.text, token.site.end))[1]


_STRING_START = r'"(?:[^"\\]++|\\(?s:.))*+'
_PATTERNS = {
    "BLANK": _BLANK,
    "NAME": "[A-Za-z_][A-Za-z0-9_]*",
    "NUMBER": "[0-9]+",
    "STRING": _STRING_START + '"',
    "OPERATOR": r"[=!<>]=|&&|\|\||/(?![/*])|[-+*\\^~=<>!%()\[\]{},;:.]",
    "UNCLOSED": rf'/\*(?!(?s:.*?)\*/)(?s:.*)|{_STRING_START}(?!")',
}


def vocabulary() -> Vocabulary:
    """For one file."""
    return Vocabulary(_PATTERNS, _Classifier())


keep_old_names(__name__)
