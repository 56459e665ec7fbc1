"""Which declaration each name means."""

from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager

from midic.diagnostics import Report
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.midilc.nodes import Call, Declaration, Function, Name, Node
from midic.frontends.midilc.signatures import BUILT_INS


class Scopes:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._functions: dict[str, Function] = {}
        self._variables: ChainMap[str, Declaration] = ChainMap()

    @property
    def is_outermost(self) -> bool:
        return len(self._variables.maps) == 1

    @contextmanager
    def block(self) -> Iterator[None]:
        self._variables = self._variables.new_child()
        yield
        self._variables = self._variables.parents

    def declare(self, node: Function | Declaration) -> None:
        name = node.site.text
        earlier: Node | None = self._variables.maps[0].get(name)
        if self.is_outermost:
            earlier = earlier or self._functions.get(name)
        if earlier:
            place = node.site.place().with_note("also defined here", earlier.site.place())
            self._report.error(f"{quote(name)} is defined twice", place)
        elif isinstance(node, Function):
            self._functions[name] = node
        else:
            self._variables[name] = node

    def variable(self, node: Name) -> Declaration | None:
        name = node.site.text
        if name not in self._variables:
            is_function = name in self._functions or name in BUILT_INS
            help = (
                f"to call it, write {name}()"
                if is_function
                else did_you_mean(name, self._variables)
            )
            self._report.error(f"undeclared variable {quote(name)}", node.site.place(), help)
        return self._variables.get(name)

    def function(self, call: Call) -> Function | None:
        """The program's own function; None for a built-in, or after an error."""
        name = call.name.text
        if name not in self._functions and name not in BUILT_INS:
            help = did_you_mean(name, [*self._functions, *BUILT_INS])
            self._report.error(f"unknown function {quote(name)}", call.name.site.place(), help)
        return self._functions.get(name)
