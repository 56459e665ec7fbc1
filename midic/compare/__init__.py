"""The musical difference between two songs.

items        what songs are compared in
records      items with named fields, for those that differ
side         one song as items, and the words for them
settings     the items for a song's events other than notes
ledger       tells which of those events change nothing, and so are left out
unmatched    the items that only one of the songs has
agreement    how well two versions of a part agree, if one is read later than the other
offsets      the passages that they share in rhythm and intervals
chains       chooses among those passages, keeping their order
stretches    cuts the part into stretches that have each moved as one
divisions    decides what has moved together: the song, a track or a channel
shifts       a stretch that has only moved in time
matching     pairs what is left into changes
account      the shifts and the changes, as differences
sounds       if nothing is left: the notes that sound different all the same
difference   puts each into words
alignment    which moment of the new song answers to a moment of the old
places       says where each was typed
runs         events in a row that have changed alike
findings     folds like ones into one line
"""

from collections.abc import Callable
from math import lcm

from midic.compare.account import account_of
from midic.compare.difference import Difference
from midic.compare.items import moment_of
from midic.compare.side import Side
from midic.compare.sounds import sound_changes
from midic.context import Context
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
            differences = min(as_written or differences, differences, key=_count_of_changes)
        return differences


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
        return account_of(*sides, old, new)

    def sound_differences(self) -> list[Difference]:
        changes = sorted(sound_changes(*self._sides), key=lambda change: moment_of(change[0]))
        return [Difference(note, note, *self._sides, sounds=both) for note, both in changes]

    def has_overlaps(self) -> bool:
        """Whether some note is ended by the next strike of its key."""
        return any(not ends.keys().isdisjoint(ends.values()) for ends in self._ends)


def _count_of_changes(differences: list[Difference]) -> int:
    return sum(difference.kind != "moved" for difference in differences)


def _events_of(song: Song) -> object:
    return song.division, song.format, [(track.events, track.end) for track in song.tracks]
