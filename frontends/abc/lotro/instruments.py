"""The game's instruments, as General MIDI plays them."""

import re
from collections.abc import Iterable
from typing import NamedTuple


class Instrument(NamedTuple):
    program: int
    # The pitch of `C`.
    c: int
    has_one_pitch: bool = False


_LUTE = Instrument(24, 48)
_BY_WORD = {
    **dict.fromkeys(("lute", "guitar", "banjo"), _LUTE),
    "harp": Instrument(46, 48),
    **dict.fromkeys(("theorbo", "theo", "bass"), Instrument(32, 36)),
    "horn": Instrument(69, 48),
    "bassoon": Instrument(70, 48),
    # General MIDI lacks the game's drum sounds, so a pitched drum keeps the rhythm.
    **dict.fromkeys(("drum", "drums"), Instrument(118, 48)),
    **dict.fromkeys(("fiddle", "violin"), Instrument(40, 60)),
    "clarinet": Instrument(71, 60),
    **dict.fromkeys(("bagpipe", "bagpipes"), Instrument(109, 60)),
    "flute": Instrument(73, 72),
    "pibgorn": Instrument(84, 72),
    "cowbell": Instrument(115, 76, has_one_pitch=True),
}


def instrument_in(names: Iterable[str]) -> Instrument:
    """Of the first name that has an instrument's word, the last such word."""
    for name in names:
        for word in reversed(re.findall(r"[^\W\d_]+", name.lower())):
            if word in _BY_WORD:
                return _BY_WORD[word]
    return _LUTE
