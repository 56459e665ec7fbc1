"""Events as Macchiato sees them: their types, fields and constructors.

An event value is the IR's tuple. Its *kind* is one integer: the high half of the status, or for
a meta event, META plus its type.
"""

from collections.abc import Callable
from typing import Any

from midic import ir
from midic.diagnostics import Invalid
from midic.intake.source import in_range
from midic.ir import META, Event
from midic.ir.pitches_and_keys import key_event
from midic.ir.timing import divide_rounded
from midic.passes.macchiato.values import EventType, number, string

_TEXT_NAMES = (
    "TEXT",
    "COPYRIGHT",
    "TRACK_NAME",
    "INSTRUMENT_NAME",
    "LYRICS",
    "MARKER_TEXT",
    "CUE_POINT",
)
KINDS = {
    "NOTE_OFF": ir.NOTE_OFF,
    "NOTE_ON": ir.NOTE_ON,
    "POLY_PRESSURE": ir.POLY_PRESSURE,
    "CONTROL_CHANGE": ir.CONTROL,
    "PROGRAM_CHANGE": ir.PROGRAM,
    "CHANNEL_PRESSURE": ir.CHANNEL_PRESSURE,
    "PITCH_BEND": ir.BEND,
    "SEQUENCE_NUMBER": META + ir.SEQUENCE_NUMBER,
    **{name: META + meta_type for meta_type, name in enumerate(_TEXT_NAMES, ir.TEXT)},
    "CHANNEL_PREFIX": META + ir.CHANNEL_PREFIX,
    "MODULATION": META + ir.PORT,
    "END_OF_TRACK": META + ir.END_OF_TRACK,
    "TEMPO": META + ir.TEMPO,
    "TIME_SIGNATURE": META + ir.METRE,
    "KEY_SIGNATURE": META + ir.KEY,
}
TYPES = {kind: EventType(name) for name, kind in KINDS.items()}
TEXT_KINDS = frozenset(KINDS[name] for name in _TEXT_NAMES)

_SLIDERS = {
    **{"BANK": 0, "MODULATION_WHEEL": 1, "BREATH": 2, "FOOT": 4, "PORTAMENTO_TIME": 5},
    **{"PARAMETER_VALUE": 6, "CHANNEL_VOLUME": 7, "BALANCE": 8, "PAN": 10, "EXPRESSION": 11},
    **{"EFFECT_1": 12, "EFFECT_2": 13},
    **{f"GENERAL_PURPOSE_{n}": 15 + n for n in range(1, 5)},
}
CONTROLLERS = {
    **_SLIDERS,
    **{f"FINE_{name}": coarse + 32 for name, coarse in _SLIDERS.items()},
    **{"DAMPER_PEDAL": 64, "PORTAMENTO": 65, "SOSTENUTO": 66, "SOFT_PEDAL": 67, "LEGATO_PEDAL": 68},
    **{f"EFFECT_{n}_DEPTH": 90 + n for n in range(1, 6)},
    **{"NRPN_LSB": 98, "NRPN_MSB": 99, "RPN_LSB": 100, "RPN_MSB": 101},
    **{
        "ALL_SOUND_OFF": 120,
        "ALL_CONTROLLERS_OFF": 121,
        "LOCAL_CONTROL": 122,
        "ALL_NOTES_OFF": 123,
    },
    **{"OMNI_MODE_OFF": 124, "OMNI_MODE_ON": 125, "MONO_OPERATION": 126, "POLY_OPERATION": 127},
}
SWITCHES = range(64, 69)

# The fields that are simply one of the tuple's data bytes: its name, for each kind that has it.
PLAIN_FIELDS = {
    "pitch": {ir.NOTE_OFF: "a", ir.NOTE_ON: "a", ir.POLY_PRESSURE: "a"},
    "velocity": {ir.NOTE_OFF: "b", ir.NOTE_ON: "b"},
    "pressure": {ir.POLY_PRESSURE: "b", ir.CHANNEL_PRESSURE: "a"},
    "mpc": {ir.CONTROL: "a"},
    # A controller's value as a number, even that of a switch.
    "amount": {ir.CONTROL: "b"},
    "patch": {ir.PROGRAM: "a"},
}


def _bpm(payload: bytes) -> int | None:
    tempo = int.from_bytes(payload[:3])
    return divide_rounded(ir.MICROSECONDS_PER_MINUTE, tempo) if tempo else None


# By name: the kind that has the field, the payload bytes that it needs, and how to read it.
_META_FIELDS: dict[str, tuple[int, int, Callable[[bytes], int | None]]] = {
    "sequence": (KINDS["SEQUENCE_NUMBER"], 1, lambda payload: int.from_bytes(payload[:2])),
    "channel": (KINDS["CHANNEL_PREFIX"], 1, lambda payload: payload[0]),
    "value": (KINDS["MODULATION"], 1, lambda payload: payload[0]),
    "bpm": (KINDS["TEMPO"], 3, _bpm),
    "numerator": (KINDS["TIME_SIGNATURE"], 1, lambda payload: payload[0]),
    "denominator": (KINDS["TIME_SIGNATURE"], 2, lambda payload: 1 << payload[1]),
    "metronome": (KINDS["TIME_SIGNATURE"], 3, lambda payload: payload[2]),
    "ticks": (KINDS["TIME_SIGNATURE"], 4, lambda payload: payload[3]),
    "keysig": (KINDS["KEY_SIGNATURE"], 1, lambda payload: int.from_bytes(payload[:1], signed=True)),
    "mode": (KINDS["KEY_SIGNATURE"], 2, lambda payload: payload[1]),
}
FIELDS = ("tick", "type", "text", "drum", *PLAIN_FIELDS, *_META_FIELDS)


