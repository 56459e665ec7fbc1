"""MIDILC for an editor."""

import re

from midic.frontends.midilc.lexer import KEYWORDS, VOCABULARY
from midic.frontends.midilc.signatures import BUILT_INS, USAGES
from midic.intake.outline import Offer, Outline, Symbol, slot_for_names
from midic.ir.drum_names import DRUM_KEYS
from midic.ir.instruments import INSTRUMENTS
from midic.scripting.outline import script_outline

_HELP = {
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
# The head of a function, in either dialect.
_DEFINITION = re.compile(r"\b(\w++)\s*+\([^()]*+\)\s*+\{")


def outline(text: str) -> Outline:
    own = set(_DEFINITION.findall(text))
    usages = {name: USAGES[each.helper] for name, each in BUILT_INS.items() if name not in own}
    found, tokens = script_outline(text, VOCABULARY, usages | _HELP, KEYWORDS, _MEMBERS)
    # A variable may have the name of a built-in function.
    found.words = [
        word._replace(help=None) if word.kind == "variable" and word.refers_to in usages else word
        for word in found.words
    ]
    found.symbols = [
        Symbol(token.text, "function", *token.site[1:])
        for before, token, after in tokens
        if (before.type, token.type, after.type) == ("TYPE", "NAME", "(")
    ]
    names = [Offer(name, f"program {number}") for number, name in enumerate(INSTRUMENTS)]
    names.append(Offer("Drums", "channel 10"))
    found.instruments = r'set_?[iI]nstrument\s*\(\s*"', names
    drums = [Offer(name, f"key {key}") for name, key in DRUM_KEYS.items()]
    found.slots[:0] = [
        slot_for_names(*found.instruments),
        slot_for_names(r'\bdrum\s*\(\s*"', drums),
    ]
    return found
