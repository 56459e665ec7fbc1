"""The part of the compiler that makes expressions, each with its type where that is certain."""

import ast
from functools import partial

from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.ir.source_map import Site
from midic.passes.macchiato import event_model, nodes
from midic.passes.macchiato.event_compiler import Deferrable, EventCompiler
from midic.passes.macchiato.event_model import CONTROLLERS, KINDS
from midic.passes.macchiato.literals import literal_value
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.operators import Code, as_boolean, as_number, operation
from midic.passes.macchiato.scope import EVENT, RESULT, Globals
from midic.scripting import pyast as py
from midic.scripting.machine import Machine
from midic.scripting.nesting import Nesting
from midic.scripting.parsing import Token

_RECORDS = {
    "sequence": "sequence",
    "track": "track",
    "arguments": "arguments",
    "Arguments": "arguments",
}
_ALWAYS_THERE = {*EVENT, *CONTROLLERS, *KINDS, *_RECORDS}


class ExpressionCompiler(EventCompiler):
    def __init__(self, globals: Globals, machine: Machine) -> None:
        self.globals = globals
        self.machine = machine
        self.report = machine.report
        self.at = machine.at
        self.nesting = Nesting(machine.report)
        self.dialect = globals.dialect
        self.never_assigned: list[Node] = []
        self.deferred: list[tuple[Invalid, Site]] = []
        # For the `ensures` in hand: the statements that save each `old` before the body.
        self.olds: list[ast.stmt] = []

    def value(self, node: Node) -> ast.expr:
        return self.code(node).tree

    def number(self, node: Node) -> ast.expr:
        return self.at(node.site, as_number(self.code(node)))

    def boolean(self, node: Node) -> ast.expr:
        return self.at(node.site, as_boolean(self.code(node)))

    def code(self, node: Node, is_used: bool = True) -> Code:
        with self.nesting.level(node.site):
            try:
                tree, type = self.untagged(node, is_used)
            except Invalid as error:
                tree, type = self.refusal(error, node.site), None
        return Code(self.at(node.site, tree), type)

    def refusal(self, error: Invalid, site: Site) -> ast.expr:
        """Reports an error now, or gives the code that will."""
        if isinstance(error, Deferrable) and self.dialect.defers_errors:
            self.deferred.append((error, site))
        else:
            help = self.hinted(error.help) if isinstance(error, Deferrable) else error.help
            self.report.error(error.message, site.place(), help)
        return self.failure(error)

    def failure(self, error: Invalid) -> ast.expr:
        return py.call("refuse", py.load(self.globals.constant(error.with_traceback(None))))

    def hinted(self, help: str | None) -> str | None:
        """A ruleset with classes may well have been written for the other dialect."""
        hints = [help, self.dialect.hint] if self.globals.classes else [help]
        return "; ".join(filter(None, hints)) or None

    def maybe(self, node: Node) -> Code:
        """As `local` takes it: a variable, a last key or a call may give None."""
        return self.code(node, is_used=False)

    def handed(self, node: Node) -> Code:
        """What is assigned, passed to the ruleset's own code, or looped over."""
        if not self.dialect.passes_nothing and not self.globals.classes:
            return self.code(node)
        tree, type = code = self.maybe(node)
        is_certain = type or isinstance(node, nodes.Literal | nodes.Container | nodes.Chain)
        if self.dialect.passes_nothing or is_certain:
            return code
        error = Invalid(f"{quote(node.site.text)} has no value", self.hinted(None))
        return Code(_or_else(tree, self.at(node.site, self.failure(error))))

    def untagged(self, node: Node, is_used: bool) -> Code:
        match node:
            case nodes.Literal():
                node.site.source.keep_text(node.site.start, node.site.end, self.report)
                value = literal_value(node.token)
                if isinstance(value, int | str):
                    return Code(py.const(value), type(value))
                return Code(py.load(self.globals.constant(value)))
            case nodes.Name():
                return self.name(node, is_used)
            case nodes.Container():
                maker = "dictionary" if node.is_dictionary else "array"
                return Code(py.call(maker, *map(self.value, node.items)))
            case nodes.Unary(operator="exists"):
                found = py.bind("_", self.if_any(node.operand))
                return Code(_is_there(found), bool)
            case nodes.Unary(operator="old"):
                saved = self.machine.fresh_name()
                self.olds.append(py.assign(saved, self.maybe(node.operand).tree))
                unset = py.call("unset", py.const(node.site.text))
                return Code(_or_else(py.load(saved), unset) if is_used else py.load(saved))
            case nodes.Unary(operator="not"):
                return Code(py.negation(self.boolean(node.operand)), bool)
            case nodes.Unary():
                sign = ast.USub() if node.operator == "-" else ast.UAdd()
                return Code(ast.UnaryOp(sign, self.number(node.operand)), int)
            case nodes.Chain():
                return self.chain(node)
            case nodes.Part() if field := self.event_field(node):
                return self.field(field)
            case nodes.Part():
                if routine := self.routine(node):
                    return Code(routine)
                getter = "get" if is_used else "get_if_any"
                return Code(py.call(getter, self.value(node.whole), self.key(node)))
        assert isinstance(node, nodes.Call)
        code = self.call(node)
        return code if code.type or not is_used else Code(_or_else(code.tree, py.call("no_result")))

    def name(self, node: Node, is_used: bool) -> Code:
        name = node.site.text
        built_in = self.scope.built_in(node)
        if built_in in EVENT:
            return Code(self.event(), tuple)
        if built_in in CONTROLLERS:
            return Code(py.const(CONTROLLERS[name]), int)
        if built_in in KINDS:
            return Code(py.load(self.globals.constant(event_model.TYPES[KINDS[name]])))
        if built_in in _RECORDS:
            return Code(py.call("record", py.const(_RECORDS[name])))
        is_own = name in self.scope.locals or self.scope.is_field(name)
        if name in RESULT and not is_own:
            raise Invalid(f"'{name}' stands outside any function")
        if not is_own and (routine := self.routine(node)):
            return Code(_or_else(self.stored(name), routine))
        if built_in:
            self.never_assigned.append(node)
        if not is_used or (name in self.scope.locals and self.scope.locals[name].is_always_set):
            return Code(self.stored(name))
        return Code(_or_else(self.stored(name), py.call("unset", py.const(name))))

    def stored(self, name: str) -> ast.expr:
        """What a variable or a field holds, which may be None."""
        if self.scope.is_field(name):
            return ast.Subscript(py.load("fields"), py.const(name), ast.Load())
        return py.load(self.scope.variable(name).python_name)

    def if_any(self, node: Node) -> ast.expr:
        """Code that gives None rather than fail for what does not exist."""
        root, path = nodes.path_of(node)
        built_in = self.scope.built_in(root)
        if built_in in EVENT and self.kinds is None:
            tree = py.load("current")
        elif isinstance(root, nodes.Name) and built_in not in _ALWAYS_THERE:
            tree = self.stored(root.site.text)
        else:
            tree = self.maybe(root).tree
        links = [partial(_find, self.key(part, is_used=False)) for part in path]
        return py.fold(tree, links, self.machine.fresh_name)

    def key(self, part: nodes.Part, is_used: bool = True) -> ast.expr:
        if isinstance(part.key, Token):
            return py.const(part.key.text)
        return self.code(part.key, is_used).tree

    def chain(self, node: nodes.Chain) -> Code:
        if test := self.type_test(node):
            return Code(py.compare(py.load("kind"), test[0], py.const(test[1])), bool)
        symbols = {operator.text for operator in node.operators}
        if symbols in ({"and"}, {"or"}):
            logic = ast.And() if symbols == {"and"} else ast.Or()
            return Code(
                ast.BoolOp(logic, [self.boolean(operand) for operand in node.operands]), bool
            )
        first, *others = map(self.code, node.operands)
        type = first.type

        def link(operator: Token, right: Code, left: ast.expr) -> ast.expr:
            nonlocal type
            tree, type = operation(Code(left, type), operator.text, right)
            return self.at(operator.site, tree)

        links = [partial(link, *pair) for pair in zip(node.operators, others, strict=True)]
        return Code(py.fold(first.tree, links, self.machine.fresh_name), type)

    def call(self, node: nodes.Call) -> Code:
        raise NotImplementedError

    def routine(self, node: Node) -> ast.expr | None:
        """The function, method or class that a name or a path stands for, as a value."""
        raise NotImplementedError


def _is_there(value: ast.expr) -> ast.expr:
    return py.compare(value, "is not", py.const(None))


def _or_else(value: ast.expr, otherwise: ast.expr) -> ast.expr:
    if isinstance(value, ast.Name):
        return ast.IfExp(_is_there(value), value, otherwise)
    return ast.IfExp(_is_there(py.bind("_", value)), py.load("_"), otherwise)


def _find(key: ast.expr, whole: ast.expr) -> ast.expr:
    return py.call("find", whole, key)
