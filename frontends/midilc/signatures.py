"""The built-in functions and attributes, as the checker and the run time both know them."""

from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.midilc.nodes import CHORD, NOTE, NUMBER, SEQUENCE, VOID


class BuiltIn(NamedTuple):
    helper: str
    returns: str
    parameters: tuple[str, ...]
    repeats_parameter: bool = False


INSTRUMENT = "Number or a string"

_SET_TEMPO = BuiltIn("set_tempo", VOID, (NUMBER,))
_SET_INSTRUMENT = BuiltIn("set_instrument", VOID, (INSTRUMENT,))
BUILT_INS = {
    "play": BuiltIn("play", VOID, (SEQUENCE,)),
    "setTempo": _SET_TEMPO,
    "set_tempo": _SET_TEMPO,
    "setInstrument": _SET_INSTRUMENT,
    "set_instrument": _SET_INSTRUMENT,
    "new_sequence": BuiltIn("new_sequence", SEQUENCE, ()),
    "new_chord": BuiltIn("new_chord", CHORD, (NOTE,), repeats_parameter=True),
    "rand": BuiltIn("rand", NUMBER, (NUMBER,)),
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
