"""The meaning of one token's text, whatever stands around it."""

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.mml.command import (
    BAR_CHECK,
    BREAK,
    BROKEN,
    CHORD,
    CHORD_END,
    DEFAULT_LENGTH,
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
    Command,
    Length,
)
from midic.frontends.mml.directives import decode_directive, string_of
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
    "|": Command(BAR_CHECK),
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
        return decode_directive(text)
    if lower.startswith("@sy") and text[3:].lstrip()[:1] in ("'", '"'):
        string_of("@sy", text[3:].lstrip())
        return Command(SETTING)
    if lower.startswith("@ramp"):
        return _ramp(lower[5:])
    return decode_numbered(text)


def _note(text: str) -> Command:
    suffix = text[1:].lstrip("+#-")
    accidentals = len(text) - len(suffix) - 1
    semitone = SEMITONES[text[0]] + accidentals - 2 * text.count("-")
    length = _length(suffix)
    return Command(TIMED_NOTE if length else NOTE, Performer.note, semitone, length)


def _ramp(text: str) -> Command:
    *numbers, length = (part.strip() for part in text.split(","))
    if len(numbers) != 3 or not all(map(str.isdigit, numbers)):
        message = "'@ramp' takes a controller, its first and last value, and a length"
        raise Invalid(message, "for example @ramp11,100,20,1")
    names = ("controller", "controller value", "controller value")
    values = [in_range(name, parse_int(n), 0, 127) for name, n in zip(names, numbers, strict=True)]
    return Command(EMITTER, Performer.ramp, tuple(values), _length(length))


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
        for_games = "; for a game score, pass --from mabi" * (0 < divisor <= 64)
        raise Invalid(message, f"use one of {valid}, or %ticks{for_games}")
    return Length(divisor, None, dots)
