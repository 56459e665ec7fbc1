"""Song to a RIFF MIDI file, which is a Standard MIDI File in a wrapper."""

from midic.backends import smf
from midic.context import Context
from midic.ir.song import Song


def write(song: Song, context: Context) -> bytes:
    return _chunk(b"RIFF", b"RMID" + _chunk(b"data", smf.write(song, context)))


def _chunk(kind: bytes, body: bytes) -> bytes:
    return kind + len(body).to_bytes(4, "little") + body + bytes(len(body) % 2)
