"""The part of the compiler that makes statements."""

import ast
from itertools import pairwise

from midic import ir
from midic.diagnostics import Invalid
from midic.passes.macchiato import nodes
from midic.passes.macchiato.call_compiler import CallCompiler
from midic.passes.macchiato.event_compiler import ALL_KINDS, Deferrable
from midic.passes.macchiato.event_model import KINDS
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.operators import Code
from midic.passes.macchiato.scope import EVENT, RESULT, Globals
from midic.scripting import pyast as py
from midic.scripting.machine import Machine

_CHANNEL_MESSAGES = {name for name, kind in KINDS.items() if kind < ir.SYSEX}
_META_KINDS = {kind for kind in ALL_KINDS if kind >= ir.META}


class StatementCompiler(CallCompiler):
    def __init__(self, globals: Globals, machine: Machine) -> None:
        super().__init__(globals, machine)
        self.assigned_globals: set[str] = set()

    def statement(self, node: Node) -> list[ast.stmt]:
        match node:
            case nodes.Block():
                with self.nesting.level(node.site):
                    return [code for inner in node.statements for code in self.statement(inner)]
            case nodes.Assignment():
                return [self.at(node.site, code) for code in self.assignment(node)]
            case nodes.Declaration():
                self.scope.declare(node.site.text)
                return []
            case nodes.If():
                return self._choice(node)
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

    def _choice(self, node: nodes.If) -> list[ast.stmt]:
        branches = [
            (self.boolean(test), self.statement(block))
            for test, block in zip(node.tests, node.blocks, strict=False)
        ]
        has_else = len(node.blocks) > len(node.tests)
        otherwise = self.statement(node.blocks[-1]) if has_else else []
        return py.first_true(branches, otherwise, self.machine.fresh_name())

    def assignment(self, node: nodes.Assignment) -> list[ast.stmt]:
        root, path = nodes.path_of(node.target)
        if node.is_local:
            value = self.maybe(node.value)
            self.scope.declare(root.site.text)
            return [self.store(root, value)]
        if not path:
            return [self.store(root, self.handed(node.value))]
        # `a[i][j] = v` makes whichever of `a` and `a[i]` is missing, to suit the key that follows.
        given, *keys = (self.machine.fresh_name() for _ in range(len(path) + 1))
        code = [
            py.assign(given, self.value(node.value)),
            *map(py.assign, keys, map(self.key, path)),
        ]
        is_name = isinstance(root, nodes.Name)
        whole = self.stored(root.site.text) if is_name else self.value(root)
        code.append(py.assign("_", py.call("holder", whole, py.load(keys[0]))))
        code += [self.store(root, Code(py.load("_")))] if is_name else []
        for key, next_key in pairwise(keys):
            code.append(
                py.assign("_", py.call("inner", py.load("_"), py.load(key), py.load(next_key)))
            )
        return [*code, py.do("put", py.load("_"), py.load(keys[-1]), py.load(given))]

    def store(self, target: Node, value: Code) -> ast.stmt:
        """Into a variable or a field."""
        name = target.site.text
        if self.scope.is_field(name):
            if value.type in (int, bool):
                field = ast.Subscript(py.load("fields"), py.const(name), ast.Store())
                return ast.Assign([field], value.tree)
            return py.do("store", py.load("this"), py.const(name), value.tree)
        if error := self.why_not_assignable(target):
            return ast.Expr(self.refusal(error, target.site))
        variable = self.scope.variable(name)
        if variable.is_global:
            self.assigned_globals.add(variable.python_name)
        return py.assign(variable.python_name, value.tree)

    def why_not_assignable(self, target: Node) -> Invalid | None:
        name = target.site.text
        if not isinstance(target, nodes.Name):
            return Invalid("a call cannot be assigned to")
        if name in EVENT and name not in self.scope.locals:
            return Deferrable("an event cannot be changed", "emit a new one, and then `next`")
        if name in RESULT and name not in self.scope.locals:
            return Invalid(f"'{name}' stands outside any function")
        return None

    def round(self, node: nodes.While | nodes.For) -> list[ast.stmt]:
        with self.nesting.loop(node.site):
            return [self.at(node.site, py.do("step")), *self.statement(node.body)]

    def while_loop(self, node: nodes.While) -> list[ast.stmt]:
        test, body = self.boolean(node.test), self.round(node)
        if node.otherwise is None:
            return [ast.While(test, body, [])]
        has_not_run = self.machine.fresh_name()
        loop = ast.While(test, [py.assign(has_not_run, py.const(False)), *body], [])
        return [
            py.assign(has_not_run, py.const(True)),
            loop,
            py.when(py.load(has_not_run), self.statement(node.otherwise)),
        ]

    def for_loop(self, node: nodes.For) -> ast.stmt:
        entries = self.at(node.container.site, py.call("entries", self.handed(node.container).tree))
        held = [self.machine.fresh_name() for _ in range(2)]
        stores = [
            self.at(name.site, self.store(name, Code(py.load(each))))
            for name, each in zip(node.names, held[-len(node.names) :], strict=True)
        ]
        targets = ast.Tuple([ast.Name(name, ast.Store()) for name in held], ast.Store())
        return ast.For(targets, entries, [*stores, *self.round(node)], [])

    def emit(self, node: nodes.Emit) -> list[ast.stmt]:
        event = self.value(node.event) if node.event else self.event()
        name = node.event.callee.site.text if isinstance(node.event, nodes.Call) else ""
        is_new_message = name in _CHANNEL_MESSAGES and not self.own_callee(name)
        # What may be text takes the slow way, where its bytes are counted.
        is_plain = is_new_message or (
            node.event is None and not (self.kinds or set()) & _META_KINDS
        )
        if self.kinds is None or node.tick or not is_plain:
            return [py.do("emit", event, self.number(node.tick) if node.tick else self.now())]
        is_full = py.compare(py.call("len", py.load("out")), ">", py.load("room"))
        return [py.do("append", event), py.when(is_full, [py.do("too_many_events")])]
