"""The bytes of one track to events.

The loop handles channel messages. Everything rarer, damage included, is a method call away.
"""

from collections.abc import Callable
from itertools import islice
from operator import length_hint

from midic.ir import BEND, END_OF_TRACK, ESCAPE, MAX_DELTA, META, PROGRAM, SYSEX, Event

_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}


class _Unreadable(Exception):
    """Nothing more of the track can be understood."""


class TrackDecoder:
    def __init__(self, data: bytes, on_damage: Callable[[str, int], None]) -> None:
        self.data = data
        self.stream = iter(data)
        self.on_damage = on_damage
        # The tick of the end-of-track, once it has been read.
        self.end: int | None = None
        self.is_cut_short = False

    @property
    def offset(self) -> int:
        return len(self.data) - length_hint(self.stream)

    def decode(self, most: int | None = None) -> list[Event]:
        """All the whole events, or the first `most`."""
        events: list[Event] = []
        try:
            self._decode_into(events, most)
        except StopIteration:
            self.is_cut_short = True
            self.on_damage("the track is cut short", len(self.data))
        except _Unreadable as problem:
            self.on_damage(f"{problem}; the rest of the track is skipped", self.offset - 1)
        else:
            if self.end is None and len(events) != most:
                self.on_damage("the track has no end-of-track event", len(self.data))
        return events

    def _decode_into(self, events: list[Event], most: int | None) -> None:
        stream = self.stream
        tick = status = 0
        has_two_bytes = False
        for delta in islice(stream, most):
            if delta > 127:
                low = next(stream)
                delta = delta * 128 - 16384 + low if low < 128 else self._number(delta, low)
                tick += delta
            elif delta:
                tick += delta
            a = next(stream)
            if a > 127:
                if a >= SYSEX:
                    event = self._other_event(tick, a)
                    if event is None:
                        return
                    events.append(event)
                    continue
                status = a
                has_two_bytes = status < PROGRAM or status >= BEND
                a = next(stream)
                if a > 127:
                    a = self.clamp(a)
            if has_two_bytes:
                b = next(stream)
                events.append((tick, status, a, b if b < 128 else self.clamp(b)))
            elif status:
                events.append((tick, status, a, 0))
            else:
                raise _Unreadable("a data byte has no status")

    def _other_event(self, tick: int, status: int) -> Event | None:
        """A meta, sysex or system message; None at the end of the track."""
        if status not in (META, SYSEX, ESCAPE):
            return self.system_message(tick, status)
        meta_type = next(self.stream) if status == META else 0
        if meta_type == END_OF_TRACK:
            # Even a file that is cut off here has told us how long the track is.
            self.end = tick
        payload = self.take(self._number(next(self.stream)))
        return None if self.end is not None else (tick, status, meta_type, payload)

    def system_message(self, tick: int, status: int) -> Event:
        self.on_damage("a system message stands in the track; kept as an escape", self.offset - 1)
        return (tick, ESCAPE, 0, bytes([status]) + self.take(_SYSTEM_DATA_BYTES.get(status, 0)))

    def clamp(self, byte: int) -> int:
        self.on_damage("a data byte is above 127; read as 127", self.offset - 1)
        return 127

    def take(self, size: int) -> bytes:
        taken = bytes(islice(self.stream, size))
        if len(taken) < size:
            raise StopIteration
        return taken

    def _number(self, *read_so_far: int) -> int:
        """The rest of a variable-length quantity."""
        value = 0
        for byte in read_so_far:
            value = value << 7 | byte & 127
        while byte > 127:
            byte = next(self.stream)
            value = value << 7 | byte & 127
            if value > MAX_DELTA:
                raise _Unreadable("a time or length is longer than four bytes")
        return value
