"""Text that is put together from pieces of a source, and still knows where each one stands."""

from collections.abc import Iterable
from functools import cached_property

from midic.compat.old_names import keep_old_names
from midic.intake.source import Source
from midic.ir.source_map import Site

# Where it stands in the source, and what it reads as.
SourceFragment = tuple[int, str]


class Excerpt:
    """`text` is the pieces without their blanks."""

    def __init__(self, source: Source, pieces: Iterable[SourceFragment]) -> None:
        self.source = source
        self.pieces = list(pieces)
        self.text = "".join("".join(text for _, text in self.pieces).split())

    @staticmethod
    def between(source: Source, start: int, end: int) -> "Excerpt":
        return Excerpt(source, [(start, source.text[start:end])])

    def site(self, start: int, end: int) -> Site:
        """Of some characters of `text`."""
        first = self._offsets[start]
        return Site(self.source, first, max(self._offsets[end - 1], first) + 1)

    @cached_property
    def _offsets(self) -> list[int]:
        return [
            offset
            for start, text in self.pieces
            for offset, char in enumerate(text, start)
            if not char.isspace()
        ]


keep_old_names(__name__)
