"""The hot loop of reading: a run of well-formed channel messages. It may be compiled."""

from typing import Any


def read_messages(
    data: bytes, at: int, stop: int, tick: int, status: int, events: list[Any]
) -> tuple[int, int, int]:
    """Reads those that start before `stop`, up to anything that is rare or damaged.

    Gives the offset, tick and running status there. Literals load faster than names: statuses from
    0xC0 to 0xDF have one data byte, and from 0xF0 on they belong to no channel.
    """
    has_two_bytes = 0 < status < 0xC0 or status >= 0xE0
    # The type lets the events of one tick share a number in the compiled build too.
    now: Any = tick
    try:
        while at < stop:
            delta = data[at]
            here = at + 1
            a = data[here]
            if delta > 127:
                if a > 127:
                    break
                delta = delta * 128 - 16384 + a
                here += 1
                a = data[here]
            if a > 127:
                if a >= 0xF0:
                    break
                status = a
                has_two_bytes = status < 0xC0 or status >= 0xE0
                here += 1
                a = data[here]
                if a > 127:
                    break
            if has_two_bytes:
                here += 1
                b = data[here]
                if b > 127:
                    break
            elif status:
                b = 0
            else:
                break
            if delta:
                now = tick = tick + delta
            events.append((now, status, a, b))
            at = here + 1
    except IndexError:
        pass
    return at, tick, status
