"""One difference between two songs, put into words only when somebody reads it."""

from collections import Counter
from fractions import Fraction

from midic.compare.items import Item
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

    __slots__ = ("_new", "_new_side", "_old", "_old_side", "_shift", "_sounds")

    def __init__(
        self,
        old: Item | None,
        new: Item | None,
        old_side: Side,
        new_side: Side,
        shift: Shift | None = None,
        sounds: tuple[Fields, Fields] | None = None,
    ) -> None:
        self._sounds = sounds
        self._old = record_of(old) if old else None
        self._new = record_of(new) if new else None
        self._shift = shift
        self._old_side, self._new_side = old_side, new_side

    @property
    def kind(self) -> str:
        """`added`, `removed`, `changed`, or `moved` for a shift of all that follows."""
        if self._old and self._new:
            return "moved" if self._shift else "changed"
        return "added" if self._new else "removed"

    @property
    def position(self) -> str:
        """As bar:beat."""
        return self._side.position(self.item)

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
        old, new, item, side = self._old, self._new, self.item, self._side
        if shift := self._shift:
            way = "later" if shift.ticks > 0 else "earlier"
            count = plural(shift.count_moved, "event")
            reach = (
                f"to bar {side.position(moved(shift.last, shift.ticks))}" if shift.last else "on"
            )
            distance = side.beats(abs(shift.ticks), item)
            return f"{shift.part} from here {reach} moved {distance} {way} ({count})"
        if old is None or new is None:
            fields = side.fields(item)
            details = (
                f"{fields['length']}, velocity {item.velocity}"
                if isinstance(item, NoteRecord)
                else fields["value"]
            )
            return f"{side.name(item)} {self.kind}: {details}".removesuffix(": ")
        if is_reordered((old, new)):
            return f"{side.name(item)} changed its order among the events of its tick"
        was, now = self._sounds or (self._old_side.fields(old), side.fields(new))
        if old.tick == new.tick and not self._sounds:
            was["start"] = now["start"]
        changes = [f"{name} {was[name]} -> {now[name]}" for name in was if was[name] != now[name]]
        if isinstance(old, NoteRecord) and isinstance(new, NoteRecord):
            if old.length and not new.length:
                changes.append("so it is not heard")
            elif new.length and not old.length:
                changes.append("so it is now heard")
        return (
            f"{self._old_side.name(old)} changed: {', '.join(changes) or 'by too little to show'}"
        )

    def __str__(self) -> str:
        return f"{self.heading}: {self.description}"

    def __repr__(self) -> str:
        return f"<Difference {self}>"

    @property
    def item(self) -> Record:
        item = self._new or self._old
        assert item
        return item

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
        return self._old, self._new

    @property
    def sides(self) -> tuple[Side, Side]:
        return self._old_side, self._new_side

    @property
    def aspects(self) -> list[Aspect]:
        """What has changed about a note; for a new one, everything."""
        old, new = self._old, self._new
        if not isinstance(new, NoteRecord):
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
