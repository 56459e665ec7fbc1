"""Tells the ABC of The Lord of the Rings Online from the standard's."""

import re

from midic.intake.encoding import wide_encoding

_SIGNATURE = re.compile(
    rb"\n%%(?:song-title|part-name|made-for|lotro-compatible)"
    rb"|\nZ:.*?(?<![A-Za-z])(?i:lotro|brute|firefern)(?![A-Za-z])"
)
_FIRST_KEY = re.compile(rb"\nK:.*+(\n[ \t]*+\n)?")
_DYNAMIC = re.compile(rb"\+(?:p{1,4}|m[pf]|f{1,4})\+")


def is_lotro(data: bytes) -> bool:
    if wide := wide_encoding(data):
        data = data.decode(wide, "replace").encode()
    text = b"\n" + data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    key = _FIRST_KEY.search(text)
    return bool(_SIGNATURE.search(text) or (key and key[1] and _DYNAMIC.search(text)))
