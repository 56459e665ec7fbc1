"""Values as `print` shows them: music is an expression that would give the same music."""

from typing import Any

from midic.diagnostics.limits import ITEMS_PER_STEP
from midic.frontends.midilc.accents import AccentedPitch
from midic.frontends.midilc.sequence import Sequence
from midic.frontends.midilc.values import QUARTER, Pitch
from midic.ir.pitches_and_keys import pitch_name
from midic.scripting.machine import Machine

_SUFFIXES = {16: "w", 8: "h", QUARTER: "", 2: "e", 1: "s"}
# The pitches that a literal can spell, from C0 to B9.
_LOWEST, _HIGHEST = 12, 131
_STEPS_FOR_A_LINE = 100
_STEPS_FOR_A_NOTE = 4


class Printer:
    def __init__(self, machine: Machine, joins_notes: bool) -> None:
        """`joins_notes` says whether `Note + Note` is a Sequence in the program's dialect."""
        self._machine = machine
        self._joins_notes = joins_notes

    def print(self, *values: Any) -> int:
        self._machine.spend(_STEPS_FOR_A_LINE * ITEMS_PER_STEP)
        self._machine.context.on_print(" ".join(map(self._text, values)))
        return 0

    def _text(self, value: Any) -> str:
        if type(value) is Sequence:
            text = self._sequence(value)
        elif type(value) is tuple:
            text = self._chord(value[0] if len(value) == 3 else value[:1], value[1])
        else:
            text = str(value)
        self._machine.spend(ITEMS_PER_STEP + len(text))
        return text

    def _sequence(self, sequence: Sequence) -> str:
        # Each piece but the first either adds a chord, or sets an attribute of all before it.
        pieces, current = ["new_sequence()"], 0
        for pitches, duration, start in sequence.chords():
            if start != current:
                pieces.append(f").current = {start})")
            pieces.append(f" + {self._chord(pitches, duration)}")
            current = start + duration
        if sequence.current != current:
            pieces.append(f").current = {sequence.current})")
        if sequence.beginning:
            pieces.append(f").beginning = {sequence.beginning})")
        is_setting = [piece.startswith(")") for piece in pieces]
        if self._joins_notes and is_setting[1:3] in ([False], [False, False]):
            pieces[:2] = [pieces[1].removeprefix(" + ")]
        return "((" * sum(is_setting) + "".join(pieces)

    def _chord(self, pitches: tuple[Pitch, ...], duration: int) -> str:
        self._machine.spend(_STEPS_FOR_A_NOTE * ITEMS_PER_STEP * len(pitches))
        notes = [_note(pitch, duration) for pitch in pitches]
        return notes[0] if len(notes) == 1 else f"({', '.join(notes)})"


def _note(pitch: Pitch, duration: int) -> str:
    suffix = _SUFFIXES.get(duration, "")
    if pitch is None:
        text = "R" + suffix
    else:
        nearest = min(max(pitch, _LOWEST), _HIGHEST)
        text = pitch_name(nearest) + suffix
        if pitch != nearest:
            text = f"({text} .{'+' if pitch > nearest else '-'} {abs(pitch - nearest)})"
    if duration not in _SUFFIXES:
        text = f"({text}.duration = {duration})"
    return f"withVelocity({text}, {pitch.velocity})" if type(pitch) is AccentedPitch else text
