"""The values of literals."""

import re
import warnings
from typing import Any

from midic.diagnostics import Invalid, limits
from midic.diagnostics.wording import quote
from midic.passes.macchiato.values import string
from midic.scripting.parsing import Token

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
# Escapes and sets are matched only to be passed over.
_JAVAS_NAMED_GROUP = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]?|(\(\?<)(?![=!])")


def to_number(value: Any) -> int:
    if type(value) is int:
        return value
    text = string(value).strip()
    if not re.fullmatch("[-+]?[0-9]+", text):
        raise Invalid(f"{quote(value)} is not a whole number")
    # A bit is a little over 0.3 digits.
    if len(text) > limits.MAX_NUMBER_BITS // 3 or int(text).bit_length() > limits.MAX_NUMBER_BITS:
        raise Invalid(limits.too_large_a_number())
    return int(text)


def unquoted(text: str) -> str:
    return re.sub(r"(?s)\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text[1:-1])


def literal_value(token: Token) -> int | bool | str | re.Pattern[str]:
    kind, text, _ = token
    if kind == "NUMBER":
        return to_number(text)
    if kind == "BOOLEAN":
        return text == "true"
    if kind == "STRING":
        return unquoted(text)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return re.compile(
                _JAVAS_NAMED_GROUP.sub(lambda m: "(?P<" if m[1] else m[0], text[1:-1])
            )
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        raise Invalid(f"not a valid regular expression: {error}") from None
