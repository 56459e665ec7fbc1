"""Writes small SoundFonts, by the standard's layout."""

import io
import math
import struct
from array import array

import pytest

from midic.soundfont.finding import font_named

RATE = 22000
KEYS, VELOCITIES, INSTRUMENT, SAMPLE, LOOP_MODE = 43, 44, 41, 53, 54
REAL_FONT = font_named("auto")
needs_a_font = pytest.mark.skipif(REAL_FONT is None, reason="there is no SoundFont here")


def sine(hertz=440):
    """Half a second, at key 69. It loops from 0.1 s to 0.4 s, which is a whole number of waves."""
    return array("h", (int(16000 * math.sin(2 * math.pi * hertz * n / RATE)) for n in range(11000)))


def span(low, high):
    return low + 256 * high


def chunk(name, body):
    return name + struct.pack("<I", len(body)) + body


def _zones(prefix, owners):
    """The three tables of zones, and the first zone of each owner."""
    bags, generators, modulators, firsts = [], [], [], []
    for zones in [*owners, [{}]]:
        firsts.append(len(bags))
        for zone in zones:
            bags.append(struct.pack("<HH", len(generators), len(modulators)))
            for key, value in zone.items():
                if isinstance(key, tuple):
                    modulators.append(struct.pack("<HHhHH", key[0], key[1], value, 0, 0))
                else:
                    generators.append(struct.pack("<HH", key, value & 0xFFFF))
    tables = {b"bag": bags, b"mod": [*modulators, bytes(10)], b"gen": [*generators, bytes(4)]}
    return b"".join(chunk(prefix + name, b"".join(rows)) for name, rows in tables.items()), firsts


def _ogg(frames):
    import soundfile

    file = io.BytesIO()
    with soundfile.SoundFile(file, "w", RATE, 1, format="OGG") as sound:
        sound.buffer_write(frames.tobytes(), "int16")
    return file.getvalue()


def font(presets, instruments, samples=None, is_compressed=False):
    """Zones are dicts by generator, or by a modulator's source and target."""
    data, headers = b"", b""
    for frames in samples or [sine()]:
        body, width = (_ogg(frames), 1) if is_compressed else (frames.tobytes(), 2)
        start, origin = len(data) // width, 0 if is_compressed else len(data) // 2
        places = start, start + len(body) // width, origin + 2200, origin + 8800
        kind = 0x11 if is_compressed else 1
        headers += struct.pack("<20s5IBbHH", b"s", *places, RATE, 69, 0, 0, kind)
        data += body + bytes(0 if is_compressed else 92)
    preset_tables, preset_firsts = _zones(b"p", presets.values())
    instrument_tables, instrument_firsts = _zones(b"i", instruments)
    phdr = b"".join(
        struct.pack("<20sHHH12x", b"p", program, bank, first)
        for (bank, program), first in zip([*presets, (0, 0)], preset_firsts, strict=True)
    )
    inst = b"".join(struct.pack("<20sH", b"i", first) for first in instrument_firsts)
    texts = {
        b"ifil": bytes([2 + is_compressed, 0, 1, 0]),
        b"INAM": b"Sines\0",
        b"ICOP": b"\xa9 <b>Nobody\0",
    }
    lists = [
        b"INFO" + b"".join(chunk(*each) for each in texts.items()),
        b"sdta" + chunk(b"smpl", data),
        b"pdta"
        + (chunk(b"phdr", phdr) + preset_tables + chunk(b"inst", inst) + instrument_tables)
        + chunk(b"shdr", headers + bytes(46)),
    ]
    return chunk(b"RIFF", b"sfbk" + b"".join(chunk(b"LIST", each) for each in lists))


def one_sine(generators=(), **more):
    """It is the first program and the first kit, and loops unless told otherwise."""
    presets = {(bank, 0): [{INSTRUMENT: 0}] for bank in (0, 128)}
    return font(presets, [[{LOOP_MODE: 1, **dict(generators), SAMPLE: 0}]], **more)
