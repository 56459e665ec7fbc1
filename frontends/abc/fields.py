"""What `M:`, `L:` and `Q:` say."""

import re
from fractions import Fraction
from functools import lru_cache

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Invalid
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import look_alike_help, quote
from midic.frontends.abc.score import WHOLE
from midic.ir import MAX_TEMPO, MICROSECONDS_PER_MINUTE
from midic.score.tempo import tempo_of_word
from midic.score.time import Ratio, Time, scaled

_NUMBER = "[0-9]{1,4}(?![0-9])"
_TEMPO = re.compile(
    rf"""(?: (?: (?P<lengths>(?:{_NUMBER}/{_NUMBER}\s*)+)   # the beat is 1/4, or 1/4 3/8,
               | C(?P<units>{_NUMBER})?\s*                  # or so many units
             ) =\s* )?
    (?P<rate>[0-9]{{1,6}}(?:\.[0-9]{{1,6}})?)""",
    re.VERBOSE,
)


class Doubtful(Invalid):
    """A fault that gets a warning rather than an error."""

    def __init__(
        self, message: str, help: str | None = None, *, code: WarningName = "unnamed"
    ) -> None:
        super().__init__(message, help)
        self.code = code


@lru_cache(maxsize=256)
def metre_in(text: str) -> Ratio | None:
    """None is free metre."""
    text = "".join(text.split()) if text[:1] in "Cc" else text
    if text.lower() in ("", "none"):
        return None
    if text in ("C", "C|"):
        return (4, 4) if text == "C" else (2, 2)
    match = re.match(rf"\(?({_NUMBER}(?:\s*\+\s*{_NUMBER})*)\)?\s*/\s*({_NUMBER})", text)
    if not match:
        message = f"{quote(text)} is not a metre; taken as free"
        raise Doubtful(message, "for example M:6/8", code="invalid-metre")
    metre = sum(map(int, match[1].split("+"))), int(match[2])
    if 0 in metre:
        raise Invalid("a metre cannot have a zero in it")
    return metre


@lru_cache(maxsize=256)
def unit_in(text: str) -> Time:
    match = re.match(rf"({_NUMBER})(?:\s*/\s*({_NUMBER})|\s*$)", text)
    if not match or not int(match[1]) or not int(match[2] or 1):
        help = look_alike_help(text) or "for example L:1/8"
        raise Invalid(f"{quote(text)} is not a note length", help)
    return scaled(WHOLE, int(match[1]), int(match[2] or 1))


@lru_cache(maxsize=256)
def tempo_in(text: str, unit: Time) -> Fraction | None:
    """In quarter notes a minute; None for mere words."""
    figures = re.sub('"[^"]*"?', "", text).strip()
    if not figures:
        return tempo_of_word(text.replace('"', ""))
    match = _TEMPO.fullmatch(figures)
    divides_by_zero = re.search("/0+(?![0-9])", figures)
    if match and not divides_by_zero:
        if match["lengths"]:
            beat = sum(map(Fraction, match["lengths"].split()))
        else:
            beat = Fraction(unit * int(match["units"] or 1), WHOLE)
        quarters = 4 * beat * Fraction(match["rate"])
        if quarters and 1 <= MICROSECONDS_PER_MINUTE / quarters <= MAX_TEMPO:
            return quarters
    message = f"{quote(text)} is not a tempo; ignored"
    raise Doubtful(message, "for example Q:1/4=120", code="invalid-tempo")


keep_old_names(__name__)
