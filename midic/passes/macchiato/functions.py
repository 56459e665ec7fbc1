"""The built-in functions."""

import re
from math import cos, log, pi, sqrt
from typing import Any

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics import Place, limits
from midic.intake.source import in_range
from midic.passes.macchiato import event_model
from midic.passes.macchiato.data_text import data_text, value_in
from midic.passes.macchiato.files import hold_text, read_text
from midic.passes.macchiato.literals import to_number
from midic.passes.macchiato.runtime import Runtime
from midic.passes.macchiato.values import (
    Array,
    Container,
    EventType,
    Matcher,
    Object,
    Routine,
    mismatch,
    number,
    string,
)
from midic.scripting.machine import bad_random_bound

# The least and the most arguments, and the type of the result where it is always the same.
SIGNATURES: dict[str, tuple[int, int | None, type | None]] = {
    "random": (1, 1, int),
    "randomFor": (2, None, int),
    "print": (1, 1, None),
    "toString": (1, 1, str),
    "toNumber": (1, 1, int),
    "min": (2, None, int),
    "max": (2, None, int),
    "abs": (1, 1, int),
    "clamp": (3, 3, int),
    "option": (3, 5, int),
    "barStart": (1, 1, int),
    "barEnd": (1, 1, int),
    "keepInstruments": (0, 0, None),
}
# What each `System.Name` stands for, but for those that the dialect decides.
SYSTEM = {
    "Random": "random",
    "Print": "print",
    "FromString": "fromString",
    "Read": "read",
    "Write": "write",
}
# These have no bare name.
SYSTEM_SIGNATURES = {
    **SIGNATURES,
    **dict.fromkeys(("gaussRandom", "gaussZero"), (1, 1, int)),
    **dict.fromkeys(("fromString", "read"), (1, 1, None)),
    "dataText": (1, 1, str),
    "write": (2, 2, None),
}
_STEPS_FOR_A_FILE = 1000