def kind_of(event: Event) -> int:
    return META + event[2] if event[1] == META else event[1] & ir.KIND


def kind_name(event: Event) -> str:
    return TYPES[kind_of(event)].name


def field_of(event: Event, name: str) -> Any:
    """A field's value, with text still as bytes; None if this event lacks it."""
    tick, status, a, b = event
    kind = kind_of(event)
    if name in PLAIN_FIELDS:
        return {"a": a, "b": b}.get(PLAIN_FIELDS[name].get(kind, ""))
    if name == "value" and kind == ir.CONTROL:
        return b >= 64 if a in SWITCHES else b
    if name == "value" and kind == ir.BEND:
        return ir.bend_value(a, b)
    if name == "channel" and status < ir.SYSEX:
        return status & ir.CHANNEL
    if name in _META_FIELDS:
        owner, size, read = _META_FIELDS[name]
        return read(b) if kind == owner and len(b) >= size else None
    return {"tick": tick, "type": TYPES[kind], "text": b if kind in TEXT_KINDS else None}.get(name)


def _checked(what: str, value: Any, low: int = 0, high: int = 127) -> int:
    return in_range(what, number(value), low, high)


def _key_message(kind: int, what: str) -> Callable[..., Event]:
    def construct(tick: int, channel: Any, pitch: Any, amount: Any) -> Event:
        if not (
            type(channel) is type(pitch) is type(amount) is int
            and 0 <= channel < 16
            and 0 <= pitch < 128
            and 0 <= amount < 128
        ):
            # One of these raises. The test above spares good values the calls.
            _checked("channel", channel, 0, 15)
            _checked("pitch", pitch)
            _checked(what, amount)
        return (tick, kind + channel, pitch, amount)

    return construct


def _one_byte_message(kind: int, what: str) -> Callable[..., Event]:
    return lambda tick, channel, value: (
        tick,
        kind + _checked("channel", channel, 0, 15),
        _checked(what, value),
        0,
    )


def _control_change(tick: int, channel: Any, controller: Any, value: Any) -> Event:
    status = ir.CONTROL + _checked("channel", channel, 0, 15)
    if _checked("controller", controller) in SWITCHES and type(value) is bool:
        value = 127 if value else 0
    return (tick, status, controller, _checked("value", value))


def _pitch_bend(tick: int, channel: Any, value: Any) -> Event:
    return ir.bend_event(
        tick, _checked("channel", channel, 0, 15), _checked("bend", value, -8192, 8191)
    )


def _text(meta_type: int) -> Callable[..., Event]:
    return lambda tick, text: ir.text_event(tick, meta_type, string(text))


def _sequence_number(tick: int, sequence: Any) -> Event:
    return (tick, META, ir.SEQUENCE_NUMBER, _checked("sequence", sequence, 0, 65535).to_bytes(2))


def _channel_prefix(tick: int, channel: Any) -> Event:
    return (tick, META, ir.CHANNEL_PREFIX, bytes([_checked("channel", channel, 0, 15)]))


def _tempo(tick: int, bpm: Any) -> Event:
    minute = ir.MICROSECONDS_PER_MINUTE
    return ir.tempo_event(tick, minute // _checked("bpm", bpm, 4, minute))


def _time_signature(
    tick: int, numerator: Any, denominator: Any, metronome: Any, ticks: Any
) -> Event:
    if number(denominator) < 1 or denominator.bit_count() != 1 or denominator.bit_length() > 256:
        raise Invalid(f"the denominator {denominator} is not a power of two")
    clocks = _checked("metronome", metronome, 0, 255), _checked("ticks", ticks, 0, 255)
    return ir.metre_event(tick, _checked("numerator", numerator, 1, 255), denominator, *clocks)


def _key_signature(tick: int, keysig: Any, mode: Any) -> Event:
    return key_event(tick, _checked("keysig", keysig, -7, 7), _checked("mode", mode, 0, 1) == 1)


# Each takes a tick before the arguments that the ruleset gives.
CONSTRUCTORS: dict[str, Callable[..., Event]] = {
    "NOTE_OFF": _key_message(ir.NOTE_OFF, "velocity"),
    "NOTE_ON": _key_message(ir.NOTE_ON, "velocity"),
    "POLY_PRESSURE": _key_message(ir.POLY_PRESSURE, "pressure"),
    "CONTROL_CHANGE": _control_change,
    "PROGRAM_CHANGE": _one_byte_message(ir.PROGRAM, "patch"),
    "CHANNEL_PRESSURE": _one_byte_message(ir.CHANNEL_PRESSURE, "pressure"),
    "PITCH_BEND": _pitch_bend,
    "SEQUENCE_NUMBER": _sequence_number,
    **{name: _text(KINDS[name] - META) for name in _TEXT_NAMES},
    "CHANNEL_PREFIX": _channel_prefix,
    "MODULATION": lambda tick, value: (tick, META, ir.PORT, bytes([_checked("value", value)])),
    "END_OF_TRACK": lambda tick: (tick, META, ir.END_OF_TRACK, b""),
    "TEMPO": _tempo,
    "TIME_SIGNATURE": _time_signature,
    "KEY_SIGNATURE": _key_signature,
}
