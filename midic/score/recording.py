"""The events of one track, as they are played, each with the item that it came from."""

from collections.abc import Iterable
from typing import Generic, TypeVar

from midic import ir
from midic.ir import Event
from midic.ir.song import Track
from midic.ir.source_map import Locator, Silence, SourceMap
from midic.score.time import PPQ, Time

Item = TypeVar("Item")


class Recording(Generic[Item]):
    """Note-offs are kept apart, so that a stable sort puts them first in their tick."""

    def __init__(self) -> None:
        self.events: list[Event] = []
        self.items: list[Item] = []
        self.offs: list[Event] = []
        self.off_items: list[Item] = []

    def __len__(self) -> int:
        return len(self.events) + len(self.offs)

    def add(self, event: Event, item: Item) -> None:
        self.events.append(event)
        self.items.append(item)

    def add_all(self, events: Iterable[tuple[Event, Item]]) -> None:
        for event, item in events:
            self.add(event, item)

    def add_note(
        self, on: int, off: int, channel: int, pitch: int, velocity: int, item: Item
    ) -> None:
        self.events.append((on, ir.NOTE_ON | channel, pitch, velocity))
        self.offs.append((off, ir.NOTE_OFF | channel, pitch, 0))
        self.items.append(item)
        self.off_items.append(item)

    def track(self, end: int, source_map: SourceMap | None, locator: Locator) -> Track:
        events = self.offs + self.events
        if source_map:
            source_map.record(events, self.off_items + self.items, locator)
        events.sort(key=ir.tick_of)
        return Track(events, end)


class Silences:
    """Notes down the rests and the later parts of ties, if there is a source map to hold them."""

    def __init__(self, source_map: SourceMap | None, locator: Locator, tick: int) -> None:
        """`tick` is the length of a tick in the frontend's own unit of time."""
        self._source_map, self._locator, self._tick = source_map, locator, tick

    def add(self, start: Time, length: Time, channel: int, is_tie: bool, item: object) -> None:
        if self._source_map:
            times = start // self._tick, length // self._tick, PPQ
            self._source_map.silences.append(Silence(*times, channel, is_tie, self._locator, item))
