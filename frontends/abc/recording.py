"""A recording whose items know where they were typed."""

from midic.frontends.abc.score import Item
from midic.ir.song import Track
from midic.ir.source_map import Locator, Origin, SourceMap
from midic.score import recording

ITEMS = Locator(lambda item: Origin(item.site))


class Recording(recording.Recording[Item]):
    def track(self, end: int, source_map: SourceMap | None, locator: Locator = ITEMS) -> Track:
        return super().track(end, source_map, locator)
