"""The events of the IR: their shape, their codes and their constructors.

An event is a plain tuple `(tick, status, a, b)` with an absolute tick, because building any
class per event would cost more than all the rest of reading a file.

    channel message   (tick, kind | channel, data, data)   b is 0 where there is one data byte
    meta event        (tick, META, type, bytes)
    system exclusive  (tick, SYSEX or ESCAPE, 0, bytes)
"""

from operator import itemgetter
from typing import Any

Event = tuple[int, int, int, Any]

tick_of = itemgetter(0)

# Status bytes. A channel message has its kind in the high half and its channel in the low half.
KIND = 0xF0
CHANNEL = 0x0F
NOTE_OFF = 0x80
NOTE_ON = 0x90
POLY_PRESSURE = 0xA0
CONTROL = 0xB0
PROGRAM = 0xC0
CHANNEL_PRESSURE = 0xD0
BEND = 0xE0
SYSEX = 0xF0
ESCAPE = 0xF7
META = 0xFF
NOTE_STATUSES = range(NOTE_OFF, POLY_PRESSURE)

# Meta event types.
SEQUENCE_NUMBER = 0x00
TEXT = 0x01
COPYRIGHT = 0x02
TRACK_NAME = 0x03
INSTRUMENT_NAME = 0x04
LYRIC = 0x05
MARKER = 0x06
CUE_POINT = 0x07
DEVICE_NAME = 0x09
CHANNEL_PREFIX = 0x20
PORT = 0x21
END_OF_TRACK = 0x2F
TEMPO = 0x51
SMPTE_OFFSET = 0x54
METRE = 0x58
KEY = 0x59
SEQUENCER_SPECIFIC = 0x7F
TEXT_TYPES = range(0x01, 0x10)

# Controller numbers.
BANK_SELECT = (0, 32)
RESET_CONTROLLERS = 121

DRUM_CHANNEL = 9
# The release velocities that stand for "none given".
NEUTRAL_RELEASES = (0, 64)
BEND_CENTRE = 8192
MICROSECONDS_PER_MINUTE = 60_000_000
DEFAULT_TEMPO = 500_000
MAX_TEMPO = 0xFFFFFF
MAX_DELTA = 0x0FFFFFFF
MAX_PPQ = 0x7FFF


def is_note(event: Event) -> bool:
    """A note-on or a note-off."""
    return event[1] < POLY_PRESSURE


def tempo_event(tick: int, microseconds: int) -> Event:
    return (tick, META, TEMPO, microseconds.to_bytes(3))


def metre_event(
    tick: int, numerator: int, denominator: int, clocks: int = 24, thirty_seconds: int = 8
) -> Event:
    power = denominator.bit_length() - 1
    return (tick, META, METRE, bytes((numerator, power, clocks, thirty_seconds)))


def text_event(tick: int, meta_type: int, text: str) -> Event:
    return (tick, META, meta_type, text.encode())


def bend_event(tick: int, channel: int, value: int) -> Event:
    """`value` is signed: -8192 to 8191."""
    high, low = divmod(value + BEND_CENTRE, 128)
    return (tick, BEND | channel, low, high)


def bend_value(low: int, high: int) -> int:
    """The signed value that a bend's two data bytes hold."""
    return high * 128 + low - BEND_CENTRE
