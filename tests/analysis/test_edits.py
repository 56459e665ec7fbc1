"""Hovers and hints follow their notes through the edits since the last good compile."""

import pytest

from midic.analysis.compiling import Played, Spot
from midic.analysis.played import line_positions, sounding_at

NOTES = {"c1": 0, "d2": 3, "e4": 6, "f8": 9}
PLAYED = Played(
    "c1 d2 e4 f8",
    {(start, start + 2): Spot([note], 1) for note, start in NOTES.items()},
    {start: note for note, start in NOTES.items()},
)


@pytest.mark.parametrize(
    "text",
    [
        *("c1 d2 e4 f8", "rr c1 d2 e4 f8", "c1 d2 e4 f8 rr", "c1 d2 rr e4 f8", "c1 f8"),
        *("c1 d2&&e4 f8", "c1 d2e4 f8", "rrr d2 e4 r", "r d2 rrrrr", "c1& d2 r &f8"),
    ],
)
def test_a_note_is_found_where_it_now_stands_and_nowhere_else(text):
    starts = {text.index(note): note for note in NOTES if note in text}
    hovers = {
        offset: (start, start + 2, [note])
        for start, note in starts.items()
        for offset in (start, start + 1)
    }
    found = {offset: sounding_at(PLAYED, text, offset) for offset in range(len(text) + 1)}
    assert {offset: hover for offset, hover in found.items() if hover} == hovers
    assert line_positions(PLAYED, text) == starts
