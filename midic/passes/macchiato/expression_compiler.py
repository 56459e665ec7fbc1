"""The part of the compiler that makes expressions, each with its type where that is certain."""

import ast
from functools import partial

from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, plural, quote
from midic.passes.macchiato import event_model, nodes
from midic.passes.macchiato.event_compiler import EventCompiler
from midic.passes.macchiato.event_model import CONSTRUCTORS, CONTROLLERS, KINDS
from midic.passes.macchiato.functions import SIGNATURES, literal_value
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.operators import Code, as_boolean, as_number, operation
from midic.passes.macchiato.scope import EVENT, RESULT, Globals
from midic.scripting import pyast as py
from midic.scripting.machine import Machine, deeper
from midic.scripting.nesting import Nesting
from midic.scripting.parsing import Token

_RECORDS = {
    "sequence": "sequence",
    "track": "track",
    "arguments": "arguments",
    "Arguments": "arguments",
}
_ALWAYS_THERE = {*EVENT, *CONTROLLERS, *KINDS, *_RECORDS}
_SYSTEM = {"Random": "random", "Print": "print", "ToString": "toString"}
_METHODS = {"size": (0, int), "has": (1, bool)}


class ExpressionCompiler(EventCompiler):
    def __init__(self, globals: Globals, machine: Machine) -> None:
        self.globals = globals
        self.machine = machine
        self.report = machine.report
        self.at = machine.at
        self.nesting = Nesting(machine.report)
        self.never_assigned: list[Node] = []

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
                self.report.error(error.message, node.site.place(), error.help)
                tree, type = py.const(None), None
        return Code(self.at(node.site, tree), type)

    def untagged(self, node: Node, is_used: bool) -> Code:
        match node:
            case nodes.Literal():
                node.site.source.keep_text(node.site.start, node.site.end, self.report)
                value = literal_value(node.token)
                if isinstance(value, int | str):
                    return Code(py.const(value), type(value))
                return Code(py.load(self.globals.constant(value)))
            case nodes.Name():
                return self.name(node)
            case nodes.Container():
                maker = "dictionary" if node.is_dictionary else "array"
                return Code(py.call(maker, *map(self.value, node.items)))
            case nodes.Unary(operator="exists"):
                found = py.bind("_", self.if_any(node.operand))
                return Code(_is_there(found), bool)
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
                return Code(py.call("get", self.value(node.whole), self.key(node)))
        assert isinstance(node, nodes.Call)
        code = self.call(node)
        return code if code.type or not is_used else Code(py.call("returned", code.tree))

    def name(self, node: Node) -> Code:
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
        if name in RESULT and name not in self.scope.locals:
            raise Invalid(f"'{name}' stands outside any function")
        if built_in:
            self.never_assigned.append(node)
        variable = self.scope.variable(name)
        tree = py.load(variable.python_name)
        if variable.is_parameter:
            return Code(tree)
        return Code(ast.IfExp(_is_there(tree), tree, py.call("unset", py.const(name))))

    def if_any(self, node: Node) -> ast.expr:
        """Code that gives None rather than fail for what does not exist."""
        root, path = nodes.path_of(node)
        built_in = self.scope.built_in(root)
        if built_in in EVENT and self.kinds is None:
            tree = py.load("current")
        elif isinstance(root, nodes.Name) and built_in not in _ALWAYS_THERE:
            tree = py.load(self.scope.variable(root.site.text).python_name)
        else:
            tree = self.value(root)
        links = [partial(_find, self.key(part)) for part in path]
        return py.fold(tree, links, self.machine.fresh_name)

    def key(self, part: nodes.Part) -> ast.expr:
        return py.const(part.key.text) if isinstance(part.key, Token) else self.value(part.key)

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
        callee, arguments = node.callee, [self.value(argument) for argument in node.arguments]
        functions, name = self.scope.module.functions, callee.site.text
        if isinstance(callee, nodes.Part) and isinstance(callee.key, Token):
            owner, name = callee.whole.site.text, callee.key.text
            imported = self.scope.module.imports.get(owner)
            if imported and (name in imported.functions or not self.scope.is_users(owner)):
                return self.own_call(name, imported.functions, arguments)
            if self.scope.built_in(callee.whole) == "System" and name in _SYSTEM:
                functions, name = {}, _SYSTEM[name]
            elif name.lower() in _METHODS:
                count, type = _METHODS[name.lower()]
                _check_count(name, arguments, count, count)
                return Code(py.call(name.lower(), self.value(callee.whole), *arguments), type)
            else:
                raise Invalid(
                    f"unknown function {quote(name)}", did_you_mean(name, [*_METHODS, *_SYSTEM])
                )
        if name in CONSTRUCTORS and name not in functions:
            return self.construction(name, arguments)
        if name in SIGNATURES and name not in functions:
            _check_count(name, arguments, *SIGNATURES[name][:2])
            return Code(py.call(name, *arguments), SIGNATURES[name][2])
        return self.own_call(name, functions, arguments)

    def own_call(
        self, name: str, functions: dict[str, nodes.Function], arguments: list[ast.expr]
    ) -> Code:
        if name not in functions:
            help = did_you_mean(name, [*functions, *CONSTRUCTORS, *SIGNATURES])
            raise Invalid(f"unknown function {quote(name)}", help)
        count = len(functions[name].parameters)
        _check_count(name, arguments, count, count)
        return Code(py.call(self.globals.names[functions[name]], deeper(), *arguments))

    def construction(self, name: str, arguments: list[ast.expr]) -> Code:
        if name == "POLY_PRESSURE" and len(arguments) == 2:
            arguments.insert(1, self.field("pitch").tree)
        count = CONSTRUCTORS[name].__code__.co_argcount - 1
        _check_count(name, arguments, count, count)
        return Code(py.call(name, self.now(), *arguments), tuple)


def _is_there(value: ast.expr) -> ast.expr:
    return py.compare(value, "is not", py.const(None))


def _find(key: ast.expr, whole: ast.expr) -> ast.expr:
    return py.call("find", whole, key)


def _check_count(name: str, arguments: list[ast.expr], least: int, most: int | None) -> None:
    if len(arguments) < least or (most is not None and len(arguments) > most):
        wanted = ("at least " if most is None else "") + plural(least, "argument")
        raise Invalid(f"{quote(name)} takes {wanted}, not {len(arguments)}")
