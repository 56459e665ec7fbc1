"""What a `direction`, a `sound` or a `harmony` sets."""

import re
from collections.abc import Iterator
from fractions import Fraction
from math import trunc
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from midic.diagnostics.limits import MAX_DIGITS
from midic.frontends.musicxml.notes import velocity_of
from midic.frontends.musicxml.part_list import index_in
from midic.frontends.musicxml.values import (
    QUARTER,
    TYPES,
    dotted,
    number_in,
    rounded,
    whole_in,
    word_in,
)
from midic.frontends.musicxml.written import Aspect
from midic.ir.pitches_and_keys import SEMITONES
from midic.score.chords import CHORD_TYPES, LOWEST_BASS, LOWEST_ROOT
from midic.score.tempo import tempo_of_word

SLOWEST_TEMPO = 4
_LOUDNESS = (Aspect.LEVEL, Aspect.ATTACK)
_DAMPER, _SOSTENUTO, _SOFT = 64, 66, 67
_PEDALS = {"damper-pedal": _DAMPER, "sostenuto-pedal": _SOSTENUTO, "soft-pedal": _SOFT}
_LEVELS = {
    **{"pppppp": 1, "ppppp": 5, "pppp": 10, "ppp": 16, "pp": 33, "p": 49, "mp": 64, "mf": 80},
    **{"f": 96, "ff": 112, "fff": 126, "ffff": 127, "fffff": 127, "ffffff": 127},
}
_STRESSES = ("sf", "sfz", "sffz", "fz", "rf", "rfz")
# The level that follows each one's loud attack.
_DROPS = {"fp": "p", "sfp": "p", "sfzp": "p", "sfpp": "pp"}
_WEDGES = {"crescendo": 1, "diminuendo": -1, "stop": 0}


class Setting(NamedTuple):
    aspect: Aspect
    value: Any
    element: Element

    @property
    def is_too_slow(self) -> bool:
        return self.aspect in (Aspect.TEMPO, Aspect.METRONOME) and self.value < SLOWEST_TEMPO


def settings_of_dynamics(dynamics: Element) -> Iterator[Setting]:
    for mark in dynamics:
        if mark.tag in _LEVELS:
            yield Setting(Aspect.LEVEL, _LEVELS[mark.tag], mark)
        elif mark.tag in _STRESSES:
            yield Setting(Aspect.ATTACK, None, mark)
        elif mark.tag in _DROPS:
            yield Setting(Aspect.ATTACK, _LEVELS["f"], mark)
            yield Setting(Aspect.LEVEL, _LEVELS[_DROPS[mark.tag]], mark)


def settings_of_sound(sound: Element) -> Iterator[Setting]:
    if tempo := number_in(sound.get("tempo")):
        yield Setting(Aspect.TEMPO, Fraction(tempo), sound)
    if (percent := number_in(sound.get("dynamics"))) is not None:
        yield Setting(Aspect.LEVEL, velocity_of(percent), sound)
    if sound.get("pizzicato") in ("yes", "no"):
        yield Setting(Aspect.PIZZICATO, sound.get("pizzicato") == "yes", sound)
    for name, controller in _PEDALS.items():
        text = sound.get(name, "")
        if (depth := number_in({"yes": "100", "no": "0"}.get(text, text))) is not None:
            value = rounded(Fraction(min(max(depth, 0), 100) * 127, 100))
            yield Setting(Aspect.PEDAL, (controller, value), sound)
    for instrument in sound.findall("midi-instrument"):
        if (program := index_in(instrument.findtext("midi-program"))) is not None:
            yield Setting(Aspect.PROGRAM, (instrument.get("id"), program), instrument)
    for swing in sound.findall("swing"):
        shares = [whole_in(swing.findtext(tag), 1, 10**MAX_DIGITS) for tag in ("first", "second")]
        unit = TYPES["16th" if word_in(swing, "swing-type") == "16th" else "eighth"]
        if swing.find("straight") is not None:
            yield Setting(Aspect.SWING, None, swing)
        elif all(shares):
            yield Setting(Aspect.SWING, (unit, *shares), swing)


