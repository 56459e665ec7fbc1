"""A sysex message may come in packets. A player acts on the whole when the last one arrives."""

from collections.abc import Iterable, Iterator

from midic import ir
from midic.ir import Event


class LastPacket(bytes):
    """The packet's own bytes, which are what any writer sees, and the message that it completes."""

    whole: bytes


def split_messages(events: list[Event], indices: Iterable[int]) -> Iterator[list[int]]:
    """The packets of each split message, among these sysex and escape events of one track."""
    packets: list[int] = []
    for index in indices:
        if events[index][1] == ir.SYSEX:
            packets = [index]
        elif packets:
            packets.append(index)
        if events[index][3].endswith(b"\xf7"):
            if len(packets) > 1:
                yield packets
            packets = []


def completing(events: list[Event], packets: list[int]) -> Event:
    """The last packet's event, with the whole message attached to its payload."""
    tick, status, _, payload = events[packets[-1]]
    last = LastPacket(payload)
    last.whole = b"".join(events[index][3] for index in packets)
    return (tick, status, 0, last)


def sysex_message(event: Event) -> bytes:
    """The message that a player has once this event has arrived; empty if there is none."""
    _, status, _, payload = event
    if status == ir.SYSEX and payload.endswith(b"\xf7"):
        return bytes(payload)
    return payload.whole if type(payload) is LastPacket else b""
