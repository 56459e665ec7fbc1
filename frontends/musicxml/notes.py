"""What a `note` element says of its pitch, and of how it is played and sung."""

from fractions import Fraction
from math import trunc
from xml.etree.ElementTree import Element

from midic.frontends.musicxml.document import Clue
from midic.frontends.musicxml.values import (
    QUARTER,
    THIRTY_SECOND,
    Number,
    number_in,
    number_of,
    plays_of,
    rounded,
    unreadable,
    whole_in,
    word_in,
)
from midic.frontends.musicxml.written import Chord, Grace, Note, Ornament, Syllable, Tremolo
from midic.score.keys import LETTERS, NATURALS, pitch_in_key
from midic.score.time import Ratio, scaled

_LETTERS = {
    name: index for index, letter in enumerate(LETTERS) for name in (letter, letter.lower())
}
# From the longest to the shortest.
_SHARES: dict[str, Ratio] = {
    "detached-legato": (3, 4),
    "staccato": (1, 2),
    "staccatissimo": (1, 4),
    "spiccato": (1, 4),
}
# 1 is the upper neighbour, and -1 the lower.
_FIGURES = {
    "trill-mark": (0, 1),
    "shake": (0, 1),
    "mordent": (0, -1, 0),
    "inverted-mordent": (0, 1, 0),
    "turn": (1, 0, -1, 0),
    "inverted-turn": (-1, 0, 1, 0),
}
_ACCIDENTALS = {"sharp": 1, "flat": -1, "natural": 0, "double-sharp": 2, "flat-flat": -2}
_USUAL_STROKES, _MOST_STROKES = 3, 8
# What `dynamics="100"` stands for.
_FORTE = 90


def step_and_pitch(pitch: Element) -> tuple[int, int, bool]:
    """As they are written; and whether a fraction of a semitone was dropped."""
    letter = _LETTERS.get(word_in(pitch, "step"))
    if letter is None:
        raise unreadable(_child(pitch, "step"), "a letter from A to G")
    octave = number_in(pitch.findtext("octave"))
    if not isinstance(octave, int):
        raise unreadable(_child(pitch, "octave"), "a whole number")
    alter = number_of(_child(pitch, "alter")) if word_in(pitch, "alter") else 0
    semitones = trunc(alter)
    natural = 12 * (octave + 1) + NATURALS[letter]
    return 7 * (octave + 1) + letter, natural + semitones, alter != semitones


def _child(parent: Element, tag: str) -> Element:
    """An empty one, if it is missing."""
    child = parent.find(tag)
    return Element(tag) if child is None else child


def shown_step(unpitched: Element) -> int:
    octave = whole_in(unpitched.findtext("display-octave"), 0, 9)
    letter = _LETTERS.get(word_in(unpitched, "display-step"))
    return 0 if octave is None or letter is None else 7 * (octave + 1) + letter


def velocity_of(percent: Number) -> int:
    return min(max(rounded(Fraction(percent * _FORTE, 100)), 1), 127)


def add_attributes(note: Note, element: Element) -> None:
    if (percent := number_in(element.get("dynamics"))) is not None:
        note.velocity = velocity_of(percent) if percent else 0
    note.is_plucked, note.plays = element.get("pizzicato") == "yes", plays_of(element)


def add_ties(note: Note, ties: list[Element]) -> None:
    for tie in ties:
        note.starts_tie |= tie.get("type") in ("start", "continue")
        note.stops_tie |= tie.get("type") in ("stop", "continue")


def add_articulations(chord: Chord, articulations: Element) -> None:
    names = {each.tag for each in articulations}
    chord.is_accented |= not names.isdisjoint(("accent", "strong-accent"))
    for name, share in _SHARES.items():
        if name in names:
            chord.share = min(share, chord.share or share, key=lambda ratio: Fraction(*ratio))


def spread(arpeggio: Chord) -> None:
    pitches = sorted({note.pitch for note in arpeggio.notes}, reverse=arpeggio.arpeggio < 0)
    for note in arpeggio.notes:
        note.turn = pitches.index(note.pitch)


def tremolo_of(element: Element, value: int) -> Tremolo:
    """`value` is the length of its note's type."""
    kind, strokes = element.get("type", "single"), whole_in(element.text, 0, _MOST_STROKES)
    if kind == "unmeasured":
        return Tremolo(THIRTY_SECOND, "single")
    halvings = _USUAL_STROKES if strokes is None else strokes
    return Tremolo(scaled(min(value or QUARTER, QUARTER), 1, 2**halvings), kind)


def pair_tremolos(first: Chord, second: Chord) -> None:
    start, stop = first.tremolo, second.tremolo
    if start and stop and (start.kind, stop.kind) == ("start", "stop"):
        start.span = stop.span = first.start, second.start + second.length
        stop.step = start.step


def ornament_of(
    ornaments: Element, written: tuple[int, int] | None, key: tuple[int, ...]
) -> Ornament | None:
    """`written` is the note's step and pitch. A drum has none, and is its own neighbour."""
    figure = next((_FIGURES[each.tag] for each in ornaments if each.tag in _FIGURES), None)
    if figure is None:
        return None
    intervals = dict.fromkeys(figure, 0)
    if written:
        step, pitch = written
        keys = {way: key for way in figure if way}
        for mark in ornaments.findall("accidental-mark"):
            if (accidental := _ACCIDENTALS.get((mark.text or "").strip())) is not None:
                way = min(keys) if mark.get("placement") == "below" else max(keys)
                keys[way] = (accidental,) * len(LETTERS)
        intervals |= {way: pitch_in_key(step + way, own) - pitch for way, own in keys.items()}
    return Ornament(tuple(intervals[way] for way in figure), is_trill=len(figure) == 2)


def grace_of(element: Element, chord: Chord) -> Grace:
    following, previous = (
        percent if percent is not None and 0 <= percent <= 100 else None
        for side in ("following", "previous")
        for percent in [number_in(element.get(f"steal-time-{side}"))]
    )
    return Grace(chord, element.get("slash") == "yes", following, previous)


def syllable_of(lyric: Element, note: Element, clue: Clue) -> Syllable:
    text, goes_on = "", False
    for child in lyric:
        if child.tag == "syllabic":
            goes_on = (child.text or "").strip() in ("begin", "middle")
        elif child.tag in ("text", "elision"):
            text += child.text or "" if child.tag == "text" else " "
    space = " " if text and not goes_on else ""
    return Syllable(lyric.get("number", "1"), text + space, plays_of(lyric) or plays_of(note), clue)
