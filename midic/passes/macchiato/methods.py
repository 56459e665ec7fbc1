"""Calls of `x.Name(...)`: the methods of objects, and the built-in ones of other values."""

import re
from collections.abc import Callable
from typing import Any

from midic.diagnostics import Invalid
from midic.diagnostics.limits import ITEMS_PER_STEP
from midic.diagnostics.wording import plural, quote
from midic.passes.macchiato.runtime import Runtime, public_method, size
from midic.passes.macchiato.values import (
    Array,
    Dictionary,
    Matcher,
    Object,
    Routine,
    container,
    mismatch,
    shown_key,
    string,
    type_name,
)

# The number of arguments of each built-in method. Its name may be written in any case.
ARGUMENTS = {
    **{"size": 0, "has": 1, "foreach": 1, "map": 2, "sort": 0, "invoke": 1},
    **{"matcher": 1, "matches": 0, "group": 1},
}


def wrong_count(name: str, given: int, least: int, most: int | None) -> str | None:
    if given < least or (most is not None and given > most):
        if most is None:
            wanted = f"at least {plural(least, 'argument')}"
        else:
            wanted = f"{least} to " * (least < most) + plural(most, "argument")
        return f"{quote(name)} takes {wanted}, not {given}"
    return None


class Methods:
    """Each takes the depth of calls, and then its receiver."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime, self.machine = runtime, runtime.machine
        self._built_in: dict[str, Callable[..., Any]] = {
            "size": lambda _, value: size(value),
            "has": lambda _, whole, key: runtime.has(whole, key),
            "foreach": self.for_each,
            "map": self.map,
            "sort": self.sort,
            "invoke": self.invoke,
            "matcher": self.matcher,
            "matches": self.matches,
            "group": self.group,
        }

    def method_of(self, receiver: Any, name: str, given: int) -> Callable[..., Any]:
        if type(receiver) is Object:
            method = receiver.type.methods.get(name) or public_method(receiver, name)
            code, count = method.code, len(method.parameters)
        elif name.lower() in ARGUMENTS:
            code, count = self._built_in[name.lower()], ARGUMENTS[name.lower()]
        else:
            raise Invalid(f"{type_name(receiver)} has no method {quote(name)}")
        if count != given:
            raise Invalid(str(wrong_count(name, given, count, count)))
        return code

    def for_each(self, depth: int, whole: Any, function: Any) -> None:
        for arguments in self._arguments(whole, function, 0):
            function.code(depth, *function.bound, *arguments)

    def map(self, depth: int, whole: Any, function: Any, total: Any) -> Any:
        if total is None:
            raise mismatch("a value to start with", total)
        for arguments in self._arguments(whole, function, 1):
            value = function.code(depth, *function.bound, *arguments, total)
            total = total if value is None else value
        return total

    def _arguments(self, whole: Any, function: Any, more: int) -> list[tuple[Any, ...]]:
        """For each item, its value or its key and value: whichever the function has room for."""
        self.machine.spend(len(container(whole).items))
        count = len(_routine(function).parameters) - more
        if count not in (1, 2):
            wanted = f"{1 + more} or {2 + more} parameters"
            raise Invalid(f"{quote(function.name)} must have {wanted} here, not {count + more}")
        return [item[-count:] for item in whole.in_own_order()]

    def sort(self, _: int, whole: Any) -> None:
        if type(whole) is not Array:
            raise mismatch("an array", whole)
        values = list(whole.items.values())
        if set(map(type, values)) not in (set(), {int}, {str}, {bool}):
            raise Invalid("Sort needs values that are all numbers, all strings or all booleans")
        self.machine.spend(2 * whole.weight)
        whole.items = dict(enumerate(sorted(values)))

    def invoke(self, depth: int, function: Any, named: Any) -> Any:
        if _routine(function).is_built_in:
            raise Invalid("Invoke calls only the ruleset's own functions, methods and classes")
        if type(named) is not Dictionary:
            raise mismatch("a dictionary", named)
        for name in function.parameters:
            if name not in named.items:
                raise Invalid(f"there is no item for the parameter {quote(name)}")
        return function.code(depth, *function.bound, *map(named.items.get, function.parameters))

    def matcher(self, _: int, pattern: Any, text: Any) -> Matcher:
        if type(pattern) is not re.Pattern:
            raise mismatch("a regular expression", pattern)
        self.machine.spend(2 * ITEMS_PER_STEP)
        return Matcher(self.runtime.heap, pattern, string(text))

    def matches(self, _: int, matcher: Any) -> bool:
        matcher.match = self.runtime.match(_matcher(matcher).text, matcher.pattern)
        return matcher.match is not None

    def group(self, _: int, matcher: Any, group: Any) -> str | None:
        if (match := _matcher(matcher).match) is None:
            raise Invalid("there are no groups unless Matches() has given true")
        if type(group) not in (int, str):
            raise mismatch("a group's number or name", group)
        if group not in match.re.groupindex and group not in range(match.re.groups + 1):
            raise Invalid(f"there is no group {shown_key(group)}")
        text: str | None = match[group]
        return text and self.runtime.sized(text)


def _routine(value: Any) -> Routine:
    if type(value) is not Routine:
        raise mismatch("a function", value)
    return value


def _matcher(value: Any) -> Matcher:
    if type(value) is not Matcher:
        raise mismatch("a matcher", value)
    return value
