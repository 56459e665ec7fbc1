"""Events in words, for listings and differences. Channels count from 1 here."""

from collections.abc import Callable

from midic import ir
from midic.diagnostics.wording import printable
from midic.ir import Event
from midic.ir.bars import metre_of
from midic.ir.event_kinds import noun_for
from midic.ir.instruments import INSTRUMENTS
from midic.ir.pitches_and_keys import key_of, pitch_name, tonic_name
from midic.ir.tempo import tempo_of
from midic.ir.timing import bpm_text
from midic.playback.parameters import (
    BEND_RANGE,
    COARSE_TUNING,
    FINE_TUNING,
    NO_PARAMETER,
    Parameter,
)
from midic.playback.patches import Patch
from midic.playback.ports import Port, port_of

_CONTROLLERS = {
    **{0: "bank", 1: "modulation", 2: "breath", 5: "portamento time", 6: "data entry"},
    **{7: "volume", 10: "pan", 11: "expression", 32: "bank, fine", 38: "data entry, fine"},
    **{64: "sustain", 65: "portamento", 66: "sostenuto", 67: "soft pedal"},
    **{91: "reverb", 93: "chorus", 98: "NRPN, fine", 99: "NRPN", 100: "RPN, fine", 101: "RPN"},
    **{120: "all sound off", 121: "reset controllers", 123: "all notes off"},
}

_PARAMETERS = {
    BEND_RANGE: "bend range",
    FINE_TUNING: "fine tuning",
    COARSE_TUNING: "coarse tuning",
    NO_PARAMETER: "data entry",
}
_ENTRIES = {6: "", 38: ", fine half", 96: ", step up", 97: ", step down"}


def describe(
    event: Event, decode: Callable[[bytes], str], is_drums: bool | None = None
) -> tuple[str, str]:
    """What an event is and its value, such as `controller 7 (volume)` and `90`."""
    _, status, a, b = event
    kind = status & ir.KIND
    if status == ir.META:
        return _describe_meta(event, decode)
    if kind == ir.SYSEX:
        return "sysex" if status == ir.SYSEX else "escape", b.hex(" ")
    if kind <= ir.NOTE_ON:
        return (
            f"note-{'on' if kind == ir.NOTE_ON and b else 'off'} {pitch_name(a)}",
            f"velocity {b}",
        )
    if kind == ir.CONTROL:
        return f"controller {a}" + (f" ({_CONTROLLERS[a]})" if a in _CONTROLLERS else ""), str(b)
    if kind == ir.PROGRAM:
        return "program", f"{a + 1} ({instrument_name(status & ir.CHANNEL, a, is_drums)})"
    if kind == ir.BEND:
        return "pitch bend", str(ir.bend_value(a, b))
    if kind == ir.CHANNEL_PRESSURE:
        return "pressure", str(a)
    return f"pressure on {pitch_name(a)}", str(b)


def describe_entry(parameter: Parameter, controller: int) -> str:
    """What a data entry, or a step of one, sets."""
    kind = "RPN" if parameter.is_registered else "NRPN"
    name = _PARAMETERS.get(parameter, f"{kind} {parameter.high},{parameter.low}")
    return name + _ENTRIES[controller]


def instrument_name(channel: int, program: int, is_drums: bool | None = None) -> str:
    """If `is_drums` is not given, channel 10 counts as drums."""
    is_drums = channel == ir.DRUM_CHANNEL if is_drums is None else is_drums
    return patch_name(Patch(program, is_drums=is_drums))


def patch_name(patch: Patch) -> str:
    return "Drums" if patch.is_drums else INSTRUMENTS[patch.program]


def port_name(port: Port, decode: Callable[[bytes], str]) -> str:
    return str(port) if isinstance(port, int) else f'"{printable(decode(port))}"'


def _describe_meta(event: Event, decode: Callable[[bytes], str]) -> tuple[str, str]:
    _, _, meta_type, payload = event
    if tempo := tempo_of(event):
        # Compilers round a tempo either way; the shorter BPM is the one that somebody typed.
        return "tempo", min(bpm_text(tempo), bpm_text(tempo, round_down=True), key=len) + " bpm"
    if metre := metre_of(event):
        return "metre", f"{metre[0]}/{metre[1]}"
    if key := key_of(event):
        mode = "minor" if key[1] else "major"
        return "key", f"{tonic_name(key[0], mode)} {mode}"
    if (port := port_of(event)) is not None:
        return "port", port_name(port, decode)
    if meta_type in ir.TEXT_TYPES:
        return noun_for(event).removesuffix(" event"), f'"{printable(decode(payload))}"'
    return f"meta 0x{meta_type:02x}", payload.hex(" ")
