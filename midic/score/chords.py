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
