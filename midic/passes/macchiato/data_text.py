"""Data text: numbers, booleans, strings and containers, written so that they can be read back."""

import re
from collections.abc import Iterator
from typing import Any

from midic.diagnostics import Invalid, limits
from midic.diagnostics.wording import quote
from midic.passes.macchiato.literals import to_number, unquoted
from midic.passes.macchiato.runtime import Runtime
from midic.passes.macchiato.values import Array, Container, Dictionary, type_name

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})
_TOKEN = re.compile(
    r"""(?:\s++|(?:\#|//)[^\n]*+|/\*.*?\*/)*+(-?[0-9]+|"(?:[^"\\]++|\\.)*+"|\w+|.|)""", re.DOTALL
)
_CONTAINERS = {"[": (Array, "]"), "{": (Dictionary, "}")}


def data_text(value: Any, runtime: Runtime, most: int) -> str:
    """It is cut short soon after `most` characters, for the caller to refuse."""
    pieces, length = [], 0
    for piece in _pieces(value, runtime, 0):
        pieces.append(piece)
        if (length := length + len(piece)) > most:
            break
    runtime.machine.spend(length // limits.CHARACTERS_PER_ITEM)
    return "".join(pieces)


def _pieces(value: Any, runtime: Runtime, depth: int) -> Iterator[str]:
    if type(value) is str:
        yield f'"{value.translate(_ESCAPES)}"'
    elif type(value) in (int, bool):
        yield str(value).lower()
    elif isinstance(value, Container):
        runtime.descend(value, depth)
        opening, closing = "[]" if isinstance(value, Array) else "{}"
        yield opening
        for position, (key, item) in enumerate(value.in_own_order()):
            yield "," * bool(position) + next(_pieces(key, runtime, depth)) + "="
            yield from _pieces(item, runtime, depth + 1)
        yield closing
    else:
        raise Invalid(f"{type_name(value)} cannot be written as data text")


def value_in(text: str, runtime: Runtime) -> Any:
    """The value at the start of the text. Whatever follows it is ignored."""
    reader = _Reader(text, runtime)
    return reader.value(reader.take(), 0)


class _Reader:
    def __init__(self, text: str, runtime: Runtime) -> None:
        self._text, self._runtime = text, runtime
        self._tokens = _TOKEN.finditer(text)
        self._at = 0

    def take(self) -> str:
        match = next(self._tokens)
        self._at = match.start(1)
        if match[1] in ("[", "{", "="):
            self._runtime.machine.spend(2 * limits.ITEMS_PER_STEP)
        self._runtime.machine.spend(len(match[0]) // limits.CHARACTERS_PER_ITEM)
        return match[1]

    def refusal(self, wanted: str, token: str) -> Invalid:
        found = quote(token) if token else "the end"
        message = f"not data text: expected {wanted} at character {self._at + 1}, found {found}"
        return Invalid(message, 'it looks like [0=7,1="x"] or {"a"=true}')

    def value(self, token: str, depth: int) -> Any:
        if token in _CONTAINERS:
            return self.container(token, depth)
        if token in ("true", "false"):
            return token == "true"
        if len(token) > 1 and token[0] == '"':
            return unquoted(token)
        if re.fullmatch("-?[0-9]+", token):
            return to_number(token)
        raise self.refusal("a value", token)

    def container(self, opening: str, depth: int) -> Container:
        if depth == limits.MAX_NESTING:
            raise limits.LimitError(limits.too_deep("containers"))
        kind, closing = _CONTAINERS[opening]
        whole, token = kind(self._runtime.heap), self.take()
        while token != closing:
            if whole.items:
                if token != ",":
                    raise self.refusal(f"',' or '{closing}'", token)
                token = self.take()
            key = whole.key(self.value(token, depth + 1))
            if (token := self.take()) != "=":
                raise self.refusal("'='", token)
            whole.put(key, self.value(self.take(), depth + 1))
            token = self.take()
        return whole
