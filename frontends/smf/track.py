"""The bytes of one track to events.

`read_messages` takes the common events. Everything rarer, damage included, is read here one by one.
"""

import re
from collections.abc import Callable

from midic.frontends.smf import messages
from midic.frontends.smf.columns import read_in_runs
from midic.ir import BEND, END_OF_TRACK, ESCAPE, MAX_DELTA, META, PROGRAM, SYSEX, Event
from midic.ir.builds import is_compiled

# Once it is compiled, the plain loop is the faster.
read_messages = messages.read_messages if is_compiled(messages) else read_in_runs
# Leading bytes of 0x80 only pad a number.
_OVERLONG = re.compile(rb"\x80*+[\x80-\xff]{4,}")
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}


class _Unreadable(Exception):
    """Nothing more of the track can be understood."""


class _CutShort(Exception):
    """The bytes end within an event."""


class TrackDecoder:
    def __init__(self, data: bytes, on_damage: Callable[[str, int], None]) -> None:
        self.data = bytes(data)
        self.offset = 0
        self.on_damage = on_damage
        # The tick of the end-of-track, once it has been read.
        self.end: int | None = None
        self.is_cut_short = False

    def decode(self, most: int | None = None) -> list[Event]:
        """All the whole events, or the first `most`."""
        events: list[Event] = []
        try:
            self._decode_into(events, len(self.data) if most is None else most)
        except _CutShort:
            self.is_cut_short = True
            self.on_damage("the track is cut short", len(self.data))
        except _Unreadable as problem:
            self.on_damage(f"{problem}; the rest of the track is skipped", self.offset - 1)
        else:
            if self.end is None and len(events) != most:
                self.on_damage("the track has no end-of-track event", len(self.data))
        return events

    def _decode_into(self, events: list[Event], most: int) -> None:
        data, tick, status = self.data, 0, 0
        while True:
            # No event is shorter than two bytes, so this many cannot give too many events.
            stop = min(self.offset + 2 * (most - len(events)), len(data))
            self.offset, tick, status = read_messages(data, self.offset, stop, tick, status, events)
            if self.offset == len(data) or len(events) >= most:
                return
            tick += self._delta()
            first = self._byte()
            if first < SYSEX:
                status = first if first > 127 else status
                events.append(self._message(tick, status, self._byte() if first > 127 else first))
            elif event := self._other_event(tick, first):
                events.append(event)
            else:
                return

    def _message(self, tick: int, status: int, a: int) -> Event:
        if not status:
            raise _Unreadable("a data byte has no status")
        a = a if a < 128 else self.clamp(a)
        b = 0 if PROGRAM <= status < BEND else self._byte()
        return (tick, status, a, b if b < 128 else self.clamp(b))

    def _other_event(self, tick: int, status: int) -> Event | None:
        """A meta, sysex or system message; None at the end of the track."""
        if status not in (META, SYSEX, ESCAPE):
            return self.system_message(tick, status)
        meta_type = self._byte() if status == META else 0
        if meta_type == END_OF_TRACK:
            # Even a file that is cut off here has told us how long the track is.
            self.end = tick
        payload = self.take(self._number())
        return None if self.end is not None else (tick, status, meta_type, payload)

    def system_message(self, tick: int, status: int) -> Event:
        self.on_damage("a system message stands in the track; kept as an escape", self.offset - 1)
        return (tick, ESCAPE, 0, bytes([status]) + self.take(_SYSTEM_DATA_BYTES.get(status, 0)))

    def clamp(self, byte: int) -> int:
        self.on_damage("a data byte is above 127; read as 127", self.offset - 1)
        return 127

    def take(self, size: int) -> bytes:
        start, self.offset = self.offset, min(self.offset + size, len(self.data))
        if self.offset - start < size:
            raise _CutShort
        return self.data[start : self.offset]

    def _byte(self) -> int:
        return self.take(1)[0]

    def _delta(self) -> int:
        """Ableton Live has written a time below 0, which takes five bytes."""
        if overlong := _OVERLONG.match(self.data, self.offset):
            self.on_damage("a delta time is longer than four bytes; read as 0", self.offset)
            self.take(len(overlong[0]) + 1)
            return 0
        return self._number()

    def _number(self) -> int:
        """A variable-length quantity."""
        value, byte = 0, 128
        while byte > 127:
            byte = self._byte()
            value = value << 7 | byte & 127
            if value > MAX_DELTA:
                raise _Unreadable("a length is longer than four bytes")
        return value
