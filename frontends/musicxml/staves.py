"""The key and the transposition of each of a part's staves, and the pitches that follow."""

from math import trunc
from typing import NamedTuple
from xml.etree.ElementTree import Element

from midic.frontends.musicxml.values import number_in, whole_in, word_in
from midic.score.keys import LETTERS, signature

_FIRST_STAFF = "1"
_MOST_FIFTHS = 99


class Key(NamedTuple):
    accidentals: tuple[int, ...] = signature(0)
    fifths: int | None = None
    is_minor: bool = False


class Transposition(NamedTuple):
    semitones: int = 0
    # How far from each note its double lies.
    doubling: int = 0


class Staves:
    def __init__(self) -> None:
        # By the staff's number. None stands for all the others.
        self._keys: dict[str | None, Key] = {None: Key()}
        self._transpositions: dict[str | None, Transposition] = {None: Transposition()}

    def key(self, staff: str) -> Key:
        return self._keys.get(staff) or self._keys[None]

    def transposition(self, staff: str = _FIRST_STAFF) -> Transposition:
        return self._transpositions.get(staff) or self._transpositions[None]

    def set_key(self, element: Element) -> None:
        fifths = whole_in(element.findtext("fifths"), -_MOST_FIFTHS, _MOST_FIFTHS)
        by_letter = dict(zip(LETTERS, signature(fifths or 0), strict=True))
        pairs = zip(element.findall("key-step"), element.findall("key-alter"), strict=False)
        for step, alter in pairs:
            if (letter := (step.text or "").strip()) in by_letter:
                by_letter[letter] = _semitones(alter.text)
        if element.get("number") is None:
            self._keys.clear()
        is_minor = word_in(element, "mode") in ("minor", "aeolian")
        self._keys[element.get("number")] = Key(tuple(by_letter.values()), fifths, is_minor)

    def set_transposition(self, element: Element) -> None:
        semitones = _semitones(element.findtext("chromatic"))
        semitones += 12 * _semitones(element.findtext("octave-change"))
        double = element.find("double")
        doubling = 0 if double is None else 12 if double.get("above") == "yes" else -12
        if element.get("number") is None:
            self._transpositions.clear()
        self._transpositions[element.get("number")] = Transposition(semitones, doubling)

    def sounding_key(self) -> tuple[int, bool] | None:
        """The first staff's sharps, and whether it is minor."""
        key = self.key(_FIRST_STAFF)
        if key.fifths is None:
            return None
        sharps = key.fifths + (7 * self.transposition().semitones + 5) % 12 - 5
        while abs(sharps) > 7:
            sharps -= 12 if sharps > 0 else -12
        return sharps, key.is_minor


def _semitones(text: str | None) -> int:
    return trunc(number_in(text) or 0)
