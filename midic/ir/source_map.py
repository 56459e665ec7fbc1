"""Where each event was typed.

Events stay plain tuples, and the map knows them by identity. Frontends and passes only hand it
whole lists, which it indexes when it is first asked. A plain build has no map at all.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any, Literal, NamedTuple, Protocol

from midic.diagnostics import Place, Report
from midic.ir import Event
from midic.ir.song import Song

# The key of `Song.info` under which a song has its map.
SOURCE_MAP = "source map"

Aspect = Literal["pitch", "velocity", "length", "channel", "start"]


class Text(Protocol):
    name: str
    text: str
    is_for_people: bool

    def place(self, start: int, end: int | None = None) -> Place: ...

    def keep_text(self, start: int, end: int, report: Report) -> None: ...


class Site(NamedTuple):
    """A span of source text."""

    source: Text
    start: int
    end: int

    def to(self, last: "Site") -> "Site":
        return Site(self.source, self.start, last.end)

    def place(self) -> Place:
        return self.source.place(self.start, self.end)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]


class Origin(NamedTuple):
    site: Site
    # The macro uses, includes and calls that led there, from the innermost out, each in words too.
    via: tuple[tuple[str, Site], ...] = ()

    def place(self) -> Place:
        notes = tuple((words, site.place()) for words, site in self.via)
        return self.site.place()._replace(notes=notes)


class Locator:
    """Turns whatever a frontend has noted down for an event, its *clue*, into an Origin."""

    def __init__(self, origin: Callable[[Any], Origin]) -> None:
        self.origin = origin

    def settings(self, clue: Any, aspect: Aspect) -> list[Origin]:
        """The commands just before a note that have set this aspect of it."""
        return []


class Silence(NamedTuple):
    """Something typed that takes time and strikes no key: a rest, or the later part of a tie."""

    tick: int
    length: int
    ppq: int
    channel: int
    is_tie: bool
    locator: Locator
    clue: Any

    def origin(self) -> Origin:
        return self.locator.origin(self.clue)


class SourceMap:
    def __init__(self) -> None:
        # In the time of their source, before any pass.
        self.silences: list[Silence] = []
        # Holding the events keeps their identities from being used again.
        self._batches: list[tuple[Sequence[Event], Iterable[Any], Locator | None]] = []
        # For the batches indexed so far: where each begins among all, and each event's position.
        self._starts = [0]
        self._positions: dict[int, int] = {}

    def record(self, events: Sequence[Event], clues: Iterable[Any], locator: Locator) -> None:
        self._batches.append((tuple(events), clues, locator))

    def record_sites(self, events: Sequence[Event], sites: Iterable[Site]) -> None:
        self.record(events, sites, _SITES)

    def derive(self, events: Sequence[Event], models: Sequence[Event]) -> None:
        """Each of the events has the origin of its model."""
        pairs = [pair for pair in zip(events, models, strict=True) if pair[0] is not pair[1]]
        self._batches.append(([new for new, _ in pairs], [old for _, old in pairs], None))

    def origin(self, event: Event) -> Origin | None:
        locator, clue = self._trace(event)
        return locator.origin(clue) if locator else None

    def settings(self, event: Event, aspect: Aspect) -> list[Origin]:
        locator, clue = self._trace(event)
        return locator.settings(clue, aspect) if locator else []

    def _trace(self, event: Event) -> tuple[Locator | None, Any]:
        while (position := self._position_of(event)) is not None:
            number = bisect_right(self._starts, position) - 1
            events, clues, locator = self._batches[number]
            if not isinstance(clues, list):
                clues = list(clues)
                self._batches[number] = events, clues, locator
            clue = clues[position - self._starts[number]]
            if locator:
                return locator, clue
            event = clue
        return None, None

    def _position_of(self, event: Event) -> int | None:
        while id(event) not in self._positions and len(self._starts) <= len(self._batches):
            events, start = self._batches[len(self._starts) - 1][0], self._starts[-1]
            self._positions.update(zip(map(id, events), count(start)))
            self._starts.append(start + len(events))
        return self._positions.get(id(event))


_SITES = Locator(Origin)


def with_source_map(song: Song, source_map: SourceMap | None) -> Song:
    if source_map:
        song.info[SOURCE_MAP] = source_map
    return song


def source_map_of(song: Song) -> SourceMap | None:
    source_map: SourceMap | None = song.info.get(SOURCE_MAP)
    return source_map


def carry_origins(song: Song, events: Sequence[Event], models: Sequence[Event]) -> None:
    """For `rewriting`, through which every pass makes its events."""
    if source_map := source_map_of(song):
        source_map.derive(events, models)
