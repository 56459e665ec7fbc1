"""What names mean in a ruleset. A user's name never becomes a Python name."""

from collections import defaultdict
from typing import Any, NamedTuple

from midic.passes.macchiato import nodes
from midic.passes.macchiato.loader import Module
from midic.scripting.machine import Machine

EVENT = ("event", "Event")
RESULT = ("result", "Result")


class Variable(NamedTuple):
    python_name: str
    is_global: bool = False
    is_parameter: bool = False


class Globals:
    """The variables, constants and functions of all a ruleset's files."""

    def __init__(self, modules: list[Module], machine: Machine) -> None:
        self.machine = machine
        items = [item for module in modules for item in module.items]
        # Assigning a built-in name anywhere makes it the ruleset's own.
        self.assigned = {name for item in items for name in _globals_assigned(item)} - {*EVENT}
        self.has_functions = any(module.functions for module in modules)
        self.names: defaultdict[str | nodes.Function, str] = defaultdict(
            lambda: self.constant(None)
        )

    def constant(self, value: Any) -> str:
        """A new Python global with this value. Variables start as None, which no ruleset sees."""
        name = self.machine.fresh_name("g")
        self.machine.namespace[name] = value
        return name


class Scope:
    """The body of one rule or function. A local holds from its declaration to the body's end."""

    def __init__(self, globals: Globals, module: Module) -> None:
        self.globals = globals
        self.module = module
        self.locals: dict[str, Variable] = {}

    def declare(self, name: str, is_parameter: bool = False) -> Variable:
        fresh = Variable(self.globals.machine.fresh_name("v"), is_parameter=is_parameter)
        return self.locals.setdefault(name, fresh)

    def is_users(self, name: str) -> bool:
        return name in self.locals or name in self.globals.assigned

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
    return {target.site.text for target in targets} - own
