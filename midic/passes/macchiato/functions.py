"""The built-in functions, and the values of literals."""

import re
import warnings
from typing import Any

from midic.context import Context
from midic.diagnostics import Invalid, Place, limits
from midic.diagnostics.wording import quote
from midic.intake.source import in_range
from midic.passes.macchiato import event_model
from midic.passes.macchiato.runtime import Runtime
from midic.passes.macchiato.values import Array, Container, EventType, number, string
from midic.scripting.parsing import Token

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
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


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
        }

    def print(self, value: Any) -> None:
        text = self.to_string(value)
        self.machine.spend(100 * limits.ITEMS_PER_STEP + len(text))
        self.context.on_print(text)

    def random_for(self, bound: Any, *keys: Any) -> int:
        """A number that depends on the seed and the keys alone, and not on earlier draws."""
        from hashlib import blake2b

        if number(bound) < 1:
            raise Invalid(f"a random number needs a bound of at least 1, not {bound}")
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
        if isinstance(value, tuple):
            return event_model.TYPES[event_model.kind_of(value)].name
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


def to_number(value: Any) -> int:
    if type(value) is int:
        return value
    text = string(value).strip()
    if not re.fullmatch("[-+]?[0-9]+", text):
        raise Invalid(f"{quote(value)} is not a whole number")
    if len(text) > limits.MAX_NUMBER_BITS * 3 // 10:
        raise Invalid(limits.too_large_a_number())
    return int(text)


def literal_value(token: Token) -> int | bool | str | re.Pattern[str]:
    kind, text, _ = token
    if kind == "NUMBER":
        return to_number(text)
    if kind == "BOOLEAN":
        return text == "true"
    if kind == "STRING":
        return re.sub(r"(?s)\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text[1:-1])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return re.compile(text[1:-1])
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        raise Invalid(f"not a valid regular expression: {error}") from None
