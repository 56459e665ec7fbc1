"""Bytes to text, when nobody said how they were encoded."""

import codecs
import re
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that start Shift-JIS characters and are rare in Western text, or a long non-ASCII run.
_NOT_WESTERN = rb"[\x81-\x83\x86-\x89\x8b\x8d\x8f\x90\x98\x9b\x9d]|[\x80-\x9f\xa1-\xff]{3}"
_TITLES = {"cp932": "Shift-JIS", "cp1252": "Windows-1252", "latin-1": "Latin-1"}


def is_known(encoding: str) -> bool:
    try:
        "".encode(encoding)
    except (LookupError, ValueError):
        return False
    return True


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the pattern of zero bytes says so."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def mostly_utf8(data: bytes) -> tuple[str, str] | None:
    """For UTF-8 with a few stray bytes in it: the text, and those bytes read as Windows-1252."""
    text = data.decode(errors="surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if len(text) - len(text.encode("ascii", "ignore")) <= 3 * len(strays):
        return None
    readings = {
        ord(stray): bytes([ord(stray) & 0xFF]).decode("cp1252", "replace") for stray in strays
    }
    return text.translate(readings), "".join(readings.values())


def guess_encoding(data: bytes) -> str:
    """The likeliest legacy encoding of bytes that are not UTF-8. It always decodes them."""
    japanese_first = re.search(_NOT_WESTERN, data)
    for encoding in ("cp932", "cp1252") if japanese_first else ("cp1252", "cp932"):
        with suppress(UnicodeError):
            data.decode(encoding)
            return encoding
    return "latin-1"


def guess_warning(encoding: str) -> tuple[str, str]:
    """The message and help that go with a guess."""
    return (
        f"text is not UTF-8; guessed {_TITLES[encoding]}",
        f"pass --encoding {encoding} to confirm that, or name another encoding",
    )