class Functions:
    def __init__(self, runtime: Runtime, context: Context) -> None:
        self.runtime = runtime
        self.machine = runtime.machine
        self.context = context
        # The names of the `name=value` arguments that the ruleset has asked for.
        self.arguments_read: set[str] = set()
        # Where the ruleset has said that it only moves events, if it has.
        self.keeps_instruments: Place | None = None

    def helpers(self) -> dict[str, Any]:
        return {
            "random": lambda bound: self.machine.random(number(bound)),
            "randomFor": self.random_for,
            "print": self.print,
            "toString": self.to_string,
            "toNumber": to_number,
            "min": lambda *values: min(map(number, values)),
            "max": lambda *values: max(map(number, values)),
            "abs": lambda value: abs(number(value)),
            "clamp": lambda value, low, high: max(number(low), min(number(value), number(high))),
            "option": self.option,
            "barStart": lambda tick: self.runtime.facts.bar_around(number(tick)).start,
            "barEnd": lambda tick: self.runtime.facts.bar_around(number(tick)).stop,
            "keepInstruments": self.keep_instruments,
            "gaussRandom": self.gauss_random,
            "gaussZero": lambda bound: 0 * _deviation_bound(bound),
            "dataText": self.data_text,
            "fromString": lambda text: value_in(string(text), self.runtime),
            "read": self.read,
            "write": self.write,
        }

    def as_value(self, name: str, helper: str) -> Routine:
        function = self.helpers()[helper]

        def code(_: int, *arguments: Any) -> Any:
            self.machine.spend(limits.ITEMS_PER_STEP)
            return function(*arguments)

        return Routine(name, code, ("",) * SYSTEM_SIGNATURES[helper][0], is_built_in=True)

    def gauss_random(self, bound: Any) -> int:
        """By Box and Muller's formula, from two draws."""
        bound, scale = _deviation_bound(bound), 2**53
        radius, angle = ((self.machine.random(scale) + 1) / scale for _ in range(2))
        share = sqrt(-2 * log(radius)) * cos(2 * pi * angle) / 3
        drawn: int = (round(min(max(share, -1), 1) * 2**32) * bound + 2**31) >> 32
        return drawn

    def data_text(self, value: Any) -> str:
        return self.runtime.sized(data_text(value, self.runtime, limits.MAX_STRING_LENGTH))

    def read(self, path: Any) -> Any:
        self.machine.spend(_STEPS_FOR_A_FILE * limits.ITEMS_PER_STEP)
        text = read_text(string(path), self.context)
        self.machine.spend(len(text) // limits.CHARACTERS_PER_ITEM)
        return value_in(text, self.runtime)

    def write(self, path: Any, value: Any) -> None:
        self.machine.spend(_STEPS_FOR_A_FILE * limits.ITEMS_PER_STEP)
        text = data_text(value, self.runtime, limits.MAX_FILE_BYTES)
        hold_text(string(path), text, self.machine.here(), self.context)

    def print(self, value: Any) -> None:
        text = self.to_string(value)
        self.machine.spend(100 * limits.ITEMS_PER_STEP + len(text))
        # `toString` gives only an event's type, and must go on doing so: its text may reach a song.
        self.context.on_print(self.runtime.event_text(value) if type(value) is tuple else text)

    def random_for(self, bound: Any, *keys: Any) -> int:
        """A number that depends on the seed and the keys alone, and not on earlier draws."""
        from hashlib import blake2b

        if number(bound) < 1:
            raise bad_random_bound(bound)
        text = ",".join(map(str, (self.machine.options.seed, *map(number, keys))))
        drawn: int = int.from_bytes(blake2b(text.encode(), digest_size=8).digest()) * bound >> 64
        return drawn

    def option(self, name: Any, position: Any, default: Any, low: Any = 0, high: Any = None) -> int:
        """The number given as `--arg name=N`, else as the plain argument at a position."""
        arguments = self.machine.options.arguments
        plain = [argument for argument in arguments if "=" not in argument]
        named = [a.partition("=")[2] for a in arguments if a.startswith(string(name) + "=")]
        given = named[-1:] or plain[max(number(position), 0) :]
        self.arguments_read.add(string(name))
        if not given:
            return number(default)
        value = to_number(given[0])
        return (
            value if high is None else in_range(f"--arg {name}:", value, number(low), number(high))
        )

    def keep_instruments(self) -> None:
        self.keeps_instruments = self.keeps_instruments or self.machine.here()

    def all_arguments(self) -> Container:
        arguments = self.machine.options.arguments
        self.arguments_read.update(argument.partition("=")[0] for argument in arguments)
        return self.runtime.array(*arguments)

    def to_string(self, value: Any, depth: int = 0) -> str:
        if isinstance(value, Container):
            return self._container_text(value, depth)
        if isinstance(value, Object | Routine):
            return value.type.name if isinstance(value, Object) else value.name
        if isinstance(value, Matcher) or value is None:
            raise mismatch("a value that has a text", value)
        if isinstance(value, tuple):
            return event_model.kind_name(value)
        if isinstance(value, EventType):
            return value.name
        if isinstance(value, re.Pattern):
            return f"/{value.pattern}/"
        return str(value).lower() if isinstance(value, bool) else str(value)

    def _container_text(self, value: Container, depth: int) -> str:
        self.runtime.descend(value, depth)
        parts, length = [], 0
        for position, (key, item) in enumerate(sorted(value.items.items())):
            parts.append(("" if key == position else f"{key}: ") + self.to_string(item, depth + 1))
            length += len(parts[-1])
            if length > limits.MAX_STRING_LENGTH:
                break
        text = ", ".join(parts)
        return self.runtime.sized(f"[{text}]" if isinstance(value, Array) else f"{{{text}}}")


def _deviation_bound(bound: Any) -> int:
    if number(bound) < 1:
        raise bad_random_bound(bound)
    return int(bound)


keep_old_names(__name__)
