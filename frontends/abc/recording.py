"""The events of one track, as they are played, each with the item that it came from."""

from midic import ir
from midic.frontends.abc.score import Item
from midic.ir import Event
from midic.ir.song import Track
from midic.ir.source_map import Locator, Origin, SourceMap

ITEMS = Locator(lambda item: Origin(item.site))


class Recording:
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

    def track(self, end: int, source_map: SourceMap | None) -> Track:
        events = self.offs + self.events
        if source_map:
            source_map.record(events, self.off_items + self.items, ITEMS)
        events.sort(key=ir.tick_of)
        return Track(events, end)
