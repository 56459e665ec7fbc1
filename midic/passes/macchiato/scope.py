"""What names mean in a ruleset. A user's name never becomes a Python name."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any, NamedTuple

from midic.passes.macchiato import nodes
from midic.passes.macchiato.classes import Class, classes_of
from midic.passes.macchiato.dialects import MIDIC, Dialect
from midic.passes.macchiato.loader import Module
from midic.scripting.machine import Machine

EVENT = ("event", "Event")
RESULT = ("result", "Result")


class Variable(NamedTuple):
    python_name: str
    is_global: bool = False
    is_parameter: bool = False
    # Whether it never holds nothing, so that reading it needs no check.
    is_always_set: bool = False


class Globals:
    """The variables, constants and functions of all a ruleset's files."""

    def __init__(self, modules: list[Module], machine: Machine, dialect: Dialect = MIDIC) -> None:
        self.machine, self.dialect = machine, dialect
        self.classes = classes_of(modules, machine.report)
        items = [item for module in modules for item in module.items]
        # Assigning a built-in name anywhere makes it the ruleset's own.
        self.assigned = {name for item in items for name in self._assigned_in(item)} - {*EVENT}
        self.has_functions = any(module.functions or module.classes for module in modules)
        # For each name of a method, how many parameters it has in one class or another.
        self.method_sizes: defaultdict[str, set[int]] = defaultdict(set)
        for each in self.classes.values():
            for name, method in each.methods.items():
                self.method_sizes[name].add(len(method.node.parameters))
        # By a variable's name, a function's or a class's node, or a class and one of its members.
        self.names: defaultdict[Hashable, str] = defaultdict(lambda: self.constant(None))

    def _assigned_in(self, item: nodes.Node) -> set[str]:
        if not isinstance(item, nodes.Class):
            return _globals_assigned(item)
        fields = self.classes[item].fields_below
        return {name for member in item.members for name in _globals_assigned(member)} - fields

    def constant(self, value: Any) -> str:
        """A new Python global with this value. Variables start as None, which no ruleset sees."""
        name = self.machine.fresh_name("g")
        self.machine.namespace[name] = value
        return name


class Scope:
    """The body of one rule or function. A local holds from its declaration to the body's end."""

    def __init__(self, globals: Globals, module: Module, this: Class | None = None) -> None:
        """In a method, `this` is the class that the object was made from."""
        self.globals = globals
        self.module = module
        self.this = this
        self.locals: dict[str, Variable] = {}

    def declare(
        self, name: str, is_parameter: bool = False, is_always_set: bool = False
    ) -> Variable:
        fresh = Variable(self.globals.machine.fresh_name("v"), False, is_parameter, is_always_set)
        return self.locals.setdefault(name, fresh)

    def is_field(self, name: str) -> bool:
        return self.this is not None and name in self.this.fields and name not in self.locals

    def is_users(self, name: str) -> bool:
        return name in self.locals or name in self.globals.assigned or self.is_field(name)

    def variable(self, name: str) -> Variable:
        return self.locals.get(name) or Variable(self.globals.names[name], is_global=True)

    def built_in(self, node: nodes.Node) -> str | None:
        """The text of a name that the ruleset has not taken for itself."""
        is_free = isinstance(node, nodes.Name) and not self.is_users(node.site.text)
        return node.site.text if is_free else None


def _globals_assigned(item: nodes.Node) -> set[str]:
    own = (
        {name.site.text for name in item.parameters} if isinstance(item, nodes.Function) else set()
    )
    targets: list[nodes.Node] = []
    for node in nodes.walk([item]):
        if isinstance(node, nodes.For):
            targets += node.names
        elif isinstance(node, nodes.Assignment):
            targets.append(nodes.path_of(node.target)[0])
            own |= {node.target.site.text} if node.is_local else set()
        elif isinstance(node, nodes.Declaration):
            own.add(node.site.text)
    return {target.site.text for target in targets} - own
