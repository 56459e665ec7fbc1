"""Parsers for the values of options, as a flag, a midic.toml or a Python caller gives them.

Each raises ValueError with a message that shows a good value.
"""

import os
import re
import sys
from collections.abc import Callable, Iterable
from math import inf
from typing import Any

from midic.diagnostics import Invalid
from midic.diagnostics.warning_names import ALL, NAMES
from midic.diagnostics.wording import did_you_mean, quote
from midic.intake.encoding import is_known
from midic.intake.files import path_in
from midic.ir.song import Song

_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
# Seconds, which may follow minutes, and those hours.
_TIME = r"[0-9]{1,9}(?::[0-5][0-9]){0,2}(?:\.[0-9]{1,9})?"
_A_TEMPO = "a tempo such as 92.5 (from 4 to 10000)"


def _refuse(value: Any, wanted: str) -> ValueError:
    return ValueError(f"{quote(str(value))} is not {wanted}")


def whole(wanted: str, low: float = -inf, high: float = inf) -> Callable[[Any], int]:
    def parse(value: Any) -> int:
        try:
            number = int(value if isinstance(value, float) and value.is_integer() else str(value))
        except ValueError:
            raise _refuse(value, wanted) from None
        if not low <= number <= high:
            raise _refuse(value, wanted)
        return number

    return parse


def tune(value: Any) -> int | str:
    """A number; or `7-2` for the second tune with the number 7, as its output is named."""
    if isinstance(value, str) and re.fullmatch("[0-9]+-[0-9]+", value):
        return value
    return whole("the number of a tune, such as 7", 0)(value)


def ceiling(value: Any) -> int:
    """A limit, which in Python may be any number from 0 up."""
    number = min(value, sys.maxsize) // 1 if isinstance(value, float) else value
    return whole("a whole number from 0 up", 0)(number)


def seed(value: Any) -> int:
    # As text it would start other random numbers than as a number.
    if type(value) is not int:
        raise ValueError("it must be a whole number, without quotes")
    return value


def any_seed(value: Any) -> Any:
    """In Python, whatever `random.Random` takes."""
    if value is None or isinstance(value, float | str | bytes | bytearray):
        return value
    return int(value) if isinstance(value, bool) else whole("a whole number")(value)


def switch(value: Any) -> bool:
    if value not in (True, False):
        raise _refuse(value, "true or false")
    return bool(value)


def one_of(*words: str) -> Callable[[Any], str]:
    def parse(value: Any) -> str:
        if value not in words:
            raise _refuse(value, f"{', '.join(words[:-1])} or {words[-1]}")
        return str(value)

    return parse


def in_range(low: int, high: int) -> Callable[[Any], int]:
    def parse(value: Any) -> int:
        number = int(value) if isinstance(value, bool) else whole("a whole number")(value)
        if not low <= number <= high:
            raise ValueError(f"{number} is not in the range {low} to {high}")
        return number

    return parse


def encoding(value: Any) -> str:
    if not (isinstance(value, str) and is_known(value)):
        raise ValueError(f"unknown encoding {value!r}; try cp932 (Shift-JIS) or cp1252")
    return value


