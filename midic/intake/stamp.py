"""A checksum in a last line of comment, by which midic knows its own unedited output."""

import re
from zlib import crc32

_STAMP = rb"(?s)(.*)// Written by midic \(([0-9a-f]{8})\)\s*"


def stamped(text: bytes) -> bytes:
    return text + b"// Written by midic (%08x)\n" % crc32(text)


def has_valid_stamp(data: bytes) -> bool:
    """Line ends make no difference, since git may have changed them."""
    match = re.fullmatch(_STAMP, data.replace(b"\r\n", b"\n"))
    return match is not None and int(match[2], 16) == crc32(match[1])
