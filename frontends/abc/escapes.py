"""The escapes in titles, names and lyrics."""

import re
import unicodedata

_MARKS = dict(
    zip("`'^~\"cuvH", "\u0300\u0301\u0302\u0303\u0308\u0327\u0306\u030c\u030b", strict=True)
)
_NAMED = {
    **{"ss": "ß", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ", "aa": "å", "AA": "Å"},
    **{"/o": "ø", "/O": "Ø", "\\": "\\", "%": "%", "&": "&"},
}
_ESCAPE = (
    rf"\\(?:u(?![dD][89a-fA-F])([0-9a-fA-F]{{4}})|({'|'.join(map(re.escape, _NAMED))})"
    rf"|([{''.join(_MARKS)}])([A-Za-z]))|&#?\w{{1,30}};"
)
_IN_LYRICS = {"~": " ", "\\-": "-"}


def unescaped(text: str, is_lyric: bool = False) -> str:
    return re.sub(_ESCAPE + r"|~|\\-" * is_lyric, _meaning, text)


def _meaning(escape: re.Match[str]) -> str:
    code, name, mark, letter = escape.groups()
    if code:
        return chr(int(code, 16))
    if mark:
        return unicodedata.normalize("NFC", letter + _MARKS[mark])
    if escape[0][0] == "&":
        from html import unescape

        return unescape(escape[0])
    return _NAMED[name] if name else _IN_LYRICS[escape[0]]