def unless_empty(parse: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda value: parse(value) if value else None


def path(value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise _refuse(value, "a path")
    return os.fsdecode(value)


def paths(of_what: str) -> Callable[[Any], tuple[str, ...]]:
    def parse(value: Any) -> tuple[str, ...]:
        try:
            return each(path)(value)
        except ValueError:
            raise ValueError(f"it must be a list of {of_what}") from None

    return parse


def filter_in(folder: str, name: str) -> str:
    """A file beside the midic.toml, or else one of our filters, whatever the working folder."""
    from midic.passes.shipped import shipped_filter, shipped_names

    beside, shipped = path_in(folder, name), shipped_filter(name)
    if os.path.isfile(beside):
        return beside
    if shipped is None:
        help = did_you_mean(name, shipped_names())
        raise Invalid(f"there is no filter or file {quote(name)}", help)
    return shipped


def as_utf8(argument: str) -> str:
    """A word of the command line, whatever the locale."""
    return os.fsencode(argument).decode(errors="replace")


def each(parse: Callable[[Any], Any]) -> Callable[[Any], tuple[Any, ...]]:
    def parse_all(value: Any) -> tuple[Any, ...]:
        if isinstance(value, dict):
            value = [f"{key}={item}" for key, item in value.items()]
        is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        return tuple(map(parse, value if is_many else [value]))

    return parse_all


def song(value: Any) -> str | Song:
    if isinstance(value, Song):
        return value
    if not isinstance(value, str | os.PathLike):
        raise _refuse(value, "a song or its path, such as intro.mid")
    return os.fspath(value)


channel = whole("a channel from 1 to 16, such as 10", 1, 16)


def track(value: Any) -> int | str:
    text = str(value).strip()
    if not text or not isinstance(value, int | str):
        raise _refuse(value, "a track's number or name, such as 2 or Bass")
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else text


def kinds(value: Any) -> tuple[str, ...]:
    from midic.ir.event_kinds import KINDS

    named = tuple(kind.strip().lower() for given in each(str)(value) for kind in given.split(","))
    for kind in named:
        if kind not in KINDS:
            raise ValueError(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    return named


def warning_names(value: Any) -> tuple[str, ...]:
    names = tuple(name.strip() for given in each(str)(value) for name in given.split(","))
    for name in names:
        if name not in (ALL, *NAMES):
            help = did_you_mean(name, (ALL, *NAMES)) or "a warning shows its name in brackets"
            raise ValueError(f"no warning is called {quote(name)}; {help}")
    return names


def _ends_of(value: Any, number: str) -> tuple[str | None, str | None, bool] | None:
    """The two ends of a range, and whether it is one number alone."""
    if isinstance(value, tuple | list) and len(value) == 2:
        value = "-".join("" if end is None else str(end) for end in value)
    match = re.fullmatch(rf"\s*({number})?\s*(?:(-)\s*({number})?\s*)?", str(value))
    return (match[1], match[3], not match[2]) if match and (match[1] or match[3]) else None


def bars(value: Any) -> tuple[int, int | None]:
    if isinstance(value, range) and value.step == 1:
        value = value.start, value.stop - 1
    if ends := _ends_of(value, "[0-9]{1,9}"):
        first = int(ends[0] or 1)
        last = first if ends[2] else int(ends[1]) if ends[1] else None
        if 1 <= first <= (first if last is None else last):
            return first, last
    raise _refuse(value, "a range of bars, such as 5-8, 5, 5- or -8; the first bar is 1")


def seconds(value: Any) -> tuple[float, float | None]:
    if ends := _ends_of(value, _TIME):
        start = _in_seconds(ends[0] or "0")
        stop = start + 1 if ends[2] else _in_seconds(ends[1]) if ends[1] else None
        if stop is None or start < stop:
            return start, stop
    raise _refuse(value, "a range of seconds, such as 10-25.5, 1:05-1:30, 10- or -30")


def _in_seconds(time: str) -> float:
    return sum(float(part) * 60**place for place, part in enumerate(reversed(time.split(":"))))


def tempo(value: Any) -> str:
    text = _decimal(value)
    if re.fullmatch(f"{_NUMBER}%", text) and float(text[:-1]) > 0:
        return text
    try:
        return beats_a_minute(value)
    except ValueError:
        raise _refuse(value, f"{_A_TEMPO}, or a share such as 120%") from None


def beats_a_minute(value: Any) -> str:
    text = _decimal(value)
    if not (re.fullmatch(_NUMBER, text) and 4 <= float(text) <= 10_000):
        raise _refuse(value, _A_TEMPO)
    return text


def _decimal(value: Any) -> str:
    return (f"{value:.6f}" if isinstance(value, float) else str(value)).replace(" ", "")


def instrument(value: Any) -> tuple[int, int]:
    from midic.ir.instruments import instrument_help, program_named

    number, equals, name = str(value).partition("=")
    if not equals or not re.fullmatch(r"\s*(0?[1-9]|1[0-6])\s*", number):
        raise _refuse(value, "a channel and an instrument, such as 1=Violin or 2=41")
    if re.fullmatch(r"\s*[-+]?[0-9]*\s*", name):
        return int(number), whole("a program from 1 to 128, as in 1=41", 1, 128)(name) - 1
    if (program := program_named(name)) is None:
        drums = "drums are channel 10; --filter channel --arg to=10 moves notes there"
        help = instrument_help(name, drums) or "try 1=Violin"
        raise ValueError(f"unknown instrument {quote(name)}; {help}")
    return int(number), program


def grid(value: Any) -> int:
    if fraction := re.fullmatch("1/([1-9][0-9]{0,8})", str(value)):
        raise _refuse(value, f"a note length; write --quantize {fraction[1]}")
    return whole("a note length; 16 is sixteenth notes", 1)(value)


def part_limits(value: Any) -> tuple[int, ...]:
    text = ",".join(each(str)(value)).replace(" ", "")
    if not re.fullmatch(r"[1-9][0-9]{0,8}(,[1-9][0-9]{0,8}){0,99}", text):
        raise _refuse(text, "a limit for each part, such as 1200,800,500")
    return tuple(map(int, text.split(",")))
