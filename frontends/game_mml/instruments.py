"""Mabinogi's instruments as General MIDI programs. Both count from 0."""

VOICE = 120
DRUMS = (27, 65, 66, 67, 68)

_INSTRUMENTS_OF_PROGRAMS = {
    24: (0, 1, 30, 31, 50, 51),  # lute, ukulele
    25: (2, 32, 52),  # mandolin
    78: (3, 33, 53, 56, *range(14, 18)),  # whistle, birds
    77: (4,),  # roncadora
    73: (5, 34, 54, 55),  # flute
    71: (6,),  # chalumeau
    76: range(7, 14),  # bottles
    58: (18,),  # tuba
    46: (19, 24),  # lyre, harp
    27: (20,),  # electric guitar
    40: (22, 25),  # violin
    42: (23, 26),  # cello
    107: (28,),  # gayageum
    10: (29,),  # music box
    14: range(69, 77),  # handbells
    13: (77,),  # xylophone
    53: range(80, 122),  # voices
    117: DRUMS,
}


def program_of(instrument: int) -> int:
    """The piano, and whatever is unknown, is program 0."""
    return next((p for p, each in _INSTRUMENTS_OF_PROGRAMS.items() if instrument in each), 0)
