"""What each `%%MIDI` directive says."""

import re
from typing import Any

from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.abc.fields import Doubtful

# A letter, and how many shares of the bar it takes.
Pattern = tuple[tuple[str, int], ...]

_DATA, _CHANNEL, _SHIFT, _COUNT = range(128), range(1, 17), range(-127, 128), range(1, 1000)
_SWITCHES = ("nobeataccents", "beataccents", "gchordoff", "gchordon", "drumon", "drumoff")
# The range of each value.
_NUMBERS = {
    **dict.fromkeys((*_SWITCHES, "barlines", "nobarlines"), ()),
    **dict.fromkeys(("program", "chordprog", "bassprog", "chordvol", "bassvol"), (_DATA,)),
    **dict.fromkeys(("transpose", "rtranspose"), (_SHIFT,)),
    "control": (_DATA, _DATA),
    "channel": (_CHANNEL,),
    "beat": (_DATA, _DATA, _DATA, _COUNT),
    "ratio": (_COUNT, _COUNT),
    "gracedivider": (_COUNT,),
}
_WITH_A_WORD = ("gchord", "drum", "chordname")
_DRUM_VELOCITY = 80


def directive_in(text: str) -> tuple[str, Any]:
    """Its name, and its values."""
    name, *words = text.split() or [""]
    if name not in _NUMBERS and name not in _WITH_A_WORD:
        help = did_you_mean(name, [*_NUMBERS, *_WITH_A_WORD], likeness=0.8)
        raise Doubtful(f"unknown directive {quote('%%MIDI ' + name)}; ignored", help)
    word = words.pop(0) if name in _WITH_A_WORD and words else ""
    leading = re.match(r"(?:[-+]?[0-9]{1,9} )*", " ".join(words) + " ")
    numbers = list(map(int, leading[0].split())) if leading else []
    if name == "gchord":
        return name, pattern_in(word, "fcbzghijGHIJ")
    if name == "drum":
        return name, _drums(pattern_in(word, "dz"), numbers)
    if name == "chordname":
        return name, (word, _checked(name, numbers, (range(-48, 49),) * min(len(numbers) or 1, 24)))
    if name == "program" and len(numbers) > 1:
        return name, _checked(name, numbers, (_CHANNEL, _DATA))
    values = _checked(name, numbers, _NUMBERS[name])
    if name in ("chordprog", "bassprog"):
        octave = re.search(r"octave\s*=\s*([-+]?[0-9]{1,3})", text)
        values += _checked("octave=", [int(octave[1]) if octave else 0], (range(-3, 6),))
    return name, values


def pattern_in(text: str, letters: str) -> Pattern:
    if not re.fullmatch(f"(?:[{letters}](?:[1-9][0-9]{{0,2}})?){{1,256}}", text):
        raise Doubtful(f"{quote(text)} is not a pattern of the letters {letters}; ignored")
    return tuple((letter, int(shares or 1)) for letter, shares in re.findall(r"(.)([0-9]*)", text))


def _drums(pattern: Pattern, numbers: list[int]) -> tuple[Pattern, list[tuple[int, int]]]:
    """Also gives the pitch and velocity of each stroke."""
    count = sum(letter == "d" for letter, _ in pattern)
    pitches = _checked("drum", numbers, (_DATA,) * count)
    velocities = _checked("drum", numbers[count:] + [_DRUM_VELOCITY] * count, (_DATA,) * count)
    return pattern, list(zip(pitches, velocities, strict=True))


def _checked(name: str, numbers: list[int], ranges: tuple[range, ...]) -> tuple[int, ...]:
    for index, allowed in enumerate(ranges):
        if index >= len(numbers) or numbers[index] not in allowed:
            wanted = f"from {allowed.start} to {allowed.stop - 1}"
            raise Doubtful(f"value {index + 1} of %%MIDI {name} must be {wanted}; ignored")
    return tuple(numbers[: len(ranges)])
