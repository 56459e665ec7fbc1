"""MIDI::Event's names and fields, to and from the events of the IR."""

from typing import Any

from midic import ir
from midic.backends.smf import encode_number
from midic.frontends.smf.track import TrackDecoder
from midic.ir import Event

NamedEvent = list[Any]

_SONG_POSITION, _SONG_SELECT, _TUNE_REQUEST = 0xF2, 0xF3, 0xF6
_CHANNEL_NAMES = {
    ir.NOTE_OFF: "note_off",
    ir.NOTE_ON: "note_on",
    ir.POLY_PRESSURE: "key_after_touch",
    ir.CONTROL: "control_change",
    ir.PROGRAM: "patch_change",
    ir.CHANNEL_PRESSURE: "channel_after_touch",
    ir.BEND: "pitch_wheel_change",
}

MIDI_events = [*_CHANNEL_NAMES.values(), "set_sequence_number"]
Text_events = [
    *("text_event", "copyright_text_event", "track_name", "instrument_name"),
    *("lyric", "marker", "cue_point"),
    *(f"text_event_{code:02x}" for code in range(8, 16)),
]
Nontext_meta_events = [
    *("end_track", "set_tempo", "smpte_offset", "time_signature", "key_signature"),
    *("sequencer_specific", "raw_meta_event", "sysex_f0", "sysex_f7"),
    *("song_position", "song_select", "tune_request", "raw_data"),
]
Meta_events = Text_events + Nontext_meta_events
All_events = MIDI_events + Meta_events

# The events whose one field is their payload, by status and meta type.
_PAYLOAD_NAMES = {
    **{(ir.META, code): name for code, name in zip(ir.TEXT_TYPES, Text_events, strict=True)},
    (ir.META, ir.SEQUENCER_SPECIFIC): "sequencer_specific",
    (ir.SYSEX, 0): "sysex_f0",
    (ir.ESCAPE, 0): "sysex_f7",
}
# The meta events that hold numbers: name, the number of fields, and the bytes that each takes.
_NUMERIC_METAS = {
    ir.SEQUENCE_NUMBER: ("set_sequence_number", 1, 2),
    ir.TEMPO: ("set_tempo", 1, 3),
    ir.SMPTE_OFFSET: ("smpte_offset", 5, 1),
    ir.METRE: ("time_signature", 4, 1),
    ir.KEY: ("key_signature", 2, 1),
}
_CHANNEL_KINDS = {name: kind for kind, name in _CHANNEL_NAMES.items()}
_PAYLOAD_CODES = {name: codes for codes, name in _PAYLOAD_NAMES.items()}
_NUMERIC_TYPES = {name: meta_type for meta_type, (name, _, _) in _NUMERIC_METAS.items()}


class LiteralDecoder(TrackDecoder):
    """Gives system messages and oversized data bytes as they stand, as MIDI::Event does."""

    def system_message(self, tick: int, status: int) -> Event:
        return (tick, status, 0, self.take({_SONG_POSITION: 2, _SONG_SELECT: 1}.get(status, 0)))

    def clamp(self, byte: int) -> int:
        return byte


def named(event: Event) -> NamedEvent:
    """An event's name and fields."""
    _, status, a, b = event
    if status < ir.SYSEX:
        kind, channel = status & ir.KIND, status & ir.CHANNEL
        if kind == ir.BEND:
            return [_CHANNEL_NAMES[kind], channel, (b << 7 | a) - ir.BEND_CENTRE]
        values = [a] if kind in (ir.PROGRAM, ir.CHANNEL_PRESSURE) else [a, b]
        return [_CHANNEL_NAMES[kind], channel, *values]
    if (status, a) in _PAYLOAD_NAMES:
        return [_PAYLOAD_NAMES[status, a], b]
    if status == ir.META:
        name, count, size = _NUMERIC_METAS.get(a, ("", -1, 1))
        if len(b) != count * size:
            return ["raw_meta_event", a, b]
        if a == ir.KEY:
            return [name, int.from_bytes(b[:1], signed=True), b[1]]
        return [name, int.from_bytes(b)] if count == 1 else [name, *b]
    if status == _SONG_POSITION:
        return ["song_position", b[1] << 7 | b[0]]
    if status == _SONG_SELECT:
        return ["song_select", b[0]]
    return ["tune_request"] if status == _TUNE_REQUEST else ["raw_data", bytes([status])]


def unnamed(name: str, fields: list[Any]) -> tuple[int, int, Any] | bytes:
    """An event's status and data in the IR, or its bytes if the IR has no such event."""
    fields = [field.encode() if isinstance(field, str) else field for field in fields]
    if name in _CHANNEL_KINDS:
        return _channel_message(_CHANNEL_KINDS[name], *fields)
    if name in _PAYLOAD_CODES:
        [payload] = fields
        return (*_PAYLOAD_CODES[name], payload)
    if name in _NUMERIC_TYPES:
        meta_type = _NUMERIC_TYPES[name]
        _, count, size = _NUMERIC_METAS[meta_type]
        signs = [meta_type == ir.KEY] + [False] * (count - 1)
        parts = (int.to_bytes(v, size, signed=s) for v, s in zip(fields, signs, strict=True))
        return (ir.META, meta_type, b"".join(parts))
    if name == "raw_meta_event":
        meta_type, payload = fields
        return bytes([ir.META, meta_type]) + encode_number(len(payload)) + bytes(payload)
    if name == "end_track":
        return bytes([ir.META, ir.END_OF_TRACK, 0])
    if name == "tune_request":
        return bytes([_TUNE_REQUEST])
    [value] = fields
    if name == "raw_data":
        # Unlike bytes(value), this refuses a number.
        return b"".join([value])
    if not 0 <= value < (16384 if name == "song_position" else 128):
        raise ValueError("value out of range")
    if name == "song_position":
        return bytes([_SONG_POSITION, value % 128, value // 128])
    return bytes([_SONG_SELECT, value])


def _channel_message(kind: int, channel: int, *values: int) -> tuple[int, int, int]:
    if not 0 <= channel <= 15:
        raise ValueError("channel out of range")
    if kind < ir.PROGRAM:
        a, b = values
        return (kind | channel, a, b)
    [value] = values
    return ir.bend_event(0, channel, value)[1:] if kind == ir.BEND else (kind | channel, value, 0)
