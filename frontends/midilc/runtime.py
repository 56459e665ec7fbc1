"""The operators that compiled code calls. Each checks its operands, as classic programs need."""

from collections import Counter
from functools import partial
from typing import Any, NoReturn

from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.midilc.accents import AccentedPitch, accented
from midic.frontends.midilc.dialects import Dialect
from midic.frontends.midilc.nodes import CHORD, NOTE, NUMBER, SEQUENCE, STRING, WIDENING
from midic.frontends.midilc.sequence import Sequence, mismatch, to_sequence, type_of
from midic.frontends.midilc.signatures import check_attribute
from midic.frontends.midilc.values import (
    QUARTER,
    REST,
    Chord,
    Note,
    checked_index,
    pitch_from,
    shifted,
    wrap,
    wrap_pitch,
)
from midic.scripting.division import quotient, remainder
from midic.scripting.machine import Machine


class Runtime:
    def __init__(self, machine: Machine, dialect: Dialect) -> None:
        self.machine = machine
        self.dialect = dialect

    def helpers(self) -> dict[str, Any]:
        """What compiled code can call, by name."""
        return {
            "transpose": self.transpose,
            "equal": self.equal,
            "measures": self.measures,
            "chord_of": self.chord_of,
            "new_chord": self.new_chord,
            "get_item": self.get_item,
            "set_item": self.set_item,
            "get_attribute": self.get_attribute,
            "set_attribute": self.set_attribute,
            "wrap": wrap,
            "quotient": quotient,
            "remainder": remainder,
            "by_value": by_value,
            "returned": returned,
            "unset": unset,
            "to_Number": to_number,
            "to_Note": to_note,
            "to_Chord": to_chord,
            "to_Sequence": self.to_sequence,
            "new_sequence": Sequence.empty(self.machine).copy,
            "add": partial(self.dialect.add, self.machine),
            "append": Sequence.plus,
        }

    def to_sequence(self, value: Any) -> Sequence:
        if value == 0 and self.dialect.zero_is_empty_sequence:
            return Sequence.empty(self.machine)
        return to_sequence(value, self.machine)

    def new_chord(self, *values: Any) -> Chord:
        notes = [to_note(value) for value in values]
        return tuple([pitch for pitch, _ in notes]), notes[0][1], 0

    def chord_of(self, *values: Any) -> Chord:
        chord = self.new_chord(*values)
        for value in values:
            _check_duration(to_note(value), chord)
        return chord

    def transpose(self, value: Any, semitones: int) -> Any:
        if type(value) is tuple and isinstance(value[0], int):
            pitch = value[0] + semitones
            return (pitch if 0 <= pitch < 128 else wrap_pitch(pitch)), value[1]
        if type(value) is Sequence:
            chords = value.chords()
            self.machine.spend(8 * sum([len(chord[0]) for chord in chords]))
            return value.with_chords([(shifted(p, semitones), d, s) for p, d, s in chords])
        if type(value) is tuple and len(value) == 3:
            self.machine.spend(len(value[0]))
            return shifted(value[0], semitones), value[1], value[2]
        note = to_note(value)
        return note if note[0] is None else self.transpose(note, semitones)

    def equal(self, left: Any, right: Any) -> bool:
        kind, left, right = self._widened(left, right)
        if kind == SEQUENCE:
            return left.length == right.length and all(
                map(self._same, left.chords(), right.chords())
            )
        return self._same(left, right) if kind == CHORD else bool(left == right)

    def measures(self, left: Any, right: Any) -> int:
        """The left less the right: in pitch for Notes, and otherwise in duration."""
        kind, *both = self._widened(left, right)
        if kind == SEQUENCE:
            return int(both[0].duration - both[1].duration)
        name = "pitch" if kind == NOTE else "duration"
        return self.get_attribute(both[0], name) - self.get_attribute(both[1], name)

    def _same(self, left: Chord, right: Chord) -> bool:
        self.machine.spend(8 + len(left[0]))
        return left[1] == right[1] and (
            left[0] == right[0] or Counter(left[0]) == Counter(right[0])
        )

    def _widened(self, left: Any, right: Any) -> tuple[str, Any, Any]:
        """Two values that are not both Numbers, as the wider one's type."""
        types = type_of(left), type_of(right)
        if STRING in types:
            raise Invalid("a string cannot be compared")
        kind = max(types, key=WIDENING.index)
        widen = to_note if kind == NOTE else to_chord if kind == CHORD else self.to_sequence
        return kind, widen(left), widen(right)

    def get_item(self, whole: Any, index: int) -> Any:
        if type(whole) is Sequence:
            return whole.get(index)
        pitches, duration, _ = _subscriptable(whole)
        return pitches[checked_index(index, len(pitches), CHORD)], duration

    def set_item(self, whole: Any, index: int, value: Any) -> Any:
        """Gives the changed whole, which for a Sequence is the same object."""
        if type(whole) is Sequence:
            pitches, duration, start = to_chord(value)
            if not (self.dialect.chords_carry_start and type_of(value) == CHORD):
                start = whole.get(index)[2]
            whole.put(index, (pitches, duration, start))
            return whole
        pitches, duration, start = _subscriptable(whole)
        checked_index(index, len(pitches), CHORD)
        note = to_note(value)
        if not self.dialect.chords_impose_duration:
            duration = note[1] if len(pitches) == 1 else _check_duration(note, whole)
        self.machine.spend(len(pitches))
        return (*pitches[:index], note[0], *pitches[index + 1 :]), duration, start

    def get_attribute(self, whole: Any, name: str) -> int:
        check_attribute(type_of(whole), name)
        if type(whole) is Sequence:
            if name == "length":
                return wrap(whole.length)
            return wrap(whole.current if name == "current" else whole.beginning)
        if name == "pitch":
            return REST if whole[0] is None else int(whole[0])
        return len(whole[0]) if name == "length" else wrap(whole[1 if name == "duration" else 2])

    def set_attribute(self, whole: Any, name: str, value: Any) -> Any:
        check_attribute(type_of(whole), name)
        number = to_number(value)
        match name:
            case "pitch":
                if type(whole[0]) is AccentedPitch:
                    return accented(pitch_from(number), whole[0].velocity), whole[1]
                return pitch_from(number), whole[1]
            case "duration":
                return whole[0], number, *whole[2:]
            case "start":
                return whole[0], whole[1], number
            case "current":
                whole.move_to(number)
            case "beginning":
                whole.beginning = number
        return whole


