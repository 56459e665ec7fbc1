"""Reads the signs of repeats, endings and jumps. `measure` is the index of the one they are in."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from midic.frontends.musicxml.document import Clue, Document
from midic.frontends.musicxml.values import number_in, plays_of, rounds_in
from midic.frontends.musicxml.written import Ending, RepeatEnd, Signs
from midic.score.jump_signs import LANDMARKS, JumpSign, Kind, kind_of_words

_IN_A_SOUND = {
    "segno": Kind.SEGNO,
    "coda": Kind.CODA,
    "fine": Kind.FINE,
    "tocoda": Kind.TO_CODA,
    "dacapo": Kind.DA_CAPO,
    "dalsegno": Kind.DAL_SEGNO,
}
_SYMBOLS = {kind.value: kind for kind in LANDMARKS}
_LANDMARKS_SHOWN = {Kind.TO_CODA: [Kind.CODA], Kind.DA_CAPO: [Kind.CODA], Kind.DAL_SEGNO: LANDMARKS}
_USUAL_ROUNDS = 2


def add_bar_line(
    signs: Signs,
    barline: Element,
    measure: int,
    follows_notes: bool,
    clues: dict[Element, Clue],
    document: Document,
) -> None:
    location = barline.get("location")
    is_right = location not in ("left", "middle")
    line = measure if location == "left" else measure + 1
    for repeat in barline.findall("repeat"):
        if repeat.get("direction") == "forward":
            signs.repeat_starts.add(measure + (is_right and follows_notes))
        elif repeat.get("direction") == "backward":
            times = number_in(repeat.get("times"))
            rounds = max(times, 1) if isinstance(times, int) else _USUAL_ROUNDS
            after_jump = repeat.get("after-jump") == "yes"
            signs.repeat_ends[line] = RepeatEnd(rounds, after_jump, clues[repeat])
    for ending in barline.findall("ending"):
        if ending.get("type") in ("stop", "discontinue"):
            signs.ending_stops.add(measure + 1 if measure in signs.ending_starts else line)
        elif ending.get("type") == "start":
            if listed := rounds_in(ending.get("number")) or rounds_in(ending.text):
                signs.ending_starts[measure] = Ending(
                    range(measure, measure), listed, clues[ending]
                )
            else:
                message = "this ending has no number; ignored"
                document.warn(message, clues[ending], code="unnumbered-ending")
    for attribute, kind in _SYMBOLS.items():
        if (name := barline.get(attribute)) is not None:
            start = measure + is_right
            signs.jumps.append(JumpSign(kind, start, start, clues[barline], name))


def jump_signs(
    sounds: list[Element], written: list[Element], measure: int, clues: dict[Element, Clue]
) -> list[JumpSign]:
    """Those of a direction's sounds; or, if these have none, those of its words and symbols."""
    words = " ".join(each.text or "" for each in written if each.tag == "words")
    sounding = [
        JumpSign(kind, measure, measure + 1, clues[sound], name, words, plays_of(sound))
        for sound in sounds
        for kind, name in _signs_of_sound(sound)
    ]
    return sounding or [
        JumpSign(kind, measure, measure + 1, clues[element], words=words)
        for kind, element in _written_signs(written, words).items()
    ]


def _signs_of_sound(sound: Element) -> Iterator[tuple[Kind, str]]:
    for attribute, value in sound.attrib.items():
        kind = _IN_A_SOUND.get(attribute)
        if kind and (value == "yes" or kind is not Kind.DA_CAPO):
            yield kind, value


def _written_signs(written: list[Element], words: str) -> dict[Kind, Element]:
    found, of_all_words = {}, kind_of_words(words)
    for element in written:
        if element.tag in _SYMBOLS:
            found[_SYMBOLS[element.tag]] = element
        elif element.tag == "words" and (kind := of_all_words or kind_of_words(element.text or "")):
            found[kind] = element
    # A symbol beside "To Coda" or "D.S." only shows where that leads.
    shown = {landmark for kind in found for landmark in _LANDMARKS_SHOWN.get(kind, ())}
    return {kind: element for kind, element in found.items() if kind not in shown}
