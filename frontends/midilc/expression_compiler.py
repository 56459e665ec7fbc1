"""The part of the compiler that makes expressions. Only Number arithmetic is inlined."""

import ast
from functools import partial

from midic.frontends.midilc import nodes
from midic.frontends.midilc.dialects import Dialect
from midic.frontends.midilc.nodes import ANY, NUMBER, SEQUENCE, WIDENING, Expression
from midic.frontends.midilc.signatures import BUILT_INS, MUSIC
from midic.frontends.midilc.values import QUARTER, literal_value
from midic.scripting import pyast as py
from midic.scripting.calls import deeper
from midic.scripting.division import division
from midic.scripting.machine import Machine
from midic.scripting.parsing import Token

# Python compares integers below this fastest, and no result below it needs wrapping.
_SURELY_32_BITS = 2**30 - 1


class ExpressionCompiler:
    def __init__(self, dialect: Dialect, machine: Machine) -> None:
        self.dialect = dialect
        self.machine = machine
        self.at = machine.at
        self.names: dict[nodes.Node, str] = {}
        self.assigned_globals: set[str] = set()
        self.temporaries: list[str] = []

    def name_of(self, node: nodes.Declaration | nodes.Function) -> str:
        if node not in self.names:
            self.names[node] = self.machine.fresh_name("v")
        return self.names[node]

    def temporary(self) -> str:
        self.temporaries.append(self.machine.fresh_name())
        return self.temporaries[-1]

    def store(self, variable: nodes.Declaration, value: ast.expr) -> ast.expr:
        if variable.is_global:
            self.assigned_globals.add(self.name_of(variable))
        return py.bind(self.name_of(variable), value)

    def converted(self, node: Expression, wanted: str) -> ast.expr:
        is_music = wanted in WIDENING[1:] or wanted == MUSIC
        code = self.as_music(node) if is_music else self.expression(node)
        return self.at(node.site, _convert(code, node.type, wanted))

    def as_music(self, node: Expression) -> ast.expr:
        """An operand that will be widened, if it is a Number. A literal is then a note's origin."""
        value = literal_value(node) if isinstance(node, nodes.Literal) else None
        if type(value) is int and value > 0 and self.machine.source_map:
            return self.typed(node, py.const((value, QUARTER)))
        return self.expression(node)

    def typed(self, literal: Expression, note: ast.expr) -> ast.expr:
        return self.at(literal.site, py.call("typed", note)) if self.machine.source_map else note

    def passed(self, node: Expression, wanted: str) -> ast.expr:
        """A value that is assigned, passed or returned. A classic program copies a Sequence."""
        code = self.converted(node, wanted)
        is_fresh = isinstance(node, nodes.Chain | nodes.Call) or node.type not in (ANY, SEQUENCE)
        return py.call("by_value", code) if self.dialect.copies_sequences and not is_fresh else code

    def test(self, node: Expression) -> ast.expr:
        """Code that is true or false, without making the 1 or 0."""
        match code := self.converted(node, NUMBER):
            case ast.IfExp(body=ast.Constant(1), orelse=ast.Constant(0)):
                return self.at(node.site, code.test)
        return code

    def expression(self, node: Expression, is_used: bool = True) -> ast.expr:
        code = self.untagged(node)
        if is_used and isinstance(node, nodes.Call) and node.function and self.dialect.is_typed:
            code = py.call("returned", code)
        return self.at(node.site, code)

    def untagged(self, node: Expression) -> ast.expr:
        match node:
            case nodes.Literal():
                value = py.const(literal_value(node))
                return self.typed(node, value) if node.token.type == "NOTE" else value
            case nodes.Name():
                code = py.load(self.name_of(node.variable))
                complaint = py.call("unset", py.const(node.site.text))
                return (
                    ast.BoolOp(ast.Or(), [code, complaint]) if node.variable.may_be_unset else code
                )
            case nodes.Unary(operator="!"):
                return _one_or_zero(py.negation(self.test(node.operand)))
            case nodes.Unary():
                return _wrapped(ast.UnaryOp(ast.USub(), self.converted(node.operand, NUMBER)))
            case nodes.Cast():
                return self.converted(node.operand, node.target)
            case nodes.ChordOf():
                return py.call("chord_of", *map(self.as_music, node.notes))
            case nodes.Chain():
                return self.chain(node)
            case nodes.Call():
                return self.call(node)
            case nodes.Part():
                return py.call(_getter(node), self.expression(node.whole), self.key(node))
        assert isinstance(node, nodes.Assignment)
        return self.assignment(node)

    def chain(self, node: nodes.Chain) -> ast.expr:
        if node.level in ("AND", "OR"):
            tests = [self.test(node.first), *(self.test(link.operand) for link in node.links)]
            return _one_or_zero(ast.BoolOp(ast.And() if node.level == "AND" else ast.Or(), tests))
        pairs = zip(node.links, node.left_types, strict=True)
        links = [partial(self.link, link, left_type) for link, left_type in pairs]
        # A later operand may call a function that changes a global variable.
        may_change = (
            isinstance(node.first, nodes.Name)
            and node.first.variable.is_global
            and not all(isinstance(link.operand, nodes.Name | nodes.Literal) for link in node.links)
        )
        first = self.passed(node.first, ANY) if may_change else self.expression(node.first)
        return py.fold(first, links, self.temporary)

    def link(self, link: nodes.Link, left_type: str, left: ast.expr) -> ast.expr:
        return self.at(link.operator.site, self.operation(left, left_type, *link))

    def operation(
        self, left: ast.expr, left_type: str, token: Token, operand: Expression
    ) -> ast.expr:
        operator, types = token.text, {left_type, operand.type}
        if operator == "+" or token.type in ("ORDER", "EQUALITY"):
            if left_type == SEQUENCE and operator == "+" and self.dialect.is_typed:
                return py.call("append", left, self.as_music(operand))
            right = self.expression(operand)
            if types == {NUMBER}:
                return _on_numbers(left, operator, right)
            if not types <= {NUMBER, ANY}:
                return _on_anything(left, operator, right)
            return self._on_likely_numbers(left, operator, right)
        right = self.converted(operand, NUMBER)
        if operator in (".+", ".-"):
            return py.call(
                "transpose", left, right if operator == ".+" else ast.UnaryOp(ast.USub(), right)
            )
        left = _convert(left, left_type, NUMBER)
        if operator == "%":
            return division(left, "%", right)
        if operator == "/":
            return _wrapped(division(left, "//", right))
        return _wrapped(py.arithmetic(left, operator, right))

    def _on_likely_numbers(self, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
        """The types are tested as the code runs, so that two Numbers need no call."""
        a, b = self.temporary(), self.temporary()
        same_type = py.compare(
            py.call("type", py.bind(a, left)), "is", py.call("type", py.bind(b, right))
        )
        are_numbers = ast.BoolOp(ast.And(), [same_type, py.is_a(py.load(a), "int")])
        operands = py.load(a), operator, py.load(b)
        return ast.IfExp(are_numbers, _on_numbers(*operands), _on_anything(*operands))

    def call(self, node: nodes.Call) -> ast.expr:
        arguments = [argument for argument in node.arguments if isinstance(argument, Expression)]
        if node.function:
            wanted = [parameter.type for parameter in node.function.parameters]
            return py.call(
                self.name_of(node.function), deeper(), *map(self.passed, arguments, wanted)
            )
        built_in = BUILT_INS[node.name.text]
        wanted = built_in.parameters_for(len(arguments))
        return py.call(built_in.helper, *map(self.converted, arguments, wanted))

    def key(self, node: nodes.Part) -> ast.expr:
        return (
            py.const(node.key.text)
            if isinstance(node.key, Token)
            else self.converted(node.key, NUMBER)
        )

    def assignment(self, node: nodes.Assignment) -> ast.expr:
        """`s[i].duration = d` reads its way in, then rebuilds each whole on its way out."""
        root, path = nodes.root_and_path(node.target)
        value = self.passed(node.value, ANY)
        if not path and isinstance(root, nodes.Name):
            return self.store(root.variable, value)
        given = self.temporary()
        keys = [self.temporary() for _ in path]
        steps = [py.bind(given, value), *map(py.bind, keys, map(self.key, path))]

        def changed(whole: ast.expr, depth: int) -> ast.expr:
            part, key, held = path[depth], py.load(keys[depth]), self.temporary()
            inner = py.load(given)
            if part is not node.target:
                read = self.at(part.site, py.call(_getter(part), py.load(held), key))
                inner = changed(read, depth + 1)
            code = self.at(part.site, py.call(_setter(part), py.bind(held, whole), key, inner))
            is_pitch = isinstance(part.key, Token) and part.key.text == "pitch"
            return (
                self.typed(node.value, code)
                if is_pitch and isinstance(node.value, nodes.Literal)
                else code
            )

        if isinstance(root, nodes.Name):
            return py.in_turn(
                [*steps, self.store(root.variable, changed(self.expression(root), 0))], 0
            )
        return py.in_turn([*steps, changed(self.passed(root, ANY), 0)])


def _on_numbers(left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    if operator == "+":
        return _wrapped(py.arithmetic(left, operator, right))
    return _one_or_zero(py.compare(left, operator, right))


def _on_anything(left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    if operator == "+":
        return py.call("add", left, right)
    if operator in ("==", "!="):
        return _on_numbers(py.call("equal", left, right), operator, py.const(True))
    return _on_numbers(py.call("measures", left, right), operator, py.const(0))


def _convert(code: ast.expr, found: str, wanted: str) -> ast.expr:
    if wanted not in WIDENING or found == wanted:
        return code
    return py.as_int(code, "to_Number") if wanted == NUMBER else py.call(f"to_{wanted}", code)


def _wrapped(code: ast.expr) -> ast.expr:
    return py.within(code, _SURELY_32_BITS, "wrap")


def _one_or_zero(test: ast.expr) -> ast.expr:
    return ast.IfExp(test, py.const(1), py.const(0))


def _getter(node: nodes.Part) -> str:
    return "get_attribute" if isinstance(node.key, Token) else "get_item"


def _setter(node: nodes.Part) -> str:
    return "set_attribute" if isinstance(node.key, Token) else "set_item"
