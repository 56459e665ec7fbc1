"""A track's events go to the port of its latest port or device-name event."""

from collections.abc import Iterable

from midic import ir
from midic.ir import Event

# A port's number, or a device's name.
Port = int | bytes
FIRST_PORT = 0


def port_of(event: Event) -> Port | None:
    """The port that an event chooses, if it is one that does."""
    _, status, meta_type, payload = event
    if status != ir.META or meta_type not in (ir.PORT, ir.DEVICE_NAME) or not payload:
        return None
    port: Port = payload[0] if meta_type == ir.PORT else payload
    return port


def port_event(tick: int, port: Port) -> Event:
    if isinstance(port, int):
        return (tick, ir.META, ir.PORT, bytes([port]))
    return (tick, ir.META, ir.DEVICE_NAME, port)


def opening_port(events: Iterable[Event]) -> Port:
    """A track's first port holds from its very start, if it is chosen at tick 0."""
    for event in events:
        if event[0]:
            break
        if (port := port_of(event)) is not None:
            return port
    return FIRST_PORT


def with_ports_stated(events: list[Event], ports: Iterable[Port]) -> list[Event]:
    """A track's events, with a port event added wherever one would go to another port."""
    opening = current = opening_port(events)
    stated = []
    for event, port in zip(events, ports, strict=True):
        if (chosen := port_of(event)) is not None:
            current = chosen
        elif event[1] != ir.META and port != current:
            stated.append(port_event(event[0], current := port))
        stated.append(event)
    if opening_port(stated) != opening:
        first = next(event for event in stated if event[1] != ir.META or port_of(event) is not None)
        if first[1] != ir.META:
            stated.insert(0, port_event(0, opening))
    return stated


class TrackBuilder:
    """Gathers a track's events from several places, each with the port that it is for."""

    def __init__(self) -> None:
        self._events: list[Event] = []
        self._ports: list[Port] = []

    def add(self, events: list[Event], ports: Port | list[Port]) -> None:
        self._events += events
        self._ports += ports if isinstance(ports, list) else [ports] * len(events)

    def events(self) -> list[Event]:
        """In time order; within a tick, in the order in which they were added."""
        events, ports = self._events, self._ports
        if ports.count(FIRST_PORT) == len(ports):
            return sorted(events, key=ir.tick_of)
        order = sorted(range(len(events)), key=lambda index: events[index][0])
        return with_ports_stated([events[i] for i in order], [ports[i] for i in order])
