"""Guesses the code page of legacy text, among those in which music is found.

chardet decides, except on the short Western and Japanese texts where it has too little to go on.
"""

import codecs
import re

CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp932": "Shift-JIS",
    "cp949": "Korean (cp949)",
    "gb18030": "Simplified Chinese (GB 18030)",
    "big5hkscs": "Traditional Chinese (Big5)",
    "euc_jis_2004": "EUC-JP",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "koi8-r": "Cyrillic (KOI8-R)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp874": "Thai (Windows-874)",
}
_WESTERN, _JAPANESE = "cp1252", "cp932"
_OTHER_LATIN = ("cp1250", "cp1254")
_WESTERN_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìíòóùú"),
    *("åäöæøéü", "áðéíóúýþæö", "äöåšž"),
)
_SAMPLE_BYTES = 20_000
# chardet's confidence. On a title of a few words, this much is a great deal.
_SURE = 0.1

# Signs that no Western word has inside it, and runs of accents that none has at all.
_NOT_WESTERN = r"[a-z][¡-\xac®-³µ¶¸-¿×÷ƒ†‡ˆ‰‹›˜][a-zà-ÿ]|[a-z][³¹¿]\B|[À-ÿ]{3}|[¡-ÿ]{5}"
# Bytes that start Shift-JIS characters and are rare in Western text, or a long non-ASCII run.
_STARTS_JAPANESE = rb"[\x81-\x83\x86-\x89\x8b\x8d\x8f\x90\x98\x9b\x9d]|[\x80-\x9f\xa1-\xff]{3}"
_EVERYDAY_LEADS = range(0x81, 0x99)
_HALF_WIDTH_WORD = r"(?:[ｦｱ-ﾝ][ｧ-ｰ]*|[ｳｶ-ﾄﾊ-ﾎ]ﾞ[ｧ-ｰ]*|[ﾊ-ﾎ]ﾟ[ｧ-ｰ]*|[･｢｣｡､](?![･｡､]))+"


def likeliest_code_page(data: bytes) -> str:
    """One that decodes all of the bytes."""
    sample = _words_in_doubt(data)
    readable = [page for page in CODE_PAGES if _decodes(data, page)]
    odds = {page: value for page, value in _ranking(sample) if page in readable}
    best = next(iter(odds), None)
    if _JAPANESE in readable and (
        best == _JAPANESE or _is_japanese(sample, odds.get(best or "", 0))
    ):
        return _JAPANESE
    if best and _WESTERN in readable and _is_western(sample, best, odds):
        return _WESTERN
    return best or next(iter(readable), "latin-1")


def _words_in_doubt(data: bytes) -> bytes:
    """The strings and lines that are not ASCII. The notes around them would drown them out."""
    pieces = re.split(rb"[\r\n]|(?<![\x80-\xff\w])['\"]|//|/\*", data)
    distinct = dict.fromkeys(piece for piece in pieces if not piece.isascii())
    return b" ".join(distinct)[:_SAMPLE_BYTES]


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True


def _ranking(sample: bytes) -> list[tuple[str, float]]:
    import chardet

    found = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=CODE_PAGES, compat_names=False
    )
    named = ((codecs.lookup(f["encoding"]).name, f["confidence"]) for f in found if f["encoding"])
    return [(page, odds) for page, odds in named if page in CODE_PAGES]


def _is_western(sample: bytes, rival: str, odds: dict[str, float]) -> bool:
    """Text that reads naturally as Western is so, unless chardet is sure of something else."""
    text = sample.decode(_WESTERN, "ignore")
    letters = list(filter(str.isalpha, text.lower()))
    accented = {letter for letter in letters if not letter.isascii()}
    is_mostly_ascii = len(letters) < 4 or 2 * sum(map(str.isascii, letters)) >= len(letters)
    if not is_mostly_ascii or re.search(_NOT_WESTERN, text):
        return False
    western = odds.get(_WESTERN, 0)
    if rival not in _OTHER_LATIN:
        return odds[rival] < max(2 * _SURE, 4 * western)
    if any(accented <= set(alphabet) for alphabet in _WESTERN_ALPHABETS):
        return odds[rival] < max(_SURE, 3 * western)
    return odds[rival] < 1.3 * western


def _is_japanese(sample: bytes, rivals_odds: float) -> bool:
    """Everyday kana and kanji; or words in half-width katakana, which chardet does not know."""
    text = sample.decode(_JAPANESE, "ignore")
    foreign = [char for char in text if not char.isascii()]
    half_width = re.findall("[｡-ﾟ]+", text)
    everyday = sum(char.encode(_JAPANESE, "replace")[0] in _EVERYDAY_LEADS for char in foreign)
    if (
        not re.search(_STARTS_JAPANESE, sample)
        or not all(re.fullmatch(_HALF_WIDTH_WORD, word) for word in half_width)
        or everyday + sum(map(len, half_width)) < 0.75 * len(foreign)
    ):
        return False
    is_voiced = "ﾞ" in text or "ﾟ" in text
    return bool(everyday) or rivals_odds < (_SURE if is_voiced else _SURE / 4)
