"""The types of chord, and where they lie."""

LOWEST_ROOT, LOWEST_BASS = 48, 36

# In semitones above the root.
CHORD_TYPES: dict[str, tuple[int, ...]] = {
    "major": (4, 7),
    "minor": (3, 7),
    "augmented": (4, 8),
    "diminished": (3, 6),
    "suspended-second": (2, 7),
    "suspended-fourth": (5, 7),
    "power": (7,),
    "major-sixth": (4, 7, 9),
    "minor-sixth": (3, 7, 9),
    "dominant": (4, 7, 10),
    "major-seventh": (4, 7, 11),
    "minor-seventh": (3, 7, 10),
    "diminished-seventh": (3, 6, 9),
    "augmented-seventh": (4, 8, 10),
    "half-diminished": (3, 6, 10),
    "major-minor": (3, 7, 11),
}
_SEVENTHS = {"dominant": "dominant", "major": "major-seventh", "minor": "minor-seventh"}
_EXTENSIONS = {"ninth": (14,), "11th": (14, 17), "13th": (14, 21)}
CHORD_TYPES |= {
    f"{family}-{extension}": CHORD_TYPES[seventh] + added
    for family, seventh in _SEVENTHS.items()
    for extension, added in _EXTENSIONS.items()
}

# Spaces part the suffixes, so the first has an empty one too: a root alone is major.
_SUFFIXES = {
    "major": " maj M",
    "minor": "m min",
    "dominant": "7",
    "minor-seventh": "m7 min7",
    "major-seventh": "maj7 M7",
    "major-sixth": "6",
    "minor-sixth": "m6",
    "augmented": "aug +",
    "augmented-seventh": "aug7",
    "diminished": "dim",
    "diminished-seventh": "dim7",
    "half-diminished": "m7b5",
    "dominant-ninth": "9",
    "minor-ninth": "m9",
    "major-ninth": "maj9 M9",
    "dominant-11th": "11",
    "suspended-fourth": "sus sus4",
    "suspended-second": "sus2 sus9",
    "power": "5",
}
# By what follows the root in a symbol such as `Am7`: the semitones above the root, and 0 for it.
CHORD_SYMBOLS = {
    **{each: (0, *CHORD_TYPES[name]) for name, own in _SUFFIXES.items() for each in own.split(" ")},
    **{"dim9": (0, 3, 6, 9, 13), "7sus4": (0, 5, 7, 10)},
    **dict.fromkeys(("7sus2", "7sus9"), (0, 2, 7, 10)),
}
