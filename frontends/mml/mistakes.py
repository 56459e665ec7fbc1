"""What to say about text that is no command. Only a song with errors imports this."""

import re

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote, unexpected_character
from midic.ir.pitches_and_keys import PITCH_CLASSES

_UNCLOSED = "this string is not closed on its line"


def explain(text: str, commands: list[str]) -> Invalid:
    lower = text.lower()
    if lower.startswith("mml@"):
        return _other_dialect(text, "leave 'MML@' out, and separate the parts with ';', not ','")
    if text[0] == "^":
        return _other_dialect(text, f"a tie is '&' and the note again: c4&c{text[1:20] or 8}")
    if number := re.fullmatch("n([0-9]{1,3})", lower):
        octave, semitone = divmod(int(number[1]), 12)
        return _other_dialect(
            text, f"write the note by name: o{octave - 2} {PITCH_CLASSES[semitone].lower()}"
        )
    if text[0] == "]":
        return _other_dialect(
            f"[...{text}",
            f"a loop is /:{text[1:20]} cde :/ and a chord takes its lengths inside: [c4e4g4]",
        )
    if text == ",":
        return _other_dialect(text, "parts are separated by ';'")
    if text[0] in "'\"":
        return Invalid("a string cannot stand here" if _is_closed(text) else _UNCLOSED)
    if re.match(r"[0-9.%+-]", text):
        return Invalid(f"{quote(text)} belongs to no note", "a note has no spaces in it: c+4.")
    if re.fullmatch(r"@\s*[0-9]+", text):
        return _other_dialect(text, "a program change is @pc and a number from 1 to 128")
    if name := re.match("@?[A-Za-z]+", text):
        return Invalid(f"unknown command {quote(name[0])}", did_you_mean(name[0], commands))
    return Invalid(*unexpected_character(text[0]))


def explain_missing_string(directive: str, value: str) -> Invalid:
    if value[:1] in ("'", '"'):
        return Invalid(_UNCLOSED)
    message, help = unexpected_character(value[:1] or " ")
    if help:
        return Invalid(message, help)
    return Invalid(f"{directive} takes a string", f"for example {directive} 'text'")


def _is_closed(text: str) -> bool:
    return len(text) > 1 and text[-1] == text[0]


def _other_dialect(text: str, spelling: str) -> Invalid:
    return Invalid(f"{quote(text)} is from another dialect of MML", spelling)