def to_number(value: Any) -> int:
    if type(value) is not int:
        raise mismatch(NUMBER, value)
    return value


def to_note(value: Any) -> Note:
    if type(value) is int:
        return pitch_from(value), QUARTER
    if type(value) is not tuple or len(value) != 2:
        raise mismatch(NOTE, value)
    return value


def to_chord(value: Any) -> Chord:
    if type(value) is tuple and len(value) == 3:
        return value
    if type(value) not in (int, tuple):
        raise mismatch(CHORD, value)
    pitch, duration = to_note(value)
    return (pitch,), duration, 0


def by_value(value: Any) -> Any:
    return value.settled_copy() if type(value) is Sequence else value


def returned(value: Any) -> Any:
    if value is None:
        raise Invalid("this function ended without returning a value")
    return value


def unset(name: str) -> NoReturn:
    raise Invalid(f"{quote(name)} is read before it has been given a value")


def _subscriptable(value: Any) -> Chord:
    if type_of(value) != CHORD:
        raise mismatch(f"{CHORD} or a {SEQUENCE}", value)
    return to_chord(value)


def _check_duration(note: Note, chord: Chord) -> int:
    if note[1] != chord[1]:
        raise Invalid(
            f"the notes of a Chord must have one duration, not {chord[1]} and {note[1]} sixteenths"
        )
    return note[1]
