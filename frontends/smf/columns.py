"""Reads a long run of messages with two data bytes all at once, which suits plain Python.

Each such message has exactly three low bytes, those below 128: the last byte of its delta time,
and its data. So every third low byte of a run makes a column, and no loop need visit a message.

    the run          81 70 90 3C 40   00 40 40
    low bytes           70    3C 40   00 40 40
    high before each    81    90 --   -- -- --
"""

import re
import sys
from itertools import accumulate

from midic.frontends.smf.messages import read_messages
from midic.ir import BEND, NOTE_OFF, PROGRAM, Event

# A shorter run would not repay the work of setting up its columns.
_RUN = re.compile(rb"(?:[\x80-\xff]?+[\0-\x7f][\x80-\xbf\xe0-\xef]?+[\0-\x7f][\0-\x7f]){32,4096}")
_BYTES_BETWEEN_TRIES = 256

# Tables for `bytes.translate`.
_HIGH = bytes(range(128, 256))
_HIGH_OR_ZERO = bytes(128) + _HIGH
_ONE_IF_HIGH = bytes(128) + b"\1" * 128
_SEVEN_BITS = bytes(range(128)) * 2


def read_in_runs(
    data: bytes, at: int, stop: int, tick: int, status: int, events: list[Event]
) -> tuple[int, int, int]:
    """Does what `read_messages` does, and leaves to it whatever is not in a long run."""
    while at < stop:
        has_two_bytes = NOTE_OFF <= status < PROGRAM or status >= BEND
        if has_two_bytes and (run := _RUN.match(data, at, stop)):
            events += _events_of(run[0], tick, status)
            at, tick, status = run.end(), events[-1][0], events[-1][1]
        else:
            next_try = min(at + _BYTES_BETWEEN_TRIES, stop)
            at, tick, status = read_messages(data, at, next_try, tick, status, events)
            if at < next_try:
                break
    return at, tick, status


def _events_of(run: bytes, tick: int, status: int) -> "zip[Event]":
    low, high = run.translate(None, delete=_HIGH), _high_before_each_low(run)
    ticks = accumulate(_deltas(high[::3].translate(_SEVEN_BITS), low[::3]), initial=tick)
    next(ticks)
    statuses = [status := given or status for given in high[1::3]]
    return zip(ticks, statuses, low[1::3], low[2::3], strict=True)


def _high_before_each_low(run: bytes) -> bytes:
    """0 where there is none. A low byte that follows a high one is marked with 1, and deleted."""
    highs = int.from_bytes(run.translate(_HIGH_OR_ZERO))
    marks = int.from_bytes(run[:-1].translate(_ONE_IF_HIGH))
    return (highs | marks).to_bytes(len(run)).translate(None, delete=b"\1")


def _deltas(highs: bytes, lows: bytes) -> memoryview:
    """`high * 128 + low` for each pair, as one sum of numbers that have 16 bits for each."""
    total = _widened(highs) * 128 + _widened(lows)
    deltas = memoryview(total.to_bytes(2 * len(lows), sys.byteorder)).cast("H")
    return deltas if sys.byteorder == "little" else deltas[::-1]


def _widened(column: bytes) -> int:
    wide = bytearray(2 * len(column))
    wide[::2] = column
    return int.from_bytes(wide, "little")
