"""What a `score-part` says: its name, its port and its instruments."""

from fractions import Fraction
from xml.etree.ElementTree import Element

from midic.frontends.musicxml.document import Clue
from midic.frontends.musicxml.values import number_in, one_line, rounded, whole_in, word_in
from midic.frontends.musicxml.written import Instrument, Listing


def _under(family: str, numbers: dict[str, int]) -> dict[str, int]:
    return {f"{family}.{name}": number for name, number in numbers.items()}


# By the start of an `instrument-sound`.
_PROGRAMS = {
    **_under("keyboard", {"piano": 0, "harpsichord": 6, "organ": 19}),
    **_under("pluck", {"guitar": 24, "bass": 33, "harp": 46}),
    **_under("strings", {"violin": 40, "viola": 41, "cello": 42, "contrabass": 43, "group": 48}),
    **{"drum.timpani": 47, "voice": 52},
    **_under("brass", {"trumpet": 56, "trombone": 57, "tuba": 58, "french-horn": 60}),
    **_under("wind.reed", {"saxophone": 65, "oboe": 68, "english-horn": 69}),
    **_under("wind.reed", {"bassoon": 70, "clarinet": 71}),
    **_under("wind.flutes", {"flute": 73, "recorder": 74}),
}
_DRUM_KEYS = {
    **_under("drum", {"bass-drum": 36, "snare-drum": 38, "tom-tom": 45}),
    **_under("drum", {"tambourine": 54, "bongo": 60, "conga": 63}),
    **_under("metal", {"hi-hat": 42, "cymbal": 49, "cymbal.ride": 51}),
    **_under("metal", {"bells.cowbell": 56, "triangle": 81}),
    **_under("wood", {"claves": 75, "wood-block": 76}),
}
_LONGEST_START = 3


def listing_of(part: Element, clues: dict[Element, Clue]) -> Listing:
    listing = Listing(clues[part], one_line(part.findtext("part-name")))
    ports = (index_in(device.get("port")) for device in part.findall("midi-device"))
    listing.port = next((port for port in ports if port is not None), 0)
    described, settings = part.findall("score-instrument"), part.findall("midi-instrument")
    for element in described:
        sound = word_in(element, "instrument-sound")
        listing.instruments[element.get("id")] = Instrument(
            clues[element], _by_sound(sound, _PROGRAMS), drum_key=_by_sound(sound, _DRUM_KEYS)
        )
    for element in settings:
        # One of each belong together, whatever their ids.
        name = (described[0] if len(described) == len(settings) == 1 else element).get("id")
        instrument = listing.instruments.setdefault(name, Instrument(clues[element]))
        instrument.clue = clues[element]
        _set_up(instrument, element)
    return listing


def index_in(text: str | None, count: int = 128) -> int | None:
    """MusicXML counts from 1."""
    number = whole_in(text, 1, count)
    return None if number is None else number - 1


def _by_sound(sound: str, numbers: dict[str, int]) -> int | None:
    words = sound.split(".")
    starts = (".".join(words[:count]) for count in range(_LONGEST_START, 0, -1))
    return next((numbers[start] for start in starts if start in numbers), None)


def _set_up(instrument: Instrument, element: Element) -> None:
    if (program := index_in(element.findtext("midi-program"))) is not None:
        instrument.program = program
    if (key := index_in(element.findtext("midi-unpitched"))) is not None:
        instrument.drum_key = key
    instrument.channel = index_in(element.findtext("midi-channel"), 16)
    volume, angle = number_in(element.findtext("volume")), number_in(element.findtext("pan"))
    if volume is not None and 0 < volume <= 100:
        instrument.volume = rounded(Fraction(volume * 127, 100))
    if angle is not None and -180 <= angle <= 180:
        in_front = angle if -90 <= angle <= 90 else (180 if angle > 0 else -180) - angle
        instrument.pan = rounded(Fraction((in_front + 90) * 127, 180))
