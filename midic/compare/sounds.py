"""Songs whose items agree may still differ in what the order within a tick does to a note."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from midic.compare.items import Item
from midic.compare.side import Side
from midic.playback.patches import Patch
from midic.playback.player import heard_notes
from midic.playback.strikes import taken_at_strikes
from midic.views.describe import patch_name

Fields = dict[str, str]


class _Sound(NamedTuple):
    note: Item
    patch: Patch
    # For how long a pedal holds it after its key is up.
    held: int
    # Those that it takes at its strike, unless they have their usual values.
    controllers: tuple[tuple[int, int], ...]


def sound_changes(old: Side, new: Side) -> Iterator[tuple[Item, tuple[Fields, Fields]]]:
    """Each note that both sides have, but that sounds different, with how it did and does."""
    before, after = Counter(_sounds(old)), Counter(_sounds(new))
    gone = {sound.note: sound for sound in before - after}
    come = {sound.note: sound for sound in after - before}
    for note in gone | come:
        # A note without length may be heard on one side only, where a pedal holds it.
        unheard = _Sound(note, Patch(), 0, ())
        was, now = gone.get(note, unheard), come.get(note, unheard)
        yield note, (_fields(was, old), _fields(now, new))


def _sounds(side: Side) -> Iterator[_Sound]:
    taken = taken_at_strikes(side.timeline)
    for heard in heard_notes(side.timeline):
        start, _, _, _, length = note = side.items[heard.on]
        held = max(heard.silent * side.scale - start - length, 0)
        if length or held or heard.patch.is_drums:
            yield _Sound(note, heard.patch, held, taken.get(heard.on, ()))


def _fields(sound: _Sound, side: Side) -> Fields:
    program, (high, low), _ = sound.patch
    controllers = ", ".join(f"{number} = {value}" for number, value in sound.controllers)
    return {
        "instrument": f"{program + 1} ({patch_name(sound.patch)})",
        "bank": str(high * 128 + low),
        "held by a pedal for": side.beats(sound.held, sound.note),
        "its own controllers": controllers or "none",
    }
