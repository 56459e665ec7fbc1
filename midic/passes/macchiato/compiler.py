"""A ruleset to Python functions: one for each `def`, one for each moment, and the event loop.

The loop comes out like this, with every rule inlined:

    for event in events:
        tick, status, a, b = event
        kind = ...
        if kind == NOTE_ON: ...; continue
        append(event)
"""

import ast
from itertools import pairwise

from midic import ir
from midic.diagnostics.wording import quote
from midic.passes.macchiato import nodes
from midic.passes.macchiato.event_compiler import ALL_KINDS
from midic.passes.macchiato.event_model import KINDS
from midic.passes.macchiato.expression_compiler import ExpressionCompiler
from midic.passes.macchiato.futile_tests import warn_of_futile_tests
from midic.passes.macchiato.loader import Module
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.scope import EVENT, RESULT, Globals, Scope
from midic.scripting import pyast as py
from midic.scripting.machine import Machine, entering

MOMENTS = ("BEGIN SEQUENCE", "BEGIN TRACK", "END TRACK", "END SEQUENCE")
EVENT_LOOP = "event_loop"

_CHANNEL_MESSAGES = {name for name, kind in KINDS.items() if kind < ir.SYSEX}
_META_KINDS = {kind for kind in ALL_KINDS if kind >= ir.META}
_LOOP = f"""
for event in events:
    tick, status, a, b = event
    if status < {ir.SYSEX}:
        kind = status & {ir.KIND}
    elif (kind := status + a) not in TYPES or status != {ir.META}:
        append(event)
        continue
"""
# Helpers that never count steps. Rules that call no others need no fresh count for each event.
_FREE_HELPERS = {
    *("append", "emit", "len", "type", "number", "boolean", "field", "get", "find", "put"),
    *("quotient", "remainder", "random", "min", "max", "abs", "clamp"),
    *("unset", "too_large", "too_many_events", *KINDS),
}