class Directions:
    """One part's."""

    def __init__(self) -> None:
        # The controller of each pedal line, by its number.
        self._pedal_lines: dict[str, int] = {}

    def settings(
        self, signs: list[Element], sounding: list[Setting]
    ) -> tuple[list[Setting], list[Setting]]:
        """Of a direction's signs, and of its sound: those that the others do not outrank."""
        written = [setting for sign in signs for setting in self._settings_of(sign)]
        marks = {each.element.tag for each in written if each.aspect in _LOUDNESS}
        if marks and marks.isdisjoint(_LEVELS):
            # Beside `sf` or `fp`, a sound only says how loud the attack is, and must not last.
            sounding = [each for each in sounding if each.aspect is not Aspect.LEVEL]
        taken = {_subject(each) for each in sounding if not each.is_too_slow}
        return [s for s in written if _subject(s) not in taken or _is_lift_of_a_change(s)], sounding

    def _settings_of(self, sign: Element) -> Iterator[Setting]:
        kind, number = sign.get("type", ""), sign.get("number", "1")
        if sign.tag == "dynamics":
            yield from settings_of_dynamics(sign)
        elif sign.tag == "wedge" and kind in _WEDGES:
            yield Setting(Aspect.WEDGE, (number, _WEDGES[kind]), sign)
        elif sign.tag == "metronome" and (tempo := _tempo_of(sign)):
            yield Setting(Aspect.METRONOME, tempo, sign)
        elif sign.tag == "words" and (tempo := tempo_of_word((sign.text or "").rstrip(". "))):
            yield Setting(Aspect.TEMPO_WORD, tempo, sign)
        elif sign.tag == "pedal":
            if kind in ("start", "sostenuto"):
                self._pedal_lines[number] = _DAMPER if kind == "start" else _SOSTENUTO
            controller = self._pedal_lines.get(number, _DAMPER)
            if kind in ("stop", "change"):
                yield Setting(Aspect.PEDAL, (controller, 0), sign)
            if kind in ("start", "sostenuto", "change"):
                yield Setting(Aspect.PEDAL, (controller, 127), sign)
            if kind == "stop":
                self._pedal_lines.pop(number, None)


def _subject(setting: Setting) -> object:
    """What it sets."""
    if setting.aspect is Aspect.PEDAL:
        return setting.value[0]
    return Aspect.TEMPO if setting.aspect is Aspect.METRONOME else setting.aspect


def _is_lift_of_a_change(setting: Setting) -> bool:
    return (
        setting.aspect is Aspect.PEDAL
        and setting.element.get("type") == "change"
        and not setting.value[1]
    )


def _tempo_of(metronome: Element) -> Fraction | None:
    unit = TYPES.get(word_in(metronome, "beat-unit"))
    rate = re.search(r"[0-9]++(?:\.[0-9]++)?", metronome.findtext("per-minute", ""))
    if not (unit and rate):
        return None
    beat = dotted(unit, len(metronome.findall("beat-unit-dot")))
    return Fraction(beat * (number_in(rate[0]) or 0), QUARTER)


def pitches_of_harmony(harmony: Element, semitones: int) -> tuple[int, ...]:
    """The bass, and then the chord. It is moved by so many semitones."""
    root, bass = (_pitch_class(harmony, name) for name in ("root", "bass"))
    intervals = CHORD_TYPES.get(word_in(harmony, "kind"))
    if root is None or intervals is None:
        return ()
    lowest = LOWEST_ROOT + (root + semitones) % 12
    below = LOWEST_BASS + ((root if bass is None else bass) + semitones) % 12
    return (below, lowest, *(lowest + interval for interval in intervals))


def _pitch_class(harmony: Element, name: str) -> int | None:
    natural = SEMITONES.get(word_in(harmony, f"{name}/{name}-step").lower())
    alter = trunc(number_in(harmony.findtext(f"{name}/{name}-alter")) or 0)
    return None if natural is None else natural + alter
