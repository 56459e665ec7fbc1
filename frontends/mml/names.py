"""Quoted names: of instruments, and of what is played as a note is."""

import re
from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.ir.drum_names import drum_help, drum_named
from midic.ir.instruments import instrument_help, program_named
from midic.ir.pitches_and_keys import SEMITONES
from midic.score.chords import CHORD_SYMBOLS

_NOTE = "[A-G][#b♯♭]?"
_CHORD = re.compile(f"({_NOTE})([^/]*)(?:/({_NOTE}))?")
_ACCIDENTALS = {"": 0, "#": 1, "♯": 1, "b": -1, "♭": -1}


class SoundName(NamedTuple):
    """It is a drum on channel 10 and a chord elsewhere, which only playing it can tell."""

    text: str
    drum: int | None
    # In semitones above the C of the current octave.
    chord: tuple[int, ...]

    def mistake(self, is_for_drums: bool) -> Invalid:
        name = quote(self.text)
        if is_for_drums:
            on_10 = "on channel 10 a name is a drum, and not a chord"
            return Invalid(f"unknown drum {name}", on_10 if self.chord else drum_help(self.text))
        if self.drum is not None:
            return Invalid(f"the drum {name} needs channel 10", "write #part 'Kit' drums, or @ch10")
        return Invalid(f"unknown chord {name}", _chord_help(self.text))


def sound_named(text: str) -> SoundName:
    match = _CHORD.fullmatch(text.strip())
    if not (match and match[2] in CHORD_SYMBOLS):
        return SoundName(text, drum_named(text), ())
    root = _semitone(match[1])
    bass = [root - ((root - _semitone(match[3])) % 12 or 12)] if match[3] else []
    chord = *bass, *(root + step for step in CHORD_SYMBOLS[match[2]])
    return SoundName(text, drum_named(text), chord)


def _semitone(note: str) -> int:
    return SEMITONES[note[0].lower()] + _ACCIDENTALS[note[1:]]


def _chord_help(text: str) -> str:
    if program_named(text) is not None:
        return f"an instrument is chosen with @pc{quote(text)}"
    capitalised = text[:1].upper() + text[1:]
    match = _CHORD.fullmatch(capitalised)
    if match is None:
        return "a chord is a capital letter and a type, such as 'Am7', 'Bb' or 'C/G'"
    if match[2] in CHORD_SYMBOLS:
        return f"did you mean {quote(capitalised)}?"
    # A type that is merely near would be another chord, so only swapped letters are mended.
    for known in CHORD_SYMBOLS:
        if sorted(known) == sorted(match[2]):
            return f"did you mean {quote(match[1] + known)}?"
    types = " ".join(filter(None, CHORD_SYMBOLS))
    return f"the types are {types}; write any other chord out, as in [ceg<d>]"


def program_of(name: str) -> int:
    if (program := program_named(name)) is None:
        drums = "for drums write #part 'Kit' drums, with no quotes around that word, or @ch10"
        help = instrument_help(name, drums) or "for example 'Flute' or 'Electric Piano 1'"
        raise Invalid(f"unknown instrument {quote(name)}", help)
    return program
