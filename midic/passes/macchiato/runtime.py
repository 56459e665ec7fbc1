"""The operators and accessors that compiled code calls. Each checks the types of its operands."""

import operator
import re
from collections.abc import Callable
from functools import cached_property
from typing import Any, NoReturn

from midic.compat.old_names import keep_old_names
from midic.context import Context, Options
from midic.diagnostics import Invalid, limits
from midic.diagnostics.limits import LimitError
from midic.diagnostics.wording import did_you_mean, quote
from midic.intake.song_text import TextDecoder
from midic.ir import Event
from midic.ir.song import Song
from midic.passes.macchiato import event_model
from midic.passes.macchiato.dialects import MIDIC, Dialect
from midic.passes.macchiato.regex_timer import full_match
from midic.passes.macchiato.song_facts import SongFacts
from midic.passes.macchiato.values import (
    Array,
    Container,
    Dictionary,
    Heap,
    Object,
    ObjectType,
    Routine,
    boolean,
    container,
    mismatch,
    number,
    shown_key,
    string,
)
from midic.scripting.division import quotient, remainder
from midic.scripting.machine import Machine

NUMBER_BOUND = 2**limits.MAX_NUMBER_BITS
_ONLY_CAPITALS = "only members whose names start with a capital can be reached from outside"
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SHOWN_FIELDS = [
    name for name in dict.fromkeys(("tick", "channel", *event_model.FIELDS)) if name != "type"
]


class Next(Exception):
    """`next`, from inside a function or a loop."""


class MissingField(Invalid):
    """An error in a block; in a rule's condition it only means that the rule does not match."""


