"""What `K:` says, and the settings that it shares with `V:`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.wording import look_alike_help, quote
from midic.ir.pitches_and_keys import MODES
from midic.score.keys import LETTERS, NATURALS, major_sharps, signature

ACCIDENTALS = {"^^": 2, "^": 1, "=": 0, "_": -1, "__": -2}
_MODES = {name[:3]: sharps for name, sharps in MODES.items()} | {"m": -3, "aeo": -3}
_CLEF = (
    r"(?:treble|alto|tenor|bass|baritone|mezzo(?:soprano)?|soprano|perc|none)[0-9]?([-+](?:8|15))?"
)
_CLEF_SHIFTS = {"+8": 12, "-8": -12, "+15": 24, "-15": -24}
_PITCH = r"(\^\^?|__?|=)?([A-Ga-g])([,']{0,9})"
# Those that would move notes, but for which midic has no rule, or not with any value.
_MOVING = ("octave", "transpose", "shift", "sound", "instrument")
# In `K:C m=d`, the `m` is short for `middle`, and no mode.
_TONIC_AND_MODE = re.compile(r"([A-G])([#b♯♭]?)(\s*)((?!(?<=\s)m=[A-Ga-g][,']*(?:\s|$))[A-Za-z]*|)")
_WORD = re.compile(r"""(?:([A-Za-z]{2,}|t)\s*=\s*)?("[^"]*"?|\S+)""")


class Key(NamedTuple):
    sharps: int = 0
    is_minor: bool = False
    # For each of LETTERS.
    accidentals: tuple[int, ...] = (0,) * 7

    def with_accidentals(self, added: Iterable[tuple[str, int]]) -> "Key":
        by_letter = dict(zip(LETTERS, self.accidentals, strict=True)) | dict(added)
        return self._replace(accidentals=tuple(by_letter.values()))


class KeyField(NamedTuple):
    # None if the field has only settings.
    key: Key | None
    settings: dict[str, int]
    doubt: str | None = None
    # By letter: the accidentals that a field without a tonic adds to the key in force.
    added: tuple[tuple[str, int], ...] = ()


def key_in(text: str) -> KeyField:
    """A book has the same few keys again and again."""
    field = _key_in(text)
    return field._replace(settings=dict(field.settings))


@lru_cache(maxsize=256)
def _key_in(text: str) -> KeyField:
    if special := re.match(r"(?:H[Pp]|(?i:none))\b", text):
        text = ("D " if text[0] == "H" else "C ") + text[special.end() :]
    match = _TONIC_AND_MODE.match(text)
    if not match:
        settings, added = settings_in(text), _accidentals_in(text)
        if not (settings or added) and not re.match(r"[a-z]+\s*=", text):
            help = look_alike_help(text) or "for example K:G, K:Bb or K:Ador"
            raise Invalid(f"{quote(text)} is not a key", help)
        return KeyField(None, settings, added=tuple(added.items()))
    tonic, sign, gap, word = match.groups()
    mode, doubt = word[:3].lower(), None
    rest = text[match.end() if mode in _MODES else match.start(4) :]
    if word and not gap and mode not in (*_MODES, "exp") and not settings_in(rest.split()[0]):
        doubt = f"{quote(word)} is not a mode; taken as major"
    sharps = major_sharps(tonic, sign) + _MODES.get(mode, 0)
    if abs(sharps) > 7:
        raise Invalid(f"the key {quote(text)} has more than seven sharps or flats")
    is_explicit = re.search(r"(?i)\bexp", rest)
    key = Key(sharps, mode in ("m", "min", "aeo"), signature(0 if is_explicit else sharps))
    return KeyField(key.with_accidentals(_accidentals_in(rest).items()), settings_in(rest), doubt)


def _accidentals_in(text: str) -> dict[str, int]:
    runs = re.findall(r"(?:^|\s|(?<=exp))((?:(?:\^\^?|__?|=)[A-Ga-g][,']*)+)(?!\w)", text)
    pairs = re.findall(r"([\^_=]+)(.)", "".join(runs))
    return {letter.upper(): ACCIDENTALS[accidental] for accidental, letter in pairs}


def settings_in(text: str) -> dict[str, int]:
    """The semitones by which each of clef, octave, transpose, shift and sound moves notes."""
    settings = {}
    for name, value in _WORD.findall(text):
        name, is_number = name.lower(), re.fullmatch("[-+]?[0-9]{1,4}", value)
        if name in ("", "clef") and (clef := re.fullmatch(_CLEF, value.lower())):
            settings["clef"] = _CLEF_SHIFTS.get(clef[1], 0)
        elif name == "octave" and is_number:
            settings["octave"] = 12 * int(value)
        elif name in ("transpose", "t") and is_number:
            settings["transpose"] = int(value)
        elif name in ("shift", "sound") and (pair := re.fullmatch(f"({_PITCH})(.+)", value)):
            first, second = pitch_in(pair[1]), pitch_in(pair[5])
            if first is not None and second is not None:
                settings[name] = second - first
    return settings


def ignored_setting_in(text: str) -> str | None:
    """One that is meant to move notes, and does not."""
    for name, value in _WORD.findall(text):
        if name.lower() in _MOVING and not settings_in(f"{name}={value}"):
            return f"{name}={value}"
    return None


def pitch_in(note: str) -> int | None:
    """Of a note that stands alone, and follows no key."""
    match = re.fullmatch(_PITCH, note)
    if not match:
        return None
    accidental, letter, marks = match.groups("=")
    octave = 5 + letter.islower() + marks.count("'") - marks.count(",")
    return 12 * octave + NATURALS[LETTERS.index(letter.upper())] + ACCIDENTALS[accidental]


def name_in(text: str) -> str | None:
    match = re.search(r"""\b(?:name|nm)\s*=\s*(?:"((?:\\.|[^"])*)|(\S+))""", text)
    return match and (match[1] or match[2])
