"""The meaning of one token's text, whatever stands around it."""

import re

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.mml.command import (
    BREAK,
    BROKEN,
    CHORD,
    CHORD_END,
    DEFAULT_LENGTH,
    DIRECTIVE,
    EMITTER,
    NOTE,
    PART_END,
    REPEAT,
    REPEAT_END,
    REST,
    SETTING,
    TIE,
    TIMED_NOTE,
    TIMED_REST,
    TUPLET,
    TUPLET_END,
    Action,
    Command,
    Length,
)
from midic.frontends.mml.expansion import LOST
from midic.frontends.mml.numbered import decode_numbered
from midic.frontends.mml.performer import Performer
from midic.intake.source import in_range, parse_int
from midic.ir.pitches_and_keys import SEMITONES

_FINEST_LENGTH = 384


_PUNCTUATION = {
    "<": Command(SETTING, Performer.shift_octave, 1),
    ">": Command(SETTING, Performer.shift_octave, -1),
    "[": Command(CHORD, Performer.begin_chord),
    "]": Command(CHORD_END, Performer.end_chord),
    "{": Command(TUPLET, Performer.begin_tuplet),
    "&": Command(TIE, Performer.tie),
    ";": Command(PART_END, Performer.end_part),
    "/": Command(BREAK),
    ":/": Command(REPEAT_END),
    "p": Command(EMITTER, Performer.send, ((ir.CONTROL, 64, 127),)),
    "x": Command(EMITTER, Performer.send, ((ir.CONTROL, 64, 0),)),
}


def decode(text: str) -> Command:
    """Raises Invalid if the token means nothing, or holds a value out of range."""
    if LOST in text:
        return Command(BROKEN)
    lower = text.lower() if text.isascii() else text[:1].lower() + text[1:]
    first = lower[0] if text[0].isascii() else ""
    if lower in _PUNCTUATION:
        return _PUNCTUATION[lower]
    if first in SEMITONES and not lower.startswith("bt"):
        return _note(lower)
    if first == "r":
        length = _length(lower[1:])
        return Command(TIMED_REST if length else REST, Performer.rest, None, length)
    if first == "l" and lower != "l":
        return Command(DEFAULT_LENGTH, Performer.set_length, None, _length(lower[1:].lstrip()))
    if first == "}":
        return Command(TUPLET_END, Performer.end_tuplet, None, _length(lower[1:].lstrip()))
    if first in ("(", ")"):
        steps = parse_int(lower[1:].strip() or "1")
        return Command(SETTING, Performer.shift_velocity, steps if first == "(" else -steps)
    if lower.startswith("/:"):
        return Command(REPEAT, argument=parse_int(lower[2:].strip() or "2"))
    if first == "&":
        raise Invalid("a tie needs its note again", f"for example c4&c{text[1:20]}")
    if first == "#":
        return _directive(text)
    if lower.startswith("@sy") and text[3:].lstrip()[:1] in ("'", '"'):
        _string("@sy", text[3:].lstrip())
        return Command(SETTING)
    return decode_numbered(text)


def _note(text: str) -> Command:
    suffix = text[1:].lstrip("+#-")
    accidentals = len(text) - len(suffix) - 1
    semitone = SEMITONES[text[0]] + accidentals - 2 * text.count("-")
    length = _length(suffix)
    return Command(TIMED_NOTE if length else NOTE, Performer.note, semitone, length)


def _length(text: str) -> Length | None:
    if not text:
        return None
    number = text.rstrip(".")
    dots = len(text) - len(number)
    if not number:
        return Length(None, None, dots)
    if not number.removeprefix("%").isdigit():
        raise Invalid(f"{quote(text)} is not a length", "accidentals, then length, then dots: c+4.")
    if number[0] == "%":
        return Length(None, in_range("tick length", parse_int(number[1:]), 0, ir.MAX_DELTA), dots)
    divisor = parse_int(number)
    if divisor == 0 or _FINEST_LENGTH % divisor:
        valid = " ".join(str(n) for n in range(1, _FINEST_LENGTH + 1) if _FINEST_LENGTH % n == 0)
        message = f"note length {divisor} does not divide {_FINEST_LENGTH}"
        raise Invalid(message, f"use one of {valid}, or %ticks")
    return Length(divisor, None, dots)


_TEXT_DIRECTIVES: dict[str, Action] = {
    "#title": Performer.set_title,
    "#copyright": Performer.set_copyright,
    "#marker": Performer.add_marker,
    "#track": Performer.name_track,
    "#include": Performer.ignore,
}
_REVERSALS: dict[str, Action] = {
    "#octave": Performer.reverse_octave,
    "#velocity": Performer.reverse_velocity,
}


def _string(owner: str, text: str) -> str:
    if len(text) < 2 or text[0] not in "'\"" or text[-1] != text[0]:
        from midic.frontends.mml.mistakes import explain_missing_string

        raise explain_missing_string(owner, text)
    return text[1:-1]


def _directive(text: str) -> Command:
    word, value = re.split(r"(?<=^#)(?![A-Za-z])|(?<=[A-Za-z])(?![A-Za-z])", text, maxsplit=1)
    name, value = word.lower(), value.strip()
    if name in _TEXT_DIRECTIVES:
        return Command(DIRECTIVE, _TEXT_DIRECTIVES[name], _string(name, value))
    if name in _REVERSALS:
        if value.lower() != "reverse":
            raise Invalid(f"{name} must be followed by 'reverse'")
        return Command(DIRECTIVE, _REVERSALS[name])
    if name == "#timebase":
        if not re.fullmatch("[0-9]+", value):
            raise Invalid("#timebase takes one whole number", "for example #timebase 960")
        return Command(
            DIRECTIVE, Performer.set_timebase, in_range("timebase", parse_int(value), 48, 9600)
        )
    from midic.frontends.mml.mistakes import explain_directive

    raise explain_directive(word, value, [*_TEXT_DIRECTIVES, *_REVERSALS, "#timebase"])
