"""The account of how one song became the other: its shifts, and what is left once they are made."""

from collections.abc import Iterator
from itertools import chain, filterfalse

from midic.compare.agreement import between, moved_all
from midic.compare.difference import Difference
from midic.compare.divisions import AlignedPart, Twins, aligned_parts, is_opening
from midic.compare.items import Item, is_note, moment_of, setting_of
from midic.compare.matching import Pair, like_pairs, transposed_notes
from midic.compare.shifts import Shift, moved
from midic.compare.side import Side
from midic.compare.stretches import Stretch
from midic.compare.unmatched import Leftovers, Tracks, leftovers
from midic.ir import tick_of


def account_of(old: Side, new: Side, was: Tracks, now: Tracks) -> list[Difference]:
    """The differences between the two sides' items, in the time order of the new song."""
    slack = max(old.scale, new.scale)
    parts = aligned_parts(was, now, old.idle_by_track(), slack, old.bar_start)
    return _Account(old, new, parts, slack).differences()


class _Account:
    """An old item is first *placed* where it would be in the new song, and is compared there.

    Two tracks may hold equal items, so an item is known by its identity.
    """

    def __init__(self, old: Side, new: Side, parts: list[AlignedPart], slack: int) -> None:
        self._old, self._new, self._parts, self._slack = old, new, parts, slack
        # By the identity of a placed item, if it has moved: the old song's own.
        self._own: dict[int, Item] = {}
        # The items between two stretches, each with the new tick at which the gap has closed.
        self._deleted: list[tuple[Item, int]] = []
        self._stayed: list[Item] = []
        self._placed: Tracks = []
        self._arrived: Tracks = []
        self._idle: list[Item] = []
        for part in parts:
            for twins in part.tracks:
                self._place(twins, part.stretches)

    def differences(self) -> list[Difference]:
        pairs = self._pairs()
        partners = {id(self._own_item(was)): now for was, now in pairs if was}
        partners |= dict.fromkeys(map(id, self._stayed))
        shifts = [shift for part in self._parts for shift in shifts_of(part, partners)]
        self._old.shifts = shifts
        sides = self._old, self._new
        found = [
            Difference(item, None, *sides, placed=moved(item, tick - item[0]))
            for item, tick in sorted(self._deleted, key=lambda each: moment_of(each[0]))
        ]
        for shift in shifts:
            placed = moved(shift.first, shift.ticks)
            partner = partners.get(id(shift.first)) or placed
            found.append(Difference(shift.first, partner, *sides, shift, placed=placed))
        changes = []
        for was, now in pairs:
            own = was and self._own_item(was)
            if was and own and now and self._has_same_length(own, now):
                was = (*was[:4], now[4])
            if was != now:
                changes.append(Difference(own, now, *sides, placed=was))
        found += sorted(changes, key=lambda each: (each.new_tick, each.item.address))
        return sorted(found, key=lambda each: each.new_tick)

    def _place(self, twins: Twins, stretches: list[Stretch]) -> None:
        staying = _staying_put(twins, stretches)
        self._stayed += staying
        first = between(twins.old, 0, 1)
        rest = [*filterfalse(set(staying).__contains__, first), *twins.old[len(first) :]]
        placed = list(staying)
        gap_start = closed_at = 0
        for offset, start, stop in stretches:
            self._deleted += ((item, closed_at) for item in between(rest, gap_start, start))
            placed += self._moved(between(rest, start, stop), offset)
            self._idle += self._moved(between(twins.idle, start, stop), offset)
            gap_start, closed_at = stop, stop + offset
        self._placed.append(placed)
        self._arrived.append(twins.new)

    def _moved(self, items: list[Item], offset: int) -> list[Item]:
        placed = moved_all(items, offset)
        if offset:
            self._own.update(zip(map(id, placed), items, strict=True))
        return placed

    def _own_item(self, placed: Item) -> Item:
        return self._own.get(id(placed), placed)

    def _pairs(self) -> list[Pair]:
        removed, added = leftovers(self._placed, self._arrived)
        moments = set(map(moment_of, removed)).intersection(map(moment_of, added))
        # Tracks may share a channel, so each is first compared with its own twin.
        transposed = [
            pair
            for was, now in zip(self._placed, self._arrived, strict=True)
            if moments and was != now
            for pair in transposed_notes(was, now, moments, self._slack)
        ]
        if transposed:
            paired_old, paired_new = ({id(pair[side]) for pair in transposed} for side in (0, 1))
            removed, added = leftovers(
                [[item for item in track if id(item) not in paired_old] for track in self._placed],
                [[item for item in track if id(item) not in paired_new] for track in self._arrived],
            )
        has_moved = self._own and any(id(item) in self._own for item in chain(*self._placed))
        is_all = not (transposed or self._deleted or has_moved)
        removed, added = self._with_idle_twins(removed, added, is_all)
        return [*transposed, *like_pairs(removed, added, self._old.ppq)]

    def _with_idle_twins(self, removed: list[Item], added: list[Item], is_all: bool) -> Leftovers:
        """Adds the idle events that stand where the other song has a removed or an added one.

        So `t112` that has become `t120` is a change, although the default tempo is no item. An
        event that both songs have, but only one needs, is left out if there is another difference.
        `is_all` says that there is none besides these items.
        """
        idle = {(item[0], setting_of(item)): item for item in self._idle}
        old_twins = (idle.get((item[0], setting_of(item))) for item in added)
        was = {*removed, *filter(None, old_twins)}
        now = {*added, *filter(None, map(self._new.idle_twin, removed))}
        if was == now and is_all:
            return removed, added

        def one_sided(items: list[Item], own: set[Item], other: set[Item]) -> list[Item]:
            twins = sorted(own.difference(items, other))
            kept = [item for item in items if is_note(item) or item not in other]
            return sorted(kept + twins, key=tick_of)

        return one_sided(removed, was, now), one_sided(added, now, was)

    def _has_same_length(self, was: Item, now: Item) -> bool:
        """A note may seem a tick longer only because the next strike of its key has changed."""
        return (
            is_note(was)
            and 0 < abs(was[4] - now[4]) <= self._slack
            and self._old.length_to_its_off(was) == self._new.length_to_its_off(now)
        )


def _staying_put(twins: Twins, stretches: list[Stretch]) -> list[Item]:
    """The settings that open the song, less those that have moved along with its first notes."""
    offset = next((each.offset for each in stretches if each.start == 0 < each.stop), 0)
    arrived = set(between(twins.new, offset, offset + 1)) if offset else set()
    opening = filter(is_opening, between(twins.old, 0, 1))
    return [item for item in opening if moved(item, offset) not in arrived]


def shifts_of(part: AlignedPart, partners: dict[int, Item | None]) -> Iterator[Shift]:
    """`partners` says by identity what old items have become: None if gone, or left behind."""
    for stretch in part.stretches:
        if not stretch.offset:
            continue
        inside = sorted(chain(*(between(t.old, *stretch[1:]) for t in part.tracks)), key=tick_of)
        if items := tuple(item for item in inside if partners.get(id(item), item)):
            last = None if stretch is part.stretches[-1] else items[-1]
            same = sum(id(item) not in partners for item in items)
            yield Shift(part.name, items[0], last, stretch.offset, len(items), same, items)
