"""Events to and from mido's MidiFile. Nothing else imports mido."""

import warnings
from contextlib import suppress
from typing import Any

import mido
from mido.midifiles.meta import KeySignatureError, build_meta_message, meta_charset

from midic import ir
from midic.diagnostics.warning_names import with_name
from midic.diagnostics.wording import plural
from midic.ir import Event

# A track's events, and its end.
PlainTrack = tuple[list[Event], int]


def midi_file(format: int, division: int, tracks: list[PlainTrack]) -> Any:
    charset = _charset(tracks)
    file = mido.MidiFile(type=format, ticks_per_beat=division, charset=charset)
    lost = 0
    for events, end in tracks:
        messages, now = file.add_track(), 0
        for tick, status, a, b in events:
            message = _message(status, a, b, tick - now, charset)
            if message is None:
                lost += 1
            else:
                messages.append(message)
                now = tick
        messages.append(mido.MetaMessage("end_of_track", time=end - now))
    if lost:
        what = plural(lost, "sysex fragment")
        message = f"mido cannot hold {what}; left out"
        warnings.warn(with_name(message, code="dropped-events"), stacklevel=3)
    return file


def tracks_of(file: Any) -> list[PlainTrack]:
    tracks = []
    for messages in file.tracks:
        events, tick = [], 0
        for message in messages:
            if message.time < 0 or message.time != int(message.time):
                raise ValueError(
                    f"the time of {message!r} is not a whole number of ticks from 0 up"
                )
            tick += int(message.time)
            if message.type != "end_of_track":
                events.append((tick, *_status_and_data(message, file.charset)))
        tracks.append((events, tick))
    return tracks


def _charset(tracks: list[PlainTrack]) -> str:
    """mido saves a whole file in one. Latin-1 gives back any bytes, if they are not all UTF-8."""
    texts = (
        e[3] for events, _ in tracks for e in events if e[1] == ir.META and e[2] in ir.TEXT_TYPES
    )
    is_utf8 = all(text.decode(errors="ignore").encode() == text for text in texts)
    return "utf-8" if is_utf8 else "latin1"


def _message(status: int, a: int, b: Any, delta: int, charset: str) -> Any:
    if status < ir.SYSEX:
        has_one_byte = ir.PROGRAM <= status < ir.BEND
        return mido.Message.from_bytes([status, a] if has_one_byte else [status, a, b], delta)
    if status == ir.META:
        with meta_charset(charset), suppress(ValueError, LookupError, TypeError, KeySignatureError):
            message = build_meta_message(a, list(b), delta)
            if message.type != "unknown_meta" and _payload(message.bytes()) == b:
                return message
        return mido.UnknownMetaMessage(a, tuple(b), delta)
    with suppress(ValueError, LookupError):
        message = mido.Message.from_bytes(b"\xf0" + b if status == ir.SYSEX else b, delta)
        # Of the other messages that an escape can hold, a mido file takes none.
        if status == ir.SYSEX or (b[0] > ir.SYSEX and not message.is_realtime):
            return message
    return None


def _status_and_data(message: Any, charset: str) -> tuple[int, int, Any]:
    if message.is_meta:
        # Decided first, because mido does not restore its charset after an error.
        text = getattr(message, "text", None) or getattr(message, "name", "")
        fits = text.encode(charset, "replace").decode(charset) == text
        with meta_charset(charset if fits else "utf-8"):
            raw = message.bytes()
        return ir.META, raw[1], _payload(raw)
    status, *data = message.bytes()
    if status < ir.SYSEX:
        return status, data[0], data[1] if len(data) == 2 else 0
    return (
        (status, 0, bytes(data)) if status == ir.SYSEX else (ir.ESCAPE, 0, bytes([status, *data]))
    )


def _payload(meta: list[int]) -> bytes:
    """What follows the status, type and length of an encoded meta event."""
    last_of_length = next(index for index in range(2, len(meta)) if meta[index] < 128)
    return bytes(meta[last_of_length + 1 :])
