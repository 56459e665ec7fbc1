"""Checks events that midic did not make itself."""

from collections.abc import Iterable
from operator import index
from typing import Any

from midic.diagnostics import CompileError, Diagnostic, Invalid, Place
from midic.ir import BEND, END_OF_TRACK, ESCAPE, META, NOTE_OFF, PROGRAM, SYSEX, Event
from midic.ir.notes import Note


class InvalidSong(CompileError, ValueError):
    """A song that was built by hand has something that no song can have."""


def invalid_song(message: str, track: int | None = None, help: str | None = None) -> InvalidSong:
    return InvalidSong([Diagnostic("error", message, Place(track=track), help)])


def checked_events(events: Any, track: int) -> list[Event]:
    """The same list, if all is well with it. Lists and NumPy's integers become plain ones."""
    try:
        if type(events) is list and _are_plain(events):
            return events
    except (TypeError, ValueError, OverflowError):
        pass
    try:
        return list(_made_plain(events))
    except Invalid as fault:
        raise invalid_song(fault.message, track, fault.help) from None


def _are_plain(events: list[Any]) -> bool:
    """A quick test, with literals for speed: channel messages run from 0x80 to 0xEF."""
    now = 0
    for tick, status, a, b in events:
        if tick < now:
            return False
        now = tick
        # `|` refuses a float, and gives one of NumPy's integers if it meets one.
        if status > 0xEF:
            if type(tick | status | a) is not int or not _is_plain_message(status, a, b):
                return False
        elif (
            (data := a | b) > 127
            or data < 0
            or status < 0x80
            or type(data | status | tick) is not int
        ):
            return False
    return {tuple}.issuperset(map(type, events))


def _is_plain_message(status: Any, a: Any, b: Any) -> bool:
    is_meta = status == META and 0 <= a < 256 and a != END_OF_TRACK
    is_known = is_meta or status in (SYSEX, ESCAPE)
    return is_known and type(b) is bytes


def _made_plain(events: Any) -> Iterable[Event]:
    now = 0
    for event in events:
        plain = _plain(event)
        if plain[0] < now:
            message = f"the event at tick {plain[0]} comes after one at tick {now}"
            raise Invalid(message, "sort them: track.events.sort(key=lambda event: event[0])")
        now = plain[0]
        # The source map knows an event by identity.
        is_same = type(event) is tuple and list(map(type, event)) == list(map(type, plain))
        yield event if is_same and event == plain else plain


def _plain(event: Any) -> Event:
    if isinstance(event, Note):
        raise Invalid(f"{event} is a Note, and not an event", "midic.from_notes takes notes")
    try:
        tick, status, a, b = event
    except (TypeError, ValueError):
        raise _misfit(event, "an event is a tick, a status and two values") from None
    if (whole_tick := _whole(tick, range(2**63))) is None:
        raise _misfit(event, "a tick is a whole number from 0 up")
    if (kind := _whole(status, range(NOTE_OFF, SYSEX))) is not None:
        first, second = _whole(a, range(128)), _whole(b, range(128))
        if first is None or (second is None and not PROGRAM <= kind < BEND):
            raise _misfit(event, "data bytes are 0 to 127")
        return whole_tick, kind, first, second or 0
    if (kind := _whole(status, range(256))) not in (SYSEX, ESCAPE, META):
        raise _misfit(event, "a status is 0x80 to 0xF0, 0xF7 or 0xFF")
    meta_type = _whole(a, range(256)) if kind == META else 0
    if meta_type is None or meta_type == END_OF_TRACK:
        raise _misfit(event, "a meta type is 0 to 255, but for the track's end, which is Track.end")
    try:
        return whole_tick, index(status), meta_type, bytes(list(b))
    except (TypeError, ValueError):
        raise _misfit(event, "its last value must be bytes") from None


def _whole(value: Any, allowed: range) -> int | None:
    try:
        return int(index(value)) if index(value) in allowed else None
    except TypeError:
        return None


def _misfit(event: Any, rule: str) -> Invalid:
    return Invalid(f"the event {event!r:.80} does not fit a MIDI file ({rule})")
