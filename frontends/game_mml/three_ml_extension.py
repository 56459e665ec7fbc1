"""The packed block at the end of a 3ML Editor project, with its instruments and markers."""

import base64
import bz2
import struct
from collections import defaultdict
from typing import NamedTuple

from midic.diagnostics import Report
from midic.diagnostics.limits import MAX_UNPACKED_BYTES
from midic.frontends.game_mml.commands import PPQ
from midic.frontends.game_mml.sections import Section

_HEADER_BYTES = 12
_CHANNEL, _TIMEBASE, _MARKER = 2, 4, 9
_RECORD = struct.Struct("<BI")


class Channel(NamedTuple):
    instrument: int = 0
    pan: int = 64
    start: int = 0


def channels_in(section: Section, report: Report) -> dict[int, Channel]:
    """By the N of their `[ChannelN]`."""
    text = "".join(value.text for key, value in section.entries() if key == "d")
    try:
        return _channels(_records(_unpacked(text))) if text else {}
    except (ValueError, OSError, IndexError, struct.error):
        report.warn(
            f"this block is damaged, or unpacks to more than {MAX_UNPACKED_BYTES >> 20} megabyte;"
            " its instruments and start markers are ignored",
            section.heading.place,
            code="damaged-file",
        )
        return {}


def _unpacked(text: str) -> bytes:
    unpacker = bz2.BZ2Decompressor()
    data = unpacker.decompress(base64.b64decode(text)[_HEADER_BYTES:], MAX_UNPACKED_BYTES + 1)
    if not unpacker.eof or len(data) > MAX_UNPACKED_BYTES:
        raise ValueError("cut short")
    return data


def _records(data: bytes) -> dict[int, list[bytes]]:
    """The bodies of each type."""
    records, offset = defaultdict(list), 0
    while offset < len(data):
        kind, size = _RECORD.unpack_from(data, offset)
        offset += _RECORD.size + size
        if offset > len(data):
            raise ValueError("cut short")
        records[kind].append(data[offset - size : offset])
    return records


def _channels(records: dict[int, list[bytes]]) -> dict[int, Channel]:
    ppq = next((struct.unpack_from("<I", body)[0] for body in records[_TIMEBASE]), 0) or PPQ
    ticks = (struct.unpack_from("<I", body, 4)[0] * PPQ // ppq for body in records[_MARKER])
    starts = dict(enumerate(ticks, 1))
    return {
        body[0] + 1: Channel(
            instrument=body[16] - 1 if any(body[16:17]) else max(body[12] - 128, 0),
            pan=body[2],
            start=starts.get(body[8], 0),
        )
        for body in records[_CHANNEL]
    }