class Runtime:
    def __init__(
        self,
        machine: Machine,
        decode_text: Callable[[bytes], str],
        facts: SongFacts | None = None,
        dialect: Dialect = MIDIC,
    ) -> None:
        self.dialect = dialect
        self.facts = facts or SongFacts(Song())
        self.machine = machine
        self.decode_text = decode_text
        self.heap = Heap()

    def helpers(self) -> dict[str, Any]:
        """What compiled code can call, by name."""
        return {
            "add": self.add,
            "equal": self.equal,
            "ordered": self.ordered,
            "matches": self.matches,
            "array": self.array,
            "dictionary": self.dictionary,
            "new_object": self.new_object,
            "get": self.get,
            "get_if_any": self.get_if_any,
            "find": self.find,
            "field": self.field,
            "holder": self.holder,
            "inner": self.inner,
            "entries": self.entries,
            "has": self.has,
            "put": self.put,
            "power": power,
            "quotient": quotient,
            "remainder": remainder,
            "number": number,
            "boolean": boolean,
            "size": size,
            "too_large": too_large,
            "no_result": no_result,
            "refuse": refuse,
            "Next": Next,
            "MissingField": MissingField,
            "Routine": Routine,
        }

    def add(self, left: Any, right: Any) -> Any:
        if type(left) is str or type(right) is str:
            return self.sized(string(left) + string(right))
        total = number(left) + number(right)
        return total if -NUMBER_BOUND < total < NUMBER_BOUND else too_large(total)

    def sized(self, text: str) -> str:
        if len(text) > limits.MAX_STRING_LENGTH:
            raise LimitError(limits.too_long_a_string())
        self.machine.spend(len(text) // limits.CHARACTERS_PER_ITEM)
        return text

    def equal(self, left: Any, right: Any, depth: int = 0) -> bool:
        if type(left) is not type(right):
            return False
        if type(left) is str:
            self.sized(left)
        if left is right or not isinstance(left, Container):
            # Events are equal whatever their ticks.
            return bool(left[1:] == right[1:] if type(left) is tuple else left == right)
        self.descend(left, depth)
        return left.items.keys() == right.items.keys() and all(
            self.equal(value, right.items[key], depth + 1) for key, value in left.items.items()
        )

    def descend(self, value: Container, depth: int) -> None:
        """Count the work of looking into a container, which may hold itself."""
        self.machine.spend(limits.ITEMS_PER_STEP * (4 + len(value.items)))
        if depth == limits.MAX_NESTING:
            raise LimitError(limits.too_deep("containers"))

    def ordered(self, left: Any, symbol: str, right: Any) -> bool:
        if type(left) is str:
            return bool(_ORDERS[symbol](self.sized(left), string(right)))
        if type(left) is type(right) is bool:
            return bool(_ORDERS[symbol](left, right))
        return bool(_ORDERS[symbol](number(left), number(right)))

    def matches(self, text: Any, pattern: Any) -> bool:
        return self.match(text, pattern) is not None

    def match(self, text: Any, pattern: Any) -> re.Match[str] | None:
        if type(pattern) is not re.Pattern:
            raise mismatch("a regular expression", pattern, "write it between slashes: /a.*/")
        self.machine.spend(16 * limits.ITEMS_PER_STEP + len(string(text)))
        return full_match(pattern, text)

    def array(self, *values: Any) -> Container:
        return self._filled(Array(self.heap), enumerate(values))

    def dictionary(self, *keys_and_values: Any) -> Container:
        pairs = zip(keys_and_values[::2], keys_and_values[1::2], strict=True)
        return self._filled(Dictionary(self.heap), pairs)

    def _filled(self, new: Container, pairs: Any) -> Container:
        for key, value in pairs:
            new.put(key, value)
        self.machine.spend(limits.ITEMS_PER_STEP * (2 + len(new.items)))
        return new

    def new_object(self, type: ObjectType) -> Object:
        self.machine.spend(limits.ITEMS_PER_STEP * 2 + len(type.fields))
        return Object(self.heap, type)

    def get(self, whole: Any, key: Any) -> Any:
        value = self.get_if_any(whole, key)
        if value is None:
            raise Invalid(f"there is nothing at {shown_key(key)}", "test it first with 'exists'")
        return value

    def get_if_any(self, whole: Any, key: Any) -> Any:
        if isinstance(whole, Container):
            return whole.items.get(whole.key(key))
        if type(whole) is tuple:
            return self.field(whole, string(key))
        if type(whole) is not Object:
            raise mismatch("an array or a dictionary", whole)
        if string(key)[:1].isupper() and key in whole.items:
            return whole.items[key]
        return public_method(whole, key)._replace(bound=(whole,))

    def find(self, whole: Any, key: Any) -> Any:
        """Like `get`, for `exists`: None where there is nothing."""
        if isinstance(whole, Container):
            return whole.items.get(
                key if key is None or type(key) in (int, str) else whole.key(key)
            )
        if type(whole) is Object:
            return whole.items.get(key) if type(key) is str and key[:1].isupper() else None
        is_field = type(whole) is tuple and type(key) is str
        value = self._field_of(whole, key) if is_field else None
        return "" if type(value) is bytes else value

    def has(self, whole: Any, key: Any) -> bool:
        return container(whole).key(key) in whole.items

    def field(self, event: Event, name: str) -> Any:
        value = self._field_of(event, name)
        if value is None:
            raise MissingField(f"a {event_model.kind_name(event)} event has no field {quote(name)}")
        return self.decode_text(value) if type(value) is bytes else value

    def _field_of(self, event: Event, name: str) -> Any:
        if name in self.dialect.fields:
            return self.dialect.fields[name](event)
        if (name := name.lower()) != "drum":
            return event_model.field_of(event, name)
        channel = event_model.field_of(event, "channel")
        return None if channel is None else self.facts.is_drums(event, channel)

    def event_text(self, event: Event) -> str:
        """An event for a person to read, such as `NOTE_ON tick=0 channel=0 pitch=60 ...`."""
        parts = [event_model.kind_name(event)]
        for name in _SHOWN_FIELDS:
            value = event_model.field_of(event, name)
            if type(value) is bytes:
                parts.append(f"{name}={quote(self._decode_quietly(value))}")
            elif value is not None:
                parts.append(f"{name}={str(value).lower()}")
        return " ".join(parts)

    @cached_property
    def _decode_quietly(self) -> TextDecoder:
        """It warns in a report of its own, since looking at an event must not fail a build."""
        options = Options(encoding=self.machine.options.encoding)
        return TextDecoder(self.facts.song, Context(options))

    def holder(self, value: Any, key: Any) -> Container:
        """The container to assign `key` in: this one, or a new one if there is none."""
        if value is None:
            return Dictionary(self.heap) if type(key) is str else Array(self.heap)
        if type(value) is Object:
            raise Invalid("an object can be changed only by its own methods")
        return container(value)

    def inner(self, whole: Container, key: Any, next_key: Any) -> Container:
        value = whole.items.get(whole.key(key))
        if value is None:
            whole.put(key, value := self.holder(None, next_key))
        return self.holder(value, next_key)

    put = staticmethod(Container.put)

    def entries(self, value: Any) -> list[tuple[Any, Any]]:
        if value is None:
            return []
        self.machine.spend(len(container(value).items))
        return sorted(value.items.items())


def public_method(whole: Object, name: str) -> Routine:
    if name in whole.type.methods:
        return whole.type.methods[name]
    public = [each for each in (*whole.items, *whole.type.methods) if each[0].isupper()]
    help = did_you_mean(name, public) if name[:1].isupper() else _ONLY_CAPITALS
    raise Invalid(f"a {whole.type.name} has no {quote(name)} that can be reached from here", help)


def refuse(error: Invalid, *_: Any) -> NoReturn:
    """For what is known on loading, but is an error only when it is reached."""
    raise error


def power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise Invalid(f"the exponent {exponent} is negative, and numbers are integers")
    if abs(base) < 2:
        # For 0, 1 and -1, it matters only whether the exponent is zero, odd or even.
        exponent = exponent and 2 - exponent % 2
    if (abs(base).bit_length() - 1) * exponent >= limits.MAX_NUMBER_BITS:
        too_large(base)
    result: int = base**exponent
    return result if abs(result) < NUMBER_BOUND else too_large(result)


def too_large(_: int) -> NoReturn:
    raise LimitError(limits.too_large_a_number())


def size(value: Any) -> int:
    return len(value if type(value) is str else container(value).items)


def no_result() -> NoReturn:
    raise Invalid("this call gives no value", "a function gives what it assigns to 'result'")


keep_old_names(__name__)
