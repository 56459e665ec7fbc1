"""What a measure sings, each time that it is played."""

from midic.frontends.musicxml.written import Chord, Syllable
from midic.score.time import Time


def sung_in(chords: list[Chord], play: int) -> dict[Time, Syllable]:
    """By position. The nth play sings the nth verse that the measure has, or the last."""
    found = [(chord.start, syllable) for chord in chords for syllable in chord.syllables]
    verses = sorted({syllable.verse for _, syllable in found}, key=lambda name: (len(name), name))
    sung: dict[Time, Syllable] = {}
    # One that lists its plays goes by those alone.
    for position, syllable in found:
        verse = verses[min(play, len(verses)) - 1]
        if syllable.text and (
            play in syllable.plays if syllable.plays else syllable.verse == verse
        ):
            sung.setdefault(position, syllable)
    return sung
