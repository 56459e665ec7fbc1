"""Reads a SoundFont's tables, and its samples one at a time."""

import os
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from struct import Struct
from typing import Any, BinaryIO, NamedTuple
from zlib import crc32

from midic.diagnostics.limits import MAX_FONT_TABLE_BYTES
from midic.soundfont.chunks import BadFont, Chunk, chunks_of

DRUM_BANK = 128
# The generators that end a zone, by naming its instrument or its sample.
INSTRUMENT, SAMPLE = 41, 53

_BAG, _MODULATOR, _GENERATOR = Struct("<HH"), Struct("<HHhHH"), Struct("<Hh")
_RECORDS = {
    b"phdr": Struct("<20xHHH12x"),
    b"inst": Struct("<20xH"),
    b"shdr": Struct("<20xIIIIIBb2xH"),
    **dict.fromkeys((b"pbag", b"ibag"), _BAG),
    **dict.fromkeys((b"pmod", b"imod"), _MODULATOR),
    **dict.fromkeys((b"pgen", b"igen"), _GENERATOR),
}
_COMPRESSED, _IN_ROM = 0x10, 0x8000
_LONGEST_TEXT = 1024
_MIDDLE_C = 60

# A modulator is known by its source, its target and the source that scales it.
ModulatorKey = tuple[int, int, int]


class Zone(NamedTuple):
    generators: dict[int, int]
    modulators: dict[ModulatorKey, int]


class Sample(NamedTuple):
    # In the file.
    place: Chunk
    # Ogg Vorbis, as in SF3; otherwise 16-bit frames.
    is_compressed: bool
    # In frames from its own start.
    loop: tuple[int, int]
    rate: int
    root_key: int
    cents: int


class Font:
    """Raises BadFont, here or when a damaged part is first needed, and OSError."""

    def __init__(self, path: str) -> None:
        self.path = path
        with open(path, "rb") as file:
            self._chunks = chunks_of(file)
            self._tables = {name: self._table(file, name) for name in _RECORDS}
            self.name, self.copyright, self.authors = (
                self._text(file, name) for name in (b"INAM", b"ICOP", b"IENG")
            )
        if b"smpl" not in self._chunks:
            raise BadFont("this SoundFont has no samples")
        # Tells the samples of two fonts apart, and is the same on every machine.
        self.checksum = crc32(self._tables[b"shdr"] + self.name.encode())
        headers = _RECORDS[b"phdr"].iter_unpack(self._tables[b"phdr"])
        # By bank and program: the numbers of its zones. The last record only ends the one before.
        self.presets: dict[tuple[int, int], range] = {}
        for (program, bank, first), (_, _, stop) in pairwise(headers):
            self.presets.setdefault((bank, program), range(first, stop))
        if not self.presets:
            raise BadFont("this SoundFont has no instruments")

    def _table(self, file: BinaryIO, name: bytes) -> bytes:
        chunk = self._chunks.get(name)
        if chunk is None:
            raise BadFont(f"this SoundFont is damaged: it has no table '{name.decode()}'")
        if chunk.size % _RECORDS[name].size or chunk.size > MAX_FONT_TABLE_BYTES:
            problem = f"its table '{name.decode()}' has a wrong size"
            raise BadFont(f"this SoundFont is damaged: {problem}", chunk.start)
        return chunk.read(file)

    def _text(self, file: BinaryIO, name: bytes) -> str:
        data = self._chunks.get(name, Chunk(0, 0)).read(file, _LONGEST_TEXT).partition(b"\0")[0]
        try:
            return data.decode().strip()
        except UnicodeDecodeError:
            return data.decode("cp1252", "replace").strip()

    def _records(self, name: bytes, first: int, stop: int) -> list[tuple[Any, ...]]:
        table, record = self._tables[name], _RECORDS[name]
        if not first <= stop <= len(table) // record.size:
            problem = f"something points outside its table '{name.decode()}'"
            raise BadFont(f"this SoundFont is damaged: {problem}", self._chunks[name].start)
        return list(record.iter_unpack(table[first * record.size : stop * record.size]))

    def _zones(self, level: bytes, numbers: range) -> Iterator[Zone]:
        bags = self._records(level + b"bag", numbers.start, numbers.stop + 1)
        for (generators, modulators), (next_generators, next_modulators) in pairwise(bags):
            rows = self._records(level + b"mod", modulators, next_modulators)
            yield Zone(
                dict(self._records(level + b"gen", generators, next_generators)),
                {(source, target, scaler): amount for source, target, amount, scaler, _ in rows},
            )

    def preset_zones(self, bank: int, program: int) -> list[Zone]:
        return list(self._zones(b"p", self.presets[bank, program]))

    def instrument_zones(self, number: int) -> list[Zone]:
        (first,), (stop,) = self._records(b"inst", number, number + 2)
        return list(self._zones(b"i", range(first, stop)))

    def sample(self, number: int) -> Sample | None:
        """None for one that is empty, or in the memory of a sound card."""
        [(start, end, *loop, rate, key, cents, kind)] = self._records(b"shdr", number, number + 1)
        if kind & _IN_ROM or start == end:
            return None
        is_compressed, data = bool(kind & _COMPRESSED), self._chunks[b"smpl"]
        width, origin = (1, 0) if is_compressed else (2, start)
        if not start < end <= data.size // width or not rate:
            raise BadFont(f"this SoundFont is damaged: sample {number} is not valid", data.start)
        place = Chunk(data.start + start * width, (end - start) * width)
        root_key = key if key < 128 else _MIDDLE_C
        return Sample(
            place, is_compressed, (loop[0] - origin, loop[1] - origin), rate, root_key, cents
        )

    def data_of(self, sample: Sample) -> bytes:
        with open(self.path, "rb") as file:
            data = sample.place.read(file)
        if sample.is_compressed and not data.startswith(b"OggS"):
            raise BadFont("this SoundFont is damaged: a sample is not Ogg", sample.place.start)
        return data


def open_font(path: str) -> Font:
    """It is read again only if it has changed."""
    status = os.stat(path)
    return _cached(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=2)
def _cached(path: str, *version: int) -> Font:
    return Font(path)
