"""The transforms' options as a flag, a midic.toml or a Python caller gives them.

Each parser raises ValueError with a message that shows a good value.
"""

import os
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from midic.context import FILTER_DIALECTS
from midic.diagnostics.wording import quote
from midic.ir import MAX_PPQ
from midic.ir.event_kinds import KINDS
from midic.ir.song import Song

_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"


def _refuse(value: Any, wanted: str) -> ValueError:
    return ValueError(f"{quote(str(value))} is not {wanted}")


def _whole(wanted: str, low: int, high: int) -> Callable[[Any], int]:
    def parse(value: Any) -> int:
        text = str(value).strip()
        if not re.fullmatch("[-+]?[0-9]{1,30}", text) or not low <= int(text) <= high:
            raise _refuse(value, wanted)
        return int(text)

    return parse


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise _refuse(value, "true or false")
    return value


def _each(parse: Callable[[Any], Any]) -> Callable[[Any], tuple[Any, ...]]:
    def parse_all(value: Any) -> tuple[Any, ...]:
        if isinstance(value, dict):
            value = [f"{key}={item}" for key, item in value.items()]
        is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        return tuple(map(parse, value if is_many else [value]))

    return parse_all


def _song(value: Any) -> str | Song:
    if isinstance(value, Song):
        return value
    if not isinstance(value, str | os.PathLike):
        raise _refuse(value, "a song or its path, such as intro.mid")
    return os.fspath(value)


_channel = _whole("a channel from 1 to 16, such as 10", 1, 16)


def _track(value: Any) -> int | str:
    text = str(value).strip()
    if not text or not isinstance(value, int | str):
        raise _refuse(value, "a track's number or name, such as 2 or Bass")
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else text


def _kinds(value: Any) -> tuple[str, ...]:
    kinds = tuple(kind.strip().lower() for given in _each(str)(value) for kind in given.split(","))
    for kind in kinds:
        if kind not in KINDS:
            raise ValueError(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    return kinds


def _ends_of(value: Any, number: str) -> tuple[str | None, str | None, bool] | None:
    """The two ends of a range, and whether it is one number alone."""
    if isinstance(value, tuple | list) and len(value) == 2:
        value = "-".join("" if end is None else str(end) for end in value)
    match = re.fullmatch(rf"\s*({number})?\s*(?:(-)\s*({number})?\s*)?", str(value))
    return (match[1], match[3], not match[2]) if match and (match[1] or match[3]) else None


def _bars(value: Any) -> tuple[int, int | None]:
    if isinstance(value, range) and value.step == 1:
        value = value.start, value.stop - 1
    if ends := _ends_of(value, "[0-9]{1,9}"):
        first = int(ends[0] or 1)
        last = first if ends[2] else int(ends[1]) if ends[1] else None
        if 1 <= first <= (first if last is None else last):
            return first, last
    raise _refuse(value, "a range of bars, such as 5-8, 5, 5- or -8; the first bar is 1")


def _seconds(value: Any) -> tuple[float, float | None]:
    if ends := _ends_of(value, _NUMBER):
        start = float(ends[0] or 0)
        stop = start + 1 if ends[2] else float(ends[1]) if ends[1] else None
        if stop is None or start < stop:
            return start, stop
    raise _refuse(value, "a range of seconds, such as 10-25.5, 10- or -30")


def _tempo(value: Any) -> str:
    text = (f"{value:.6f}" if isinstance(value, float) else str(value)).replace(" ", "")
    match = re.fullmatch(rf"({_NUMBER})(%?)", text)
    if not match or not (float(match[1]) > 0 if match[2] else 4 <= float(match[1]) <= 10_000):
        raise _refuse(value, "a tempo such as 92.5 (from 4 to 10000), or a share such as 120%")
    return text


def _instrument(value: Any) -> tuple[int, int]:
    from midic.ir.instruments import instrument_help, program_named

    channel, equals, name = str(value).partition("=")
    if not equals or not re.fullmatch(r"\s*(0?[1-9]|1[0-6])\s*", channel):
        raise _refuse(value, "a channel and an instrument, such as 1=Violin or 2=41")
    if re.fullmatch(r"\s*[-+]?[0-9]*\s*", name):
        return int(channel), _whole("a program from 1 to 128, as in 1=41", 1, 128)(name) - 1
    if (program := program_named(name)) is None:
        drums = "drums are channel 10; --filter channel --arg to=10 moves notes there"
        help = instrument_help(name, drums) or "try 1=Violin"
        raise ValueError(f"unknown instrument {quote(name)}; {help}")
    return int(channel), program


def _grid(value: Any) -> int:
    if fraction := re.fullmatch("1/([1-9][0-9]{0,8})", str(value)):
        raise _refuse(value, f"a note length; write --quantize {fraction[1]}")
    return _whole("a note length; 16 is sixteenth notes", 1, 10**30)(value)


def _dialect(value: Any) -> str:
    if value not in FILTER_DIALECTS:
        raise _refuse(value, " or ".join(FILTER_DIALECTS))
    return str(value)


def part_limits(value: Any) -> tuple[int, ...]:
    text = ",".join(_each(str)(value)).replace(" ", "")
    if not re.fullmatch(r"[1-9][0-9]{0,8}(,[1-9][0-9]{0,8}){0,99}", text):
        raise _refuse(text, "a limit for each part, such as 1200,800,500")
    return tuple(map(int, text.split(",")))


class TransformOption(NamedTuple):
    # Of Options.
    field: str
    parse: Callable[[Any], Any]


# By the name of the flag, with underscores.
TRANSFORM_OPTIONS = {
    "overlay": TransformOption("overlay", _each(_song)),
    "append": TransformOption("append", _each(_song)),
    "channel": TransformOption("channels", _each(_channel)),
    "track": TransformOption("tracks", _each(_track)),
    "without_channel": TransformOption("without_channels", _each(_channel)),
    "without_track": TransformOption("without_tracks", _each(_track)),
    "bars": TransformOption("bars", _bars),
    "seconds": TransformOption("seconds", _seconds),
    "tempo": TransformOption("tempo", _tempo),
    "instrument": TransformOption("instruments", _each(_instrument)),
    "bake_pedal": TransformOption("bake_pedal", _switch),
    "keep": TransformOption("keep", _kinds),
    "drop": TransformOption("drop", _kinds),
    "transpose": TransformOption(
        "transpose", _whole("a number of semitones, such as -2", -999, 999)
    ),
    "ppq": TransformOption("ppq", _whole(f"a PPQ from 1 to {MAX_PPQ}, such as 480", 1, MAX_PPQ)),
    "quantize": TransformOption("quantize", _grid),
    "quantize_ends": TransformOption("quantize_ends", _switch),
    "fix_notes": TransformOption("fix_notes", _switch),
    "filter_dialect": TransformOption("filter_dialect", _dialect),
}
