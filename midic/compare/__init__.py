"""The musical difference between two songs.

items        what songs are compared in
records      items with named fields, for those that differ
side         one song as items, and the words for them
settings     the items for a song's events other than notes
ledger       tells which of those events change nothing, and so are left out
unmatched    the items that only one of the songs has
shifts       finds the points after which everything has merely moved in time
matching     pairs what is left into changes
sounds       if nothing is left: the notes that sound different all the same
difference   puts each into words
alignment    which moment of the new song answers to a moment of the old
places       says where each was typed
findings     folds like ones into one line
"""

from collections.abc import Callable
from math import lcm

from midic.compare.difference import Difference
from midic.compare.items import Item, moment_of
from midic.compare.matching import pair_up
from midic.compare.shifts import explain_by_shifts, moved
from midic.compare.side import Side
from midic.compare.sounds import sound_changes
from midic.compare.unmatched import Leftovers
from midic.context import Context
from midic.ir import tick_of
from midic.ir.garbage_collector import collector_paused
from midic.ir.song import Song
from midic.ir.timing import in_beats
from midic.playback.keys import Ends, heard_ends, meant_ends
from midic.playback.ports import FIRST_PORT, Port
from midic.playback.timeline import Timeline


def compare(old: Song, new: Song, context: Context) -> list[Difference]:
    """The differences in time order; none if the two songs are the same music."""
    if _events_of(old) == _events_of(new):
        return []
    with collector_paused():
        old, new = in_beats(old), in_beats(new)
        heard = _Attempt(old, new, context, heard_ends)
        differences = heard.differences() or heard.sound_differences()
        if differences and heard.has_overlaps():
            # Where notes cut each other short, one edit shows in several as they are heard.
            as_written = _Attempt(old, new, context, meant_ends).differences()
            differences = min(as_written or differences, differences, key=len)
        return sorted(differences, key=lambda difference: moment_of(difference.item))


class _Attempt:
    """A comparison in which notes end where `ends_of` says: as heard, or as written."""

    def __init__(
        self, old: Song, new: Song, context: Context, ends_of: Callable[[Timeline], Ends]
    ) -> None:
        ppq, ports = lcm(old.ppq, new.ppq), list[Port]([FIRST_PORT])
        self._sides = Side(old, ppq, context, ports), Side(new, ppq, context, ports)
        self._ends = [ends_of(side.timeline) for side in self._sides]

    def differences(self) -> list[Difference]:
        sides = self._sides
        one_tick = {side.scale for side in sides}
        old, new = (s.items_by_track(e, one_tick) for s, e in zip(sides, self._ends, strict=True))
        shifts, removed, added = explain_by_shifts(old, new)
        sides[0].shifts = shifts
        pairs = pair_up(*self._with_idle_twins(removed, added), sides[0].ppq, new)
        return [
            *(Difference(s.first, moved(s.first, s.ticks), *sides, s) for s in shifts),
            *(Difference(was, now, *sides) for was, now in pairs),
        ]

    def _with_idle_twins(self, removed: list[Item], added: list[Item]) -> Leftovers:
        """Adds the idle events that stand where the other song has a removed or an added one.

        So `t112` that has become `t120` is a change, although the default tempo is no item. An
        event that both songs have, but only one needs, is left out if there is another difference.
        """
        old, new = self._sides
        was = {*removed, *filter(None, map(old.idle_twin, added))}
        now = {*added, *filter(None, map(new.idle_twin, removed))}
        if was == now:
            return removed, added

        def one_sided(items: list[Item], own: set[Item], other: set[Item]) -> list[Item]:
            twins = sorted(own.difference(items, other))
            return sorted([item for item in items if item not in other] + twins, key=tick_of)

        return one_sided(removed, was, now), one_sided(added, now, was)

    def sound_differences(self) -> list[Difference]:
        changes = sound_changes(*self._sides)
        return [Difference(note, note, *self._sides, sounds=both) for note, both in changes]

    def has_overlaps(self) -> bool:
        """Whether some note is ended by the next strike of its key."""
        return any(not ends.keys().isdisjoint(ends.values()) for ends in self._ends)


def _events_of(song: Song) -> object:
    return song.division, song.format, [(track.events, track.end) for track in song.tracks]
