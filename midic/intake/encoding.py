"""Bytes to text, when nobody said how they were encoded."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def utf8_with_strays(data: bytes) -> tuple[str, list[str]]:
    """The text, with whatever is not UTF-8 read as Windows-1252; and those characters."""
    text = data.decode(errors="surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    readings = {ord(s): bytes([ord(s) & 0xFF]).decode("cp1252", "replace") for s in set(strays)}
    return text.translate(readings) if strays else text, [readings[ord(s)] for s in strays]


def mostly_utf8(data: bytes) -> tuple[str, str] | None:
    """For UTF-8 with a few stray bytes in it: the text, and those bytes read as Windows-1252."""
    text, strays = utf8_with_strays(data)
    if len(text) - len(text.encode("ascii", "ignore")) <= 3 * len(strays):
        return None
    return text, "".join(dict.fromkeys(strays))


def guess_encoding(data: bytes) -> str:
    """The likeliest legacy encoding of bytes that are not UTF-8. It always decodes them."""
    from midic.intake.code_pages import likeliest_code_page

    return likeliest_code_page(data)


def guess_warning(encoding: str) -> tuple[str, str]:
    """The message and help that go with a guess."""
    from midic.intake.code_pages import CODE_PAGES

    return (
        f"text is not UTF-8; guessed {CODE_PAGES.get(encoding, 'Latin-1')}",
        f"pass --encoding {encoding} to confirm that, or name another encoding",
    )
