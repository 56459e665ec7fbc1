"""What `K:` says, and the settings that it shares with `V:`."""

import re
from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import look_alike_help, quote
from midic.ir.pitches_and_keys import MODES
from midic.score.keys import FIFTHS, LETTERS, signature

ACCIDENTALS = {"^^": 2, "^": 1, "=": 0, "_": -1, "__": -2}
_MODES = {name[:3]: sharps for name, sharps in MODES.items()} | {"m": -3, "aeo": -3}
_TONIC_SIGNS = {"": 0, "#": 7, "♯": 7, "b": -7, "♭": -7}
_CLEF = r"(?:treble|alto|tenor|bass|baritone|mezzo(?:soprano)?|soprano|perc|none)[0-9]?([-+]8)?"
# In `K:C m=d`, the `m` is short for `middle`, and no mode.
_TONIC_AND_MODE = re.compile(r"([A-G])([#b♯♭]?)(\s*)((?!(?<=\s)m=[A-Ga-g][,']*(?:\s|$))[A-Za-z]*|)")
_WORD = re.compile(r"""(?:([A-Za-z]{2,}|t)\s*=\s*)?("[^"]*"?|\S+)""")


class Key(NamedTuple):
    sharps: int = 0
    is_minor: bool = False
    # For each of LETTERS.
    accidentals: tuple[int, ...] = (0,) * 7


class KeyField(NamedTuple):
    # None if the field has only settings.
    key: Key | None
    settings: dict[str, int]
    doubt: str | None = None


def key_in(text: str) -> KeyField:
    if special := re.match(r"(?:H[Pp]|(?i:none))\b", text):
        text = ("D " if text[0] == "H" else "C ") + text[special.end() :]
    match = _TONIC_AND_MODE.match(text)
    if not match:
        settings = settings_in(text)
        if not settings and not re.match(r"[a-z]+\s*=", text):
            help = look_alike_help(text) or "for example K:G, K:Bb or K:Ador"
            raise Invalid(f"{quote(text)} is not a key", help)
        return KeyField(None, settings)
    tonic, sign, gap, word = match.groups()
    mode, doubt = word[:3].lower(), None
    rest = text[match.end() if mode in _MODES else match.start(4) :]
    if word and not gap and mode not in (*_MODES, "exp") and not settings_in(rest.split()[0]):
        doubt = f"{quote(word)} is not a mode; taken as major"
    sharps = FIFTHS.index(tonic) - 1 + _MODES.get(mode, 0) + _TONIC_SIGNS[sign]
    if abs(sharps) > 7:
        raise Invalid(f"the key {quote(text)} has more than seven sharps or flats")
    key = Key(sharps, mode in ("m", "min", "aeo"), _accidentals(sharps, rest))
    return KeyField(key, settings_in(rest), doubt)


def _accidentals(sharps: int, rest: str) -> tuple[int, ...]:
    """For each letter: the signature's, unless the rest of the field has `exp` or another one."""
    is_explicit = re.search(r"(?i)\bexp", rest)
    by_letter = dict(zip(LETTERS, signature(0 if is_explicit else sharps), strict=True))
    for run in re.findall(r"(?:^|\s|(?<=exp))((?:(?:\^\^?|__?|=)[A-Ga-g][,']*)+)(?!\w)", rest):
        for accidental, letter in re.findall(r"([\^_=]+)(.)", run):
            by_letter[letter.upper()] = ACCIDENTALS[accidental]
    return tuple(by_letter.values())


def settings_in(text: str) -> dict[str, int]:
    """The semitones by which each of "clef", "octave" and "transpose" moves notes."""
    settings = {}
    for name, value in _WORD.findall(text):
        name, is_number = name.lower(), re.fullmatch("[-+]?[0-9]{1,4}", value)
        if name in ("", "clef") and (clef := re.fullmatch(_CLEF, value.lower())):
            settings["clef"] = {"+8": 12, "-8": -12}.get(clef[1], 0)
        elif name == "octave" and is_number:
            settings["octave"] = 12 * int(value)
        elif name in ("transpose", "t") and is_number:
            settings["transpose"] = int(value)
    return settings


def name_in(text: str) -> str | None:
    match = re.search(r"""\b(?:name|nm)\s*=\s*(?:"((?:\\.|[^"])*)|(\S+))""", text)
    return match and (match[1] or match[2])
