"""The musical difference between two songs.

items        each song as notes and other events, with all that is only spelling gone
unmatched    the items that only one of the songs has
shifts       finds the points after which everything has merely moved in time
matching     pairs what is left into changes
difference   puts each into words
"""

from math import lcm

from midic.compare.difference import Difference, Side
from midic.compare.items import items_by_track
from midic.compare.matching import pair_up
from midic.compare.shifts import explain_by_shifts, moved
from midic.context import Context
from midic.ir.garbage_collector import collector_paused
from midic.ir.song import Song
from midic.ir.timing import in_beats


def compare(old: Song, new: Song, context: Context) -> list[Difference]:
    """The differences in time order; none if the two songs are the same music."""
    if old == new:
        return []
    with collector_paused():
        old, new = in_beats(old), in_beats(new)
        ppq = lcm(old.ppq, new.ppq)
        shifts, removed, added = explain_by_shifts(*items_by_track(old, new, ppq))
        sides = Side(old, ppq, context), Side(new, ppq, context)
        differences = [
            *(
                Difference(shift.first, moved(shift.first, shift.ticks), *sides, shift)
                for shift in shifts
            ),
            *(Difference(was, now, *sides) for was, now in pair_up(removed, added, ppq)),
        ]
        return sorted(differences, key=lambda difference: difference.item[:2])
