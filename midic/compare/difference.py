"""One difference between two songs, put into words only when somebody reads it."""

from collections import Counter
from collections.abc import Iterator
from copy import copy
from fractions import Fraction

from midic.compare.items import Item, is_note
from midic.compare.matching import is_reordered
from midic.compare.records import NoteRecord, Record, record_of
from midic.compare.shifts import Shift, moved
from midic.compare.side import Side
from midic.compare.sounds import Fields
from midic.diagnostics.wording import plural
from midic.ir.source_map import Aspect

_NOTE_FIELDS: tuple[Aspect, ...] = ("start", "channel", "pitch", "velocity", "length")


class Difference:
    """`str()` gives it as `midic diff` does."""

    __slots__ = ("_bars", "_new", "_new_side", "_old", "_old_side", "_placed", "_shift", "_sounds")

    def __init__(
        self,
        old: Item | None,
        new: Item | None,
        old_side: Side,
        new_side: Side,
        shift: Shift | None = None,
        sounds: tuple[Fields, Fields] | None = None,
        placed: Item | None = None,
    ) -> None:
        """Each item is at its own song's tick. `placed` is the old one, lined up with the new."""
        self._old, self._new, self._placed = old, new, placed or old
        self._old_side, self._new_side = old_side, new_side
        self._shift, self._sounds = shift, sounds
        # The song whose bars are counted.
        self._bars = new_side if new else old_side

    def in_bars_of(self, side: Side) -> "Difference":
        """The same, but told with the bar numbers of this song."""
        told = copy(self)
        told._bars = side
        return told

    @property
    def kind(self) -> str:
        """`added`, `removed`, `changed`, or `moved` for a shift of all that follows."""
        if self._old and self._new:
            return "moved" if self._shift else "changed"
        return "added" if self._new else "removed"

    @property
    def position(self) -> str:
        """As bar:beat, in the new song. What was removed is counted in the old."""
        return self._position(self.new_tick)

    @property
    def new_tick(self) -> int:
        """Where the new song has it, or would have."""
        item = self._new or self._placed
        assert item
        return item[0]

    def _position(self, new_tick: int) -> str:
        if self._bars is self._old_side and self._old and self._placed:
            new_tick += self._old[0] - self._placed[0]
        return self._bars.position(moved(self.item, new_tick - self.item.tick))

    @property
    def channel(self) -> int | None:
        """From 0 to 15, or None where the difference has no one channel."""
        return None if self._shift else self.item.channel

    def notes(self) -> list[tuple[Fraction, int, int] | None]:
        """In the old song and the new: the note's start in beats, its status and its pitch."""
        ppq = self._new_side.ppq
        return [
            (Fraction(item.tick, ppq), item.status, item.pitch)
            if isinstance(item, NoteRecord)
            else None
            for item in self.items
        ]

    @property
    def description(self) -> str:
        if self._shift:
            return self._shift_described(self._shift)
        item, side = self.item, self._side
        if self._old is None or self._new is None:
            fields = side.fields(item)
            details = (
                f"{fields['length']}, velocity {item.velocity}"
                if isinstance(item, NoteRecord)
                else fields["value"]
            )
            return f"{side.name(item)} {self.kind}: {details}".removesuffix(": ")
        if is_reordered((self._placed, self._new)):
            return f"{side.name(item)} changed its order among the events of its tick"
        changes = ", ".join(self._changes(self._old, self._new)) or "by too little to show"
        return f"{self._old_side.name(self._old)} changed: {changes}"

    def _shift_described(self, shift: Shift) -> str:
        way = "later" if shift.ticks > 0 else "earlier"
        reach = f"to bar {self._position(shift.last[0] + shift.ticks)}" if shift.last else "on"
        distance = self._new_side.beats(abs(shift.ticks), self.item)
        count = plural(shift.count_moved, "event")
        return f"{shift.part} from here {reach} moved {distance} {way} ({count})"

    def _changes(self, old: Item, new: Item) -> Iterator[str]:
        placed = self._placed or old
        was, now = self._sounds or (self._old_side.fields(old), self._new_side.fields(new))
        if not self._sounds:
            was["start"], now["start"] = (f"bar {self._position(at[0])}" for at in (placed, new))
            if is_note(new) and placed[4] == new[4]:
                was["length"] = now["length"]
        yield from (f"{name} {was[name]} -> {now[name]}" for name in was if was[name] != now[name])
        if is_note(new) and bool(old[4]) != bool(new[4]):
            yield "so it is now heard" if new[4] else "so it is not heard"

    def __str__(self) -> str:
        return f"{self.heading}: {self.description}"

    def __repr__(self) -> str:
        return f"<Difference {self}>"

    @property
    def item(self) -> Record:
        item = self._new or self._old
        assert item
        return record_of(item)

    @property
    def _side(self) -> Side:
        return self._new_side if self._new else self._old_side

    @property
    def heading(self) -> str:
        """Such as `bar 3:2 channel 1`."""
        has_port = self.item.port > 0 and not self._shift
        port = f" port {self._side.port(self.item)}" if has_port else ""
        channel = "" if self.channel is None else f" channel {self.channel + 1}"
        return f"bar {self.position}{port}{channel}"

    @property
    def items(self) -> tuple[Record | None, Record | None]:
        old, new = self._old, self._new
        return record_of(old) if old else None, record_of(new) if new else None

    @property
    def indices(self) -> tuple[int | None, int | None]:
        """Where its event is in the timeline of the old song, and of the new."""
        return (
            self._old_side.index_of(self._old) if self._old else None,
            self._new_side.index_of(self._new) if self._new else None,
        )

    @property
    def sides(self) -> tuple[Side, Side]:
        return self._old_side, self._new_side

    @property
    def aspects(self) -> list[Aspect]:
        """What has changed about a note; for a new one, everything."""
        old, new = self._old if self._shift else self._placed, self._new
        if not (new and is_note(new)):
            return []
        if old is None:
            return list(_NOTE_FIELDS)
        return [
            aspect for aspect, was, now in zip(_NOTE_FIELDS, old, new, strict=True) if was != now
        ]


def tally(differences: list[Difference]) -> str:
    kinds = Counter(difference.kind for difference in differences)
    counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))
    return f"{plural(len(differences), 'difference')}: {counts}"