class Compiler(ExpressionCompiler):
    def __init__(self, globals: Globals, machine: Machine) -> None:
        super().__init__(globals, machine)
        self.assigned_globals: set[str] = set()

    def ruleset(self, modules: list[Module]) -> list[ast.stmt]:
        rules = [
            (module, item)
            for module in modules
            for item in module.items
            if isinstance(item, nodes.Rule)
        ]
        definitions = [
            self.function(module, f) for module in modules for f in module.functions.values()
        ]
        for moment in MOMENTS:
            blocks = [
                self.body(Scope(self.globals, m), r.body) for m, r in rules if r.condition == moment
            ]
            definitions.append(
                self.definition(moment, [], [code for block in blocks for code in block])
            )
        body = [
            code
            for m, r in rules
            if isinstance(r.condition, Node)
            for code in self.rule(m, r.condition, r.body)
        ]
        return [*definitions, self.event_loop(body)]

    def event_loop(self, rules: list[ast.stmt]) -> ast.stmt:
        [loop] = py.template(_LOOP)
        assert isinstance(loop, ast.For)
        if self.globals.has_functions:
            self.assigned_globals.add("current")
            loop.body.append(py.assign("current", py.load("event")))
        calls = (
            node.func for rule in rules for node in ast.walk(rule) if isinstance(node, ast.Call)
        )
        if any(isinstance(f, ast.Name) and f.id not in _FREE_HELPERS for f in calls):
            loop.body.append(py.do("refill"))
        loop.body.append(
            py.attempt([*rules, py.do("append", py.load("event"))], "Next", ast.Pass())
        )
        return self.definition(EVENT_LOOP, ["events", "out", "append"], [loop])

    def rule(self, module: Module, condition: Node, body: nodes.Block) -> list[ast.stmt]:
        self.scope, self.kinds = Scope(self.globals, module), ALL_KINDS
        test = self.boolean(condition)
        warn_of_futile_tests(condition, body, self, self.report)
        self.kinds = self.kinds_if(condition)
        block = self.body(self.scope, body)
        if not any(isinstance(node, ast.Call) for node in ast.walk(test)):
            return [py.when(test, block)]
        unmatched = py.assign("matched", py.const(False))
        return [
            py.attempt([py.assign("matched", test)], "MissingField", unmatched),
            py.when(py.load("matched"), block),
        ]

    def function(self, module: Module, node: nodes.Function) -> ast.stmt:
        scope = Scope(self.globals, module)
        for parameter in node.parameters:
            if (name := parameter.site.text) in scope.locals or name in RESULT:
                self.report.error(f"the name {quote(name)} is taken", parameter.site.place())
            scope.declare(name, is_parameter=True)
        parameters = [variable.python_name for variable in scope.locals.values()]
        result = scope.locals[RESULT[1]] = scope.declare(RESULT[0])
        body = [*entering(), *self.body(scope, node.body), ast.Return(py.load(result.python_name))]
        warn_of_futile_tests(None, node.body, self, self.report)
        return self.definition(self.globals.names[node], parameters, body)

    def definition(self, name: str, parameters: list[str], body: list[ast.stmt]) -> ast.stmt:
        assigned, self.assigned_globals = sorted(self.assigned_globals), set()
        return py.function(name, ["depth", *parameters], assigned, body)

    def body(self, scope: Scope, block: nodes.Block) -> list[ast.stmt]:
        self.scope = scope
        statements = self.statement(block)
        unset = {v.python_name: None for v in scope.locals.values() if not v.is_parameter}
        return [*(py.assign(name, py.const(None)) for name in unset), *statements]

    def statement(self, node: Node) -> list[ast.stmt]:
        match node:
            case nodes.Block():
                with self.nesting.level(node.site):
                    return [code for inner in node.statements for code in self.statement(inner)]
            case nodes.Assignment():
                return [self.at(node.site, code) for code in self.assignment(node)]
            case nodes.If():
                branches = [
                    (self.boolean(t), self.statement(b))
                    for t, b in zip(node.tests, node.blocks, strict=False)
                ]
                otherwise = (
                    self.statement(node.blocks[-1]) if node.blocks[len(node.tests) :] else []
                )
                return py.first_true(branches, otherwise, self.machine.fresh_name())
            case nodes.While():
                return self.while_loop(node)
            case nodes.For():
                return [self.for_loop(node)]
            case nodes.Emit():
                return [self.at(node.site, code) for code in self.emit(node)]
            case nodes.Next():
                is_in_event_loop = self.kinds is not None and not self.nesting.loops
                return [ast.Continue() if is_in_event_loop else ast.Raise(py.load("Next"))]
        return [ast.Expr(self.code(node, is_used=False).tree)]

    def assignment(self, node: nodes.Assignment) -> list[ast.stmt]:
        value = self.value(node.value)
        root, path = nodes.path_of(node.target)
        if node.is_local:
            self.scope.declare(root.site.text)
        variable = self.target(root)
        if not path:
            return [py.assign(variable, value)]
        # `a[i][j] = v` makes whichever of `a` and `a[i]` is missing, to suit the key that follows.
        given, *keys = (self.machine.fresh_name() for _ in range(len(path) + 1))
        code = [py.assign(given, value), *map(py.assign, keys, map(self.key, path))]
        code += [
            py.assign(
                variable, py.bind("_", py.call("holder", py.load(variable), py.load(keys[0])))
            )
        ]
        for key, next_key in pairwise(keys):
            code.append(
                py.assign("_", py.call("inner", py.load("_"), py.load(key), py.load(next_key)))
            )
        return [*code, py.do("put", py.load("_"), py.load(keys[-1]), py.load(given))]

    def target(self, node: Node) -> str:
        """The Python name of a variable that is assigned."""
        name = node.site.text
        if name not in self.scope.locals and name in EVENT:
            self.report.error(
                "an event cannot be changed", node.site.place(), "emit a new one, and then `next`"
            )
        if name not in self.scope.locals and name in RESULT:
            self.report.error(f"'{name}' stands outside any function", node.site.place())
        variable = self.scope.variable(name)
        if variable.is_global:
            self.assigned_globals.add(variable.python_name)
        return variable.python_name

    def round(self, node: nodes.While | nodes.For) -> list[ast.stmt]:
        with self.nesting.loop(node.site):
            return [self.at(node.site, py.do("step")), *self.statement(node.body)]

    def while_loop(self, node: nodes.While) -> list[ast.stmt]:
        test, body = self.boolean(node.test), self.round(node)
        if node.otherwise is None:
            return [ast.While(test, body, [])]
        unused = self.machine.fresh_name()
        loop = ast.While(test, [py.assign(unused, py.const(False)), *body], [])
        return [
            py.assign(unused, py.const(True)),
            loop,
            py.when(py.load(unused), self.statement(node.otherwise)),
        ]

    def for_loop(self, node: nodes.For) -> ast.stmt:
        entries = self.at(node.container.site, py.call("entries", self.value(node.container)))
        key_and_value = ["_", *map(self.target, node.names)][-2:]
        targets = ast.Tuple([ast.Name(name, ast.Store()) for name in key_and_value], ast.Store())
        return ast.For(targets, entries, self.round(node), [])

    def emit(self, node: nodes.Emit) -> list[ast.stmt]:
        event = self.value(node.event) if node.event else self.event()
        is_new_message = (
            isinstance(event, ast.Call) and getattr(event.func, "id", "") in _CHANNEL_MESSAGES
        )
        # What may be text takes the slow way, where its bytes are counted.
        is_plain = is_new_message or (
            node.event is None and not (self.kinds or set()) & _META_KINDS
        )
        if self.kinds is None or node.tick or not is_plain:
            return [py.do("emit", event, self.number(node.tick) if node.tick else self.now())]
        is_full = py.compare(py.call("len", py.load("out")), ">", py.load("room"))
        return [py.do("append", event), py.when(is_full, [py.do("too_many_events")])]
