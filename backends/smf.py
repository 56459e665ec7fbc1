"""Song to Standard MIDI File."""

from operator import index
from typing import Any, Final

from midic.context import Context
from midic.diagnostics import Invalid, Place
from midic.diagnostics.limits import MAX_TRACKS, too_many_tracks
from midic.ir import BEND, END_OF_TRACK, ESCAPE, MAX_DELTA, META, PROGRAM, SYSEX, Event
from midic.ir.song import Song, Track

_NO_STATUS = -1
_END = bytes((META, END_OF_TRACK, 0))
# The bytes of each delta time that takes two. Looking them up is faster than dividing.
# As Any, the compiled build passes them on without unpacking them.
_FIRST_OF_TWO: Final[list[Any]] = list(b"".join([bytes([n]) * 128 for n in range(128, 256)]))
_SECOND_OF_TWO: Final[list[Any]] = list(range(128)) * 128


def write(song: Song, context: Context) -> bytes:
    # Users give what only acts like a bool or an int, which the compiled build would refuse.
    options: Any = context.options
    if options.smf_format is not None:
        from midic.playback.smf_formats import in_smf_format

        song = in_smf_format(song, index(options.smf_format), context.report)
    count = len(song.tracks)
    if count > MAX_TRACKS:
        context.report.fail(too_many_tracks())
    if not 0 <= song.division <= 0xFFFF or song.format not in (0, 1, 2):
        context.report.fail(
            f"a MIDI file cannot have format {song.format}, division {song.division}"
        )
    format = 1 if song.format == 0 and count > 1 else song.format
    chunks = [b"MThd\0\0\0\6", format.to_bytes(2), count.to_bytes(2), song.division.to_bytes(2)]
    for number, track in enumerate(song.tracks):
        try:
            body = _encode_track(track, bool(options.running_status))
        except Invalid as error:
            context.report.error(error.message, Place(context.report.file, track=number))
        else:
            chunks += (b"MTrk", len(body).to_bytes(4), body)
    return b"".join(chunks)


def _encode_track(track: Track, running_status: bool) -> bytes:
    try:
        try:
            body = encode_events(track.events, running_status)
        except TypeError:
            body = encode_events(list(map(_plain, track.events)), running_status)
    except (ValueError, TypeError):
        raise Invalid(_first_misfit(track.events)) from None
    given: Any = track
    last = index(given.events[-1][0]) if given.events else 0
    return body + encode_number(max(index(given.end) - last, 0)) + _END


def _plain(event: Any) -> Event:
    """The compiled build takes only real tuples and ints, where users may give lists or NumPy's."""
    tick, status, a, b = event
    return (
        index(tick),
        index(status),
        index(a),
        b if status >= SYSEX or PROGRAM <= status < BEND else index(b),
    )


def encode_events(events: list[Event], running_status: bool = True) -> bytes:
    """The body of a track, less its end. Raises ValueError or TypeError if an event is unfit."""
    out: list[Any] = []
    now, running = 0, _NO_STATUS
    for tick, status, a, b in events:
        delta = tick - now
        now = tick
        if delta < 128:
            out.append(delta)
        elif delta < 16384:
            out.append(_FIRST_OF_TWO[delta])
            out.append(_SECOND_OF_TWO[delta])
        else:
            out += encode_number(delta)
        if status != running or not running_status:
            # The messages with two data bytes. Literals load faster than names.
            if not ((status < 0xC0 and status > 0x7F) or 0xE0 <= status < 0xF0):
                running = _append_rarer(out, status, a, b, running if running_status else None)
                continue
            out.append(status)
            running = status
        # The type spares the compiled build a comparison of objects.
        second: int = b
        if a > 127 or second > 127:
            raise ValueError("data byte above 127")
        out.append(a)
        out.append(b)
    # This also refuses what is negative, such as the delta of an event out of order.
    # A bytearray is built from a list faster than bytes are.
    return bytes(bytearray(out))


def encode_number(value: int) -> bytes:
    """A variable-length quantity: seven bits a byte, most significant first."""
    if value < 0:
        raise ValueError("negative time")
    if value > MAX_DELTA:
        raise Invalid(f"a gap of {value:,} ticks is more than a MIDI file holds ({MAX_DELTA:,})")
    groups = [value & 127]
    while value := value >> 7:
        groups.append(value & 127 | 128)
    return bytes(reversed(groups))


def _append_rarer(out: list[int], status: int, a: int, b: Any, running: int | None) -> int:
    """Gives the new running status, negated so that the next event of its kind comes here too."""
    if not PROGRAM <= status < BEND:
        out += _encode_message(status, a, b)
        return _NO_STATUS
    if a > 127:
        raise ValueError("data byte above 127")
    out += (a,) if running == -status else (status, a)
    return -status


def _encode_message(status: int, meta_type: int, payload: Any) -> bytes:
    if status == META and meta_type != END_OF_TRACK:
        return bytes((META, meta_type)) + encode_number(len(payload)) + bytes(payload)
    if status in (SYSEX, ESCAPE):
        return bytes((status,)) + encode_number(len(payload)) + bytes(payload)
    raise ValueError("not an event of a track")


def _first_misfit(events: list[Any]) -> str:
    """Say which event the fast loop stumbled on."""
    now = 0
    for event in events:
        try:
            tick, status, a, b = _plain(event)
            if tick < now:
                return f"the event at tick {tick} comes after one at tick {now}"
            encode_events([(tick - now, status, a, b)])
        except (ValueError, TypeError):
            return f"the event {event!r:.80} does not fit a MIDI file (data bytes are 0 to 127)"
        now = tick
    return "the track's events do not fit a MIDI file"
