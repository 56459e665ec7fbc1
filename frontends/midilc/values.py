"""Numbers, Notes and Chords at run time. The last two are plain tuples, for speed:

Note    (pitch, duration)            the pitch of a rest is None, so no transposition makes one
Chord   (pitches, duration, start)
"""

from midic.diagnostics import Invalid
from midic.frontends.midilc.lexer import NOTE_LITERAL
from midic.frontends.midilc.nodes import Literal
from midic.intake.source import in_range, parse_int
from midic.ir import MAX_DELTA
from midic.ir.pitches_and_keys import pitch_of

Pitch = int | None
Note = tuple[Pitch, int]
Chord = tuple[tuple[Pitch, ...], int, int]

REST = -1
QUARTER = 4
# A sixteenth in ticks, and the most sixteenths that a track may last.
SIXTEENTH = 120
LATEST = MAX_DELTA // SIXTEENTH
_SIGN_BIT = 2**31
_DURATIONS = {"w": 16, "h": 8, "q": QUARTER, "e": 2, "s": 1, "": QUARTER}


def wrap(number: int) -> int:
    return (number + _SIGN_BIT) % (2 * _SIGN_BIT) - _SIGN_BIT


def pitch_from(number: int) -> Pitch:
    return None if number == REST else number


def shifted(pitches: tuple[Pitch, ...], semitones: int) -> tuple[Pitch, ...]:
    moved = [None if pitch is None else pitch + semitones for pitch in pitches]
    return tuple([p if p is None or 0 <= p < 128 else wrap_pitch(p) for p in moved])


def wrap_pitch(pitch: int) -> int:
    """It adds to the pitch, because a sum keeps the pitch's velocity and origin."""
    return pitch if -_SIGN_BIT <= pitch < _SIGN_BIT else pitch + (wrap(int(pitch)) - pitch)


def within(what: str, number: int, low: int, high: int, help: str) -> int:
    try:
        return in_range(what, number, low, high)
    except Invalid as error:
        raise Invalid(error.message, help) from None


def checked_index(index: int, length: int, what: str) -> int:
    if not 0 <= index < length:
        raise Invalid(f"index {index} is outside this {what} of length {length}")
    return index


def literal_value(literal: Literal) -> int | str | Note:
    kind, text, _ = literal.token
    if kind == "STRING":
        return text[1:-1]
    if note := NOTE_LITERAL.fullmatch(text):
        letter, accidental, octave, duration = note.groups()
        if letter == "R":
            return None, _DURATIONS[duration]
        return pitch_of(letter, accidental, int(octave or 4)), _DURATIONS[duration]
    number = -parse_int(text) if literal.is_negated else parse_int(text)
    return in_range("the Number", number, -_SIGN_BIT, _SIGN_BIT - 1)
