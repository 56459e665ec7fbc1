"""How a pass makes new events out of old ones. Each new event has the origin of its model."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from midic.ir import Event
from midic.ir.song import Song
from midic.ir.source_map import carry_origins


@contextmanager
def rewriting(song: Song, models: Sequence[Event]) -> Iterator[list[Event]]:
    """Gives a copy of these events of the song, in which any may be replaced."""
    events = list(models)
    yield events
    carry_origins(song, events, models)


def mapped(song: Song, models: Sequence[Event], change: Callable[[Event], Event]) -> list[Event]:
    with rewriting(song, models) as events:
        events[:] = map(change, models)
    return events


def shifted(song: Song, models: Sequence[Event], ticks: int) -> list[Event]:
    with rewriting(song, models) as events:
        events[:] = [(tick + ticks, status, a, b) for tick, status, a, b in models]
    return events


def in_place_of(song: Song, model: Event, event: Event) -> Event:
    return mapped(song, [model], lambda _: event)[0]
