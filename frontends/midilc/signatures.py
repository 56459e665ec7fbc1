"""The built-in functions and attributes, as the checker and the run time both know them."""

from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.midilc.nodes import ANY, CHORD, NOTE, NUMBER, SEQUENCE, STRING, VOID


class BuiltIn(NamedTuple):
    helper: str
    returns: str
    parameters: tuple[str, ...]
    repeats_parameter: bool = False
    last_is_optional: bool = False

    def parameters_for(self, count: int) -> list[str]:
        """The parameters that come nearest to fitting a call with this many arguments."""
        if self.repeats_parameter:
            return list(self.parameters) * max(count, 1)
        omits_last = self.last_is_optional and count < len(self.parameters)
        return list(self.parameters[:-1] if omits_last else self.parameters)


INSTRUMENT = "Number or a string"
# As a parameter it takes music without widening it, and as a result it is that argument's type.
MUSIC = "Note, a Chord or a Sequence"

_WITH_TWO_SPELLINGS = {
    "setTempo": BuiltIn("set_tempo", VOID, (NUMBER, NUMBER), last_is_optional=True),
    "setInstrument": BuiltIn("set_instrument", VOID, (INSTRUMENT,)),
    "setVelocity": BuiltIn("set_velocity", VOID, (NUMBER,)),
    "setGate": BuiltIn("set_gate", VOID, (NUMBER,)),
    "setSpeed": BuiltIn("set_speed", VOID, (NUMBER, NUMBER)),
    "setMetre": BuiltIn("set_metre", VOID, (NUMBER, NUMBER)),
    "setKey": BuiltIn("set_key", VOID, (STRING,)),
    "setTitle": BuiltIn("set_title", VOID, (STRING,)),
    "withVelocity": BuiltIn("with_velocity", MUSIC, (MUSIC, NUMBER)),
}
BUILT_INS = {
    "play": BuiltIn("play", VOID, (SEQUENCE,)),
    **_WITH_TWO_SPELLINGS,
    **{built_in.helper: built_in for built_in in _WITH_TWO_SPELLINGS.values()},
    "new_sequence": BuiltIn("new_sequence", SEQUENCE, ()),
    "new_chord": BuiltIn("new_chord", CHORD, (NOTE,), repeats_parameter=True),
    "rand": BuiltIn("rand", NUMBER, (NUMBER,)),
    "drum": BuiltIn("drum", NOTE, (STRING,)),
    "print": BuiltIn("print", VOID, (ANY,), repeats_parameter=True),
}

# One line on each built-in, by its helper, for an editor and for a call that does not fit.
USAGES = {
    "play": "play(s) adds a Sequence to the song, as a track",
    "set_tempo": "setTempo(bpm) sets the song's tempo; setTempo(bpm, at) does so at that sixteenth",
    "set_instrument": 'setInstrument(x) gives later plays an instrument: a name, number or "Drums"',
    "set_velocity": "setVelocity(n) sets the velocity of later plays, from 1 to 127",
    "set_gate": "setGate(percent) sets how much of its length each note of later plays sounds",
    "set_speed": "setSpeed(3, 2) makes later plays run at 3/2 of their written speed",
    "set_metre": "setMetre(3, 4) sets the song's time signature",
    "set_key": 'setKey("D minor") sets the song\'s key signature, and changes no note',
    "set_title": 'setTitle("Harbour") sets the song\'s title',
    "with_velocity": "withVelocity(music, n) gives that music with its own velocity, from 1 to 127",
    "new_sequence": "new_sequence() gives an empty Sequence",
    "new_chord": "new_chord(n, ...) gives a Chord with the first note's duration",
    "rand": "rand(n) gives a number from 0 to n - 1",
    "drum": 'drum("snare") gives a quarter Note with that drum\'s key',
    "print": "print(x, ...) shows these values on one line",
}

ATTRIBUTES = {
    NOTE: ("pitch", "duration"),
    CHORD: ("duration", "length", "start"),
    SEQUENCE: ("current", "beginning", "length"),
}


def check_attribute(type: str, name: str) -> None:
    known = ATTRIBUTES.get(type, ())
    if name not in known:
        help = did_you_mean(name, known) or (f"it has {', '.join(known)}" if known else None)
        raise Invalid(f"a {type} has no attribute {quote(name)}", help)
