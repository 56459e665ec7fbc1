"""Events by name, for songs that are written out in full, and ways to move them."""

from midic import Track
from midic.playback.retiming import by_tick, retimed
from midic.playback.timeline import Timeline
from tests.helpers import events_of
from tests.playback.hostile import after, song_of


def on(tick, pitch=60, channel=0):
    return (tick, 0x90 | channel, pitch, 9)


def off(tick, pitch=60, channel=0):
    return (tick, 0x80 | channel, pitch, 0)


def note(start, stop, pitch=60, channel=0):
    return [on(start, pitch, channel), off(stop, pitch, channel)]


def key_pressure(tick, pitch=60):
    return (tick, 0xA0, pitch, 50)


def control(tick, number, value=0, channel=0):
    return (tick, 0xB0 | channel, number, value)


def controls(*pairs):
    """At tick 0, from numbers and values."""
    return [control(0, *pair) for pair in pairs]


def rpn(number, value):
    return controls((101, 0), (100, number), (6, value))


def volume(tick, value=50, channel=0):
    return control(tick, 7, value, channel)


def bank(tick, value):
    return control(tick, 0, value)


def sustain(tick, value=127, channel=0):
    return control(tick, 64, value, channel)


def sostenuto(tick, value=127):
    return control(tick, 66, value)


def reset_controllers(tick):
    return control(tick, 121)


def all_notes_off(tick, channel=0):
    return control(tick, 123, 0, channel)


def program(tick, number=73, channel=0):
    return (tick, 0xC0 | channel, number, 0)


def pressure(tick, value=50):
    return (tick, 0xD0, value, 0)


def bend(tick, high=70):
    return (tick, 0xE0, 0, high)


def reset(tick):
    return (tick, 0xF0, 0, bytes.fromhex("7e7f0901f7"))


def lyric(tick, text=b"la"):
    return (tick, 0xFF, 5, text)


def marker(tick, text=b"A"):
    return (tick, 0xFF, 6, text)


def port(number, tick=0):
    return (tick, 0xFF, 0x21, bytes([number]))


def elsewhere(events):
    """The same track on the second port, and three channels up."""
    return [port(1), *((t, s + 3 if s < 0xF0 else s, a, b) for t, s, a, b in events)]


def timeline_of(*tracks, end=0):
    return Timeline(song_of(*tracks, end=end))


def moved(tracks, moves):
    """The tracks once retimed. `moves` gives the tick that is wanted for the events of a tick."""
    song = song_of(*tracks)
    wanted = [
        Track([(moves.get(tick, tick), *rest) for tick, *rest in events])
        for events in events_of(song)
    ]
    return events_of(retimed(song, wanted, [by_tick] * len(wanted)))


def quantized(*tracks, **options):
    """To a grid of 24 ticks."""
    return events_of(after(song_of(*tracks), quantize=16, **options))
