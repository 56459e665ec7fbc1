"""Macchiato's values: int, bool, str, re.Pattern, an event's tuple, and the classes here."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from midic.diagnostics import Invalid
from midic.diagnostics.limits import (
    CHARACTERS_PER_ITEM,
    MAX_CONTAINER_ITEMS,
    LimitError,
    too_many_items,
)
from midic.diagnostics.wording import quote

# What an empty container counts for, in items.
_CONTAINER_WEIGHT = 4


class EventType:
    """Such as NOTE_ON. There is one of each, and it equals nothing else."""

    def __init__(self, name: str) -> None:
        self.name = name


class Heap:
    """Counts the items of all live containers, so that no arrangement of them can fill memory."""

    def __init__(self) -> None:
        self.items = 0


class Holder:
    """Whatever holds other values, and so has a weight on the heap."""

    __slots__ = ("heap", "items", "weight")

    def __init__(self, heap: Heap) -> None:
        self.heap = heap
        self.items: dict[Any, Any] = {}
        self.weight = 0
        self._grow(_CONTAINER_WEIGHT)

    def __del__(self) -> None:
        self.heap.items -= self.weight

    def _grow(self, weight: int) -> None:
        self.weight += weight
        self.heap.items += weight
        if self.heap.items > MAX_CONTAINER_ITEMS:
            raise LimitError(too_many_items())


class Container(Holder):
    __slots__ = ()
    key_type: type

    def key(self, key: Any) -> Any:
        if type(key) is not self.key_type:
            wanted = TYPE_NAMES[self.key_type]
            raise Invalid(f"the index of {type_name(self)} must be {wanted}, not {type_name(key)}")
        return key

    def put(self, key: Any, value: Any) -> None:
        old = self.items.get(self.key(key))
        self.items[key] = value
        if old is None:
            self._grow(1 + _text_weight(key) + _text_weight(value))
        elif type(value) is str or type(old) is str:
            self._grow(_text_weight(value) - _text_weight(old))

    def in_own_order(self) -> list[tuple[Any, Any]]:
        """An array's items by ascending key; a dictionary's as their keys were first set."""
        return sorted(self.items.items()) if self.key_type is int else list(self.items.items())


class Array(Container):
    __slots__ = ()
    key_type = int


class Dictionary(Container):
    __slots__ = ()
    key_type = str


class Routine(NamedTuple):
    """A function, method or class as a value. Its code takes the depth of calls first."""

    name: str
    code: Callable[..., Any]
    parameters: tuple[str, ...]
    # For a method, its object, which the code takes second.
    bound: "tuple[Object, ...]" = ()
    is_built_in: bool = False


class ObjectType(NamedTuple):
    name: str
    fields: tuple[str, ...]
    # Only those that can be reached from outside.
    methods: dict[str, Routine]


class Object(Holder):
    """`items` has every field; one that holds nothing is None."""

    __slots__ = ("text_weights", "type")

    def __init__(self, heap: Heap, type: ObjectType) -> None:
        super().__init__(heap)
        self.type, self.items = type, dict.fromkeys(type.fields)
        self.text_weights: dict[str, int] = {}
        self._grow(len(self.items))

    def store(self, name: str, value: Any) -> None:
        """Compiled code writes numbers and booleans straight into `items`."""
        self.items[name] = value
        if type(value) is str or name in self.text_weights:
            old, self.text_weights[name] = self.text_weights.get(name, 0), _text_weight(value)
            self._grow(self.text_weights[name] - old)


class Matcher(Holder):
    __slots__ = ("match", "pattern", "text")

    def __init__(self, heap: Heap, pattern: re.Pattern[str], text: str) -> None:
        super().__init__(heap)
        self.pattern, self.text = pattern, text
        self.match: re.Match[str] | None = None
        self._grow(_text_weight(text) + pattern.groups)


TYPE_NAMES: dict[type, str] = {
    type(None): "nothing",
    Routine: "a function",
    Object: "an object",
    Matcher: "a matcher",
    int: "a number",
    bool: "a boolean",
    str: "a string",
    re.Pattern: "a regular expression",
    tuple: "an event",
    EventType: "an event type",
    Array: "an array",
    Dictionary: "a dictionary",
}


def type_name(value: Any) -> str:
    return TYPE_NAMES[type(value)]


def shown_key(key: int | str) -> str:
    return quote(key) if type(key) is str else str(key)


def mismatch(wanted: str, value: Any, help: str | None = None) -> Invalid:
    return Invalid(f"expected {wanted}, found {type_name(value)}", help)


def number(value: Any) -> int:
    if type(value) is not int:
        raise mismatch("a number", value)
    return value


def boolean(value: Any) -> bool:
    if type(value) is not bool:
        raise mismatch(
            "a boolean", value, "compare it with something" if type(value) is int else None
        )
    return value


def string(value: Any) -> str:
    if type(value) is not str:
        raise mismatch("a string", value, "toString() makes one")
    return value


def container(value: Any) -> Container:
    if not isinstance(value, Container):
        raise mismatch("an array or a dictionary", value)
    return value


def _text_weight(value: Any) -> int:
    return len(value) // CHARACTERS_PER_ITEM if type(value) is str else 0
