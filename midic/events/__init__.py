"""Tracks as lists of named events, after the model of Perl's MIDI::Event.

An event is a list such as `["note_on", delta, channel, note, velocity]`. Text is bytes.
"""

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from midic.backends.smf import encode_events, encode_number
from midic.diagnostics import Invalid
from midic.diagnostics.warning_names import with_name
from midic.events.names import (
    All_events,
    LiteralDecoder,
    Meta_events,
    MIDI_events,
    NamedEvent,
    Nontext_meta_events,
    Text_events,
    named,
    unnamed,
)
from midic.ir import Event

__all__ = [
    "All_events",
    "MIDI_events",
    "Meta_events",
    "Nontext_meta_events",
    "Text_events",
    "copy_structure",
    "decode",
    "encode",
]

_KNOWN = frozenset(All_events)


def decode(
    data: bytes,
    *,
    include: Iterable[str] | None = None,
    exclude: Iterable[str] | None = None,
    event_callback: Callable[[NamedEvent], object] | None = None,
    exclusive_event_callback: Callable[[NamedEvent], object] | None = None,
    no_eot_magic: bool = False,
) -> list[NamedEvent]:
    """The events in the body of a track chunk. A dropped event's delta passes to the next one."""
    if bytes(data[:4]) in (b"MThd", b"MTrk", b"RIFF"):
        what = "a track chunk with its header" if data[:4] == b"MTrk" else "a whole MIDI file"
        raise ValueError(f"this is {what}; decode() takes a track's body, and midic.loads() a file")
    wanted = _wanted(include, exclude)
    decoder = LiteralDecoder(bytes(data), lambda message, offset: None)
    timed = [(event[0], named(event)) for event in decoder.decode()]
    if decoder.end is not None:
        timed.append((decoder.end, ["end_track"]))
    events, now = [], 0
    for tick, (name, *fields) in timed:
        if name == "end_track" and not no_eot_magic:
            if tick == now:
                break
            name, fields = "text_event", [b""]
        if name in wanted:
            event, now = [name, tick - now, *fields], tick
            if exclusive_event_callback:
                exclusive_event_callback(event)
                continue
            if event_callback:
                event_callback(event)
            events.append(event)
    return events


def encode(
    events: Iterable[Sequence[Any]],
    *,
    unknown_callback: Callable[[NamedEvent], bytes | None] | None = None,
    no_eot_magic: bool = False,
    never_add_eot: bool = False,
    no_running_status: bool = False,
) -> bytes:
    """The body of a track chunk. Raises ValueError for a value that does not fit."""
    listed = [event for event in copy_structure(events) if event]
    if not never_add_eot:
        _add_end(listed, no_eot_magic)
    out = bytearray()
    # Events that the SMF writer can encode gather here, so that running status holds among them.
    run: list[Event] = []
    tick = 0
    for event in listed:
        try:
            name, delta, *fields = map(_whole, event)
            tick += delta
            message = unnamed(name, fields) if name in _KNOWN else None
            if isinstance(message, tuple):
                # Encoded alone first, so that an error can name this event.
                encode_events([(delta, *message)])
                run.append((tick, *message))
                continue
            since = tick - (run[-1][0] if run else 0)
            raw = message and encode_number(since) + message
        except (ValueError, TypeError, OverflowError, Invalid) as error:
            raise ValueError(f"cannot encode {event!r}: {error}") from None
        if message is None and unknown_callback:
            raw = unknown_callback(event)
        elif message is None:
            warnings.warn(with_name(f"unknown event {name!r}", code="unknown-event"), stacklevel=2)
        out += encode_events(run, not no_running_status) + (raw or b"")
        # The delta of an event that wrote nothing passes to the next one.
        run, tick = [], 0 if raw else since
    return bytes(out + encode_events(run, not no_running_status))


def copy_structure(events: Iterable[Sequence[Any]]) -> list[NamedEvent]:
    return [list(event) for event in events]


def _whole(field: Any) -> Any:
    """Perl has one kind of number, and so its programs compute times such as 96 / 2."""
    return int(field) if isinstance(field, float) and field.is_integer() else field


def _wanted(include: Iterable[str] | None, exclude: Iterable[str] | None) -> frozenset[str]:
    if include is not None and exclude is not None:
        raise ValueError("give include or exclude, not both")
    listed = frozenset(include or exclude or ())
    if unknown := sorted(listed - _KNOWN):
        raise ValueError(f"unknown event names: {', '.join(unknown)}")
    return _KNOWN - listed if include is None else listed


def _add_end(events: list[NamedEvent], no_eot_magic: bool) -> None:
    last = events[-1] if events else [None]
    if last[0] == "text_event" and not any(last[2:]) and not no_eot_magic:
        events[-1] = ["end_track", last[1]]
    elif last[0] != "end_track":
        events.append(["end_track", 0])
