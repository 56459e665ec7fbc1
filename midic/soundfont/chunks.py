"""A SoundFont is a RIFF file with three lists of chunks."""

import os
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

_HEADER = 8
_MOST_CHUNKS = 100


class BadFont(Exception):
    """Its text says what is wrong, and `offset` near which byte."""

    def __init__(self, problem: str, offset: int | None = None) -> None:
        super().__init__(problem)
        self.offset = offset


class Chunk(NamedTuple):
    start: int
    size: int

    def read(self, file: BinaryIO, most: int | None = None) -> bytes:
        file.seek(self.start)
        return file.read(self.size if most is None else min(self.size, most))


def chunks_of(file: BinaryIO) -> dict[bytes, Chunk]:
    """Where each chunk of the three lists is, by its name."""
    size = file.seek(0, os.SEEK_END)
    head = Chunk(0, 12).read(file)
    if head[:4] != b"RIFF" or head[8:] != b"sfbk":
        raise BadFont("this is not a SoundFont")
    found: dict[bytes, Chunk] = {}
    end = min(_HEADER + int.from_bytes(head[4:8], "little"), size)
    for name, (start, length) in _within(file, 12, end):
        if name == b"LIST":
            found |= dict(_within(file, start + 4, start + length))
    return found


def _within(file: BinaryIO, start: int, end: int) -> Iterator[tuple[bytes, Chunk]]:
    for _ in range(_MOST_CHUNKS):
        if start + _HEADER > end:
            return
        header = Chunk(start, _HEADER).read(file)
        # RIFF pads a chunk of odd size, and some writers of SF3 do not.
        if header[0] == 0:
            start += 1
            continue
        chunk = Chunk(start + _HEADER, int.from_bytes(header[4:], "little"))
        if chunk.start + chunk.size > end:
            raise BadFont("this SoundFont is cut short, or damaged", start)
        yield header[:4], chunk
        start = chunk.start + chunk.size
