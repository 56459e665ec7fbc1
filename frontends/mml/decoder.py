"""The meaning of one token's text, whatever stands around it."""

import re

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
    Action,
    Command,
    Length,
)
from midic.frontends.mml.directives import decode_directive, leading_string, string_of
from midic.frontends.mml.expansion import LOST
from midic.frontends.mml.numbered import decode_numbered
from midic.frontends.mml.performer import Performer
from midic.intake.source import in_range, parse_int
from midic.ir.pitches_and_keys import SEMITONES

DYNAMICS = {"ppp": 16, "pp": 33, "p": 49, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 126}
_FINEST_LENGTH = 384
_MOST_TIMES = 9999
_SLOPE_GOALS = {"@cresc": 110, "@dim": 40, "@rit": 72, "@accel": 140}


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
        return Command(TIMED_NOTE, Performer.tie_on, None, _length(lower[1:]))
    if first == "]":
        return Command(CHORD_END, Performer.end_chord, None, _chord_length(lower[1:]))
    if first in ("'", '"'):
        return _named_sound(text)
    if first == "!" and len(text) > 1:
        return _dynamic(text)
    if numbered := re.fullmatch("n([0-9]+),?(.*)", lower):
        return _numbered_note(*numbered.groups())
    if lower.startswith("@pc") and text[3:].lstrip()[:1] in ("'", '"'):
        from midic.frontends.mml.names import program_of

        return decode_numbered(f"@pc{program_of(string_of('@pc', text[3:].lstrip())) + 1}")
    if slope := re.fullmatch(r"(?s)(@(?:cresc|dim|rit|accel))(?![a-z])\s*([^,]*),?(.*)", lower):
        return _slope(*map(str.strip, slope.groups()))
    if first == "#":
        return decode_directive(text)
    if lower.startswith("@sy") and text[3:].lstrip()[:1] in ("'", '"'):
        string_of("@sy", text[3:].lstrip())
        return Command(SETTING)
    if lower.startswith("@ramp"):
        return _ramp(lower[5:])
    return decode_numbered(text)


def _note(text: str) -> Command:
    suffix = text[2:] if text[1:2] == "=" else text[1:].lstrip("+#-")
    signs = text[1 : len(text) - len(suffix)]
    semitone = SEMITONES[text[0]] + len(signs.strip("=")) - 2 * signs.count("-")
    length = _length(suffix)
    return Command(
        TIMED_NOTE if length else NOTE, Performer.note, semitone, length, follows_scale=not signs
    )


def _sound(action: Action, argument: object, suffix: str) -> Command:
    length = _length(suffix)
    return Command(TIMED_NOTE if length else NOTE, action, argument, length)


def _numbered_note(number: str, suffix: str) -> Command:
    return _sound(Performer.numbered_note, in_range("pitch", parse_int(number), 0, 127), suffix)


def _named_sound(text: str) -> Command:
    from midic.frontends.mml.names import sound_named

    name, suffix = leading_string("", text)
    return _sound(Performer.named_sound, sound_named(name), suffix)


def _chord_length(text: str) -> Length | None:
    try:
        return _length(text)
    except Invalid as mistake:
        if text.isdigit():
            mistake.help = f"this is a chord's length; a loop is /:{text[:20]} cde :/"
        raise


def _dynamic(text: str) -> Command:
    word = text[1:].lower()
    if word not in DYNAMICS:
        known = " ".join(f"!{each}" for each in DYNAMICS)
        help = f"use one of {known}, with a space before the next note"
        raise Invalid(f"unknown dynamic {quote(text)}", help)
    return Command(SETTING, Performer.set_velocity, DYNAMICS[word])


def _slope(name: str, goal: str, suffix: str) -> Command:
    is_tempo = name in ("@rit", "@accel")
    if not (suffix and re.fullmatch(r"[0-9]+(\.[0-9]+)?" if is_tempo else "[0-9]+", goal)):
        message = (
            f"{quote(name)} takes the {'tempo' if is_tempo else 'velocity'} to reach, and a length"
        )
        raise Invalid(message, f"for example {name}{_SLOPE_GOALS[name]},1*2 for two whole notes")
    if is_tempo:
        from fractions import Fraction

        warning = decode_numbered(f"t{goal}").warning
        return Command(
            EMITTER, Performer.slope_tempo, Fraction(goal[:40]), _length(suffix), warning
        )
    velocity = in_range("velocity", parse_int(goal), 0, 127)
    return Command(SETTING, Performer.slope_velocity, velocity, _length(suffix))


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
    if "^" not in text and "*" not in text:
        return _simple_length(text)
    terms = text.split("^")
    if not all(term[:1].isdigit() or term[:1] == "%" for term in terms[1:]):
        raise Invalid("'^' must be followed by a length", "for example c4^8")
    first_term, *others = map(_product, terms)
    return first_term._replace(added=tuple(others))


def _product(text: str) -> Length:
    length, sign, times = text.partition("*")
    if sign and not times.isdigit():
        raise Invalid("'*' must be followed by one whole number", "for example r1*8 or c8.*3")
    count = in_range("multiple", parse_int(times), 1, _MOST_TIMES) if sign else 1
    return _simple_length(length)._replace(times=count)


def _simple_length(text: str) -> Length:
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
        for_games = "; for a game score, pass --from mabi" if 0 < divisor <= 64 else ""
        raise Invalid(message, f"use one of {valid}, or %ticks{for_games}")
    return Length(divisor, None, dots)
