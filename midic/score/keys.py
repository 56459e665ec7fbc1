"""A step is a letter and an octave, counted in white keys. Middle C is step 35."""

from midic.ir.pitches_and_keys import SEMITONES

LETTERS = "CDEFGAB"
FIFTHS = "FCGDAEB"
# Above C, for each of LETTERS.
NATURALS = tuple(SEMITONES[letter] for letter in LETTERS.lower())
_TONIC_SIGNS = {"": 0, "#": 7, "♯": 7, "b": -7, "♭": -7}


def major_sharps(letter: str, sign: str) -> int:
    """The sharps of the major key on this tonic, even past seven. Flats are below 0."""
    return FIFTHS.index(letter.upper()) - 1 + _TONIC_SIGNS[sign]


def signature(sharps: int) -> tuple[int, ...]:
    """The accidental of each of LETTERS. Flats are below 0."""
    return tuple((sharps - FIFTHS.index(letter) + 6) // 7 for letter in LETTERS)


def pitch_in_key(step: int, accidentals: tuple[int, ...]) -> int:
    octave, letter = divmod(step, 7)
    return 12 * octave + NATURALS[letter] + accidentals[letter]
