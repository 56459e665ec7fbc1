"""Names of pitches and keys. Middle C, pitch 60, is C4."""

import re

from midic.ir import KEY, META, Event

SEMITONES = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
PITCH_CLASSES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")

_FIFTHS = "FCGDAEB"
# How many more sharps a scale has than the major scale on the same tonic.
MODES = {
    "major": 0,
    "ionian": 0,
    "dorian": -2,
    "phrygian": -4,
    "lydian": 1,
    "mixolydian": -1,
    "minor": -3,
    "locrian": -5,
}


def pitch_of(letter: str, accidental: str, octave: int) -> int:
    """`accidental` is "#", "b" or empty."""
    return 12 * (octave + 1) + SEMITONES[letter.lower()] + {"": 0, "#": 1, "b": -1}[accidental]


def pitch_name(pitch: int) -> str:
    return f"{PITCH_CLASSES[pitch % 12]}{pitch // 12 - 1}"


def mode_of(scale: str) -> str | None:
    """The entry of MODES whose key signature a scale takes."""
    scale = scale.lower()
    if "minor" in scale or scale == "aeolian":
        return "minor"
    return scale if scale in MODES else None


def key_signature(tonic: str, mode: str) -> tuple[int, bool] | None:
    """The sharps (or flats, below 0) of a key and whether it is minor; None for no tonic."""
    if not re.fullmatch("[A-Ga-g][#bB]?", tonic):
        return None
    accidental = {"": 0, "#": 7}.get(tonic[1:], -7)
    sharps = _FIFTHS.index(tonic[0].upper()) - 1 + accidental + MODES[mode]
    if abs(sharps) > 7:
        sharps -= 12 if sharps > 0 else -12
    return sharps, mode == "minor"


def key_named(name: str) -> tuple[int, bool] | None:
    """The signature of a key such as "Bb", "F#m" or "E dorian"; None if it is no key."""
    if not (match := re.fullmatch(r"([A-Ga-g][#b]?)\s*(\w*)", name.strip())):
        return None
    tonic, scale = match.groups()
    mode = {"": "major", "m": "minor"}.get(scale) or mode_of(scale)
    return key_signature(tonic, mode) if mode else None


def tonic_name(sharps: int, mode: str) -> str:
    accidentals, letter = divmod(sharps - MODES[mode] + 1, 7)
    return _FIFTHS[letter] + ("#" * accidentals or "b" * -accidentals)


def key_event(tick: int, sharps: int, minor: bool) -> Event:
    return (tick, META, KEY, bytes((sharps % 256, minor)))


def key_of(event: Event) -> tuple[int, bool] | None:
    """What a key signature says, unless the event is none or makes no sense."""
    _, status, meta_type, payload = event
    if status != META or meta_type != KEY or len(payload) < 2 or payload[1] > 1:
        return None
    sharps = int.from_bytes(payload[:1], signed=True)
    return (sharps, payload[1] == 1) if abs(sharps) <= 7 else None
