"""What a measure sings, each time that it is played."""

from midic.frontends.musicxml.written import Chord, Syllable
from midic.score.time import Time


def sung_in(chords: list[Chord], play: int) -> dict[Time, Syllable]:
    """By position. The nth play sings the nth verse that the measure has, or the last."""
    found = [
        (chord.start, syllable)
        for chord in chords
        for syllable in chord.syllables
        if play in (syllable.plays or chord.plays or [play])
    ]
    verses = sorted({syllable.verse for _, syllable in found}, key=lambda name: (len(name), name))
    sung: dict[Time, Syllable] = {}
    for position, syllable in found:
        if syllable.text and syllable.verse == verses[min(play, len(verses)) - 1]:
            sung.setdefault(position, syllable)
    return sung
