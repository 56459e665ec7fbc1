"""MIDILC for an editor."""

from midic.frontends.midilc.lexer import KEYWORDS, VOCABULARY
from midic.intake.outline import Offer, Outline, Symbol, slot_for_names
from midic.ir.instruments import INSTRUMENTS
from midic.scripting.outline import script_outline

_HELP = {
    "play": "play(s) adds a Sequence to the song, as a track",
    **dict.fromkeys(("setTempo", "set_tempo"), "sets the song's tempo, in beats a minute"),
    **dict.fromkeys(
        ("setInstrument", "set_instrument"), "sets the instrument of later plays, by name or number"
    ),
    "new_sequence": "new_sequence() gives an empty Sequence",
    "new_chord": "new_chord(n, ...) gives a Chord with the first note's duration",
    "rand": "rand(n) gives a number from 0 to n - 1",
    "Number": "a whole number of 32 bits",
    "Note": "a pitch or a rest, with a duration: Ab3e",
    "Chord": "notes of one duration: (C4, E4, G4)",
    "Sequence": "any sum of notes, chords and sequences",
    "Void": "the type of a function that gives nothing",
    "pitch": "of a Note: C4 is 60, and a rest -1",
    "duration": "of a Note or a Chord, in sixteenths",
    "length": "how many notes a Chord has, or chords a Sequence",
}
_MEMBERS = ("pitch", "duration", "length")


def outline(text: str) -> Outline:
    found, tokens = script_outline(text, VOCABULARY, _HELP, KEYWORDS, _MEMBERS)
    found.symbols = [
        Symbol(token.text, "function", *token.site[1:])
        for before, token, after in tokens
        if (before.type, token.type, after.type) == ("TYPE", "NAME", "(")
    ]
    names = [Offer(name, f"program {number}") for number, name in enumerate(INSTRUMENTS)]
    found.instruments = r'set_?[iI]nstrument\s*\(\s*"', names
    found.slots.insert(0, slot_for_names(*found.instruments))
    return found
