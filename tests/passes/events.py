"""Events by name, for examples that are worked out tick by tick.

Channels count from 1 here. In a `song_of`, a beat has 96 ticks and a bar 384, or two seconds.
"""

import midic
from tests.helpers import events_of, only_error

TEXT, COPYRIGHT, NAME, INSTRUMENT, LYRIC, MARKER, CUE = range(1, 8)


def on(tick, pitch=60, ch=1, velocity=100):
    return (tick, 0x8F + ch, pitch, velocity)


def off(tick, pitch=60, ch=1, velocity=0):
    return (tick, 0x7F + ch, pitch, velocity)


def note(start, stop, pitch=60, ch=1, velocity=100):
    return [on(start, pitch, ch, velocity), off(stop, pitch, ch)]


def key_pressure(tick, value, pitch=60, ch=1):
    return (tick, 0x9F + ch, pitch, value)


def cc(tick, number, value, ch=1):
    return (tick, 0xAF + ch, number, value)


def program(tick, number, ch=1):
    """The number is the byte, and so counts from 0."""
    return (tick, 0xBF + ch, number, 0)


def pressure(tick, value, ch=1):
    return (tick, 0xCF + ch, value, 0)


def bend(tick, high, ch=1):
    return (tick, 0xDF + ch, 0, high)


def rpn(tick, number, ch=1):
    return [cc(tick, 101, 0, ch), cc(tick, 100, number, ch)]


def text(tick, kind, words):
    return (tick, 0xFF, kind, words.encode())


def port(tick, number):
    return (tick, 0xFF, 0x21, bytes([number]))


def tempo(tick, microseconds):
    return (tick, 0xFF, 0x51, microseconds.to_bytes(3))


def metre(tick, beats, unit=4):
    return (tick, 0xFF, 0x58, bytes([beats, unit.bit_length() - 1, 24, 8]))


def major_key(tick, sharps):
    return (tick, 0xFF, 0x59, bytes([sharps, 0]))


def sysex(digits):
    """A message without its tick, like `GM_ON`."""
    return (0xF0, 0, bytes.fromhex(digits))


def at(tick, *messages):
    return [(tick, *message) for message in messages]


def merged(*events):
    return sorted(events, key=lambda event: event[0])


def edited(song, **options):
    """Each track's events after a transform, which must not warn."""
    return events_of(midic.transform(song, **options))


def warned(song, **options):
    """Each track's events after a transform, and the messages of its warnings."""
    warnings = []
    result = midic.transform(song, on_warning=warnings.append, **options)
    return events_of(result), [warning.message for warning in warnings]


def refusal(song, **options):
    """The one error of a transform."""
    return only_error(midic.transform, song, **options)
