"""The part of the compiler that finds what a call means, and makes functions into values."""

import ast
from collections.abc import Hashable, Sized
from functools import reduce
from typing import NamedTuple

from midic import ir
from midic.diagnostics import Invalid
from midic.diagnostics.wording import did_you_mean, quote
from midic.passes.macchiato import nodes
from midic.passes.macchiato.event_compiler import Deferrable
from midic.passes.macchiato.event_model import KINDS
from midic.passes.macchiato.expression_compiler import ExpressionCompiler
from midic.passes.macchiato.functions import SIGNATURES, SYSTEM, SYSTEM_SIGNATURES
from midic.passes.macchiato.loader import Module
from midic.passes.macchiato.methods import ARGUMENTS, wrong_count
from midic.passes.macchiato.nodes import Node
from midic.passes.macchiato.operators import Code, as_number
from midic.scripting import pyast as py
from midic.scripting.calls import deeper
from midic.scripting.parsing import Token

_NOTE_FIELDS = {"channel": 16, "pitch": 128, "velocity": 128}
_DIRECT_METHODS = {"size": int, "has": bool}


class _Callee(NamedTuple):
    """Code of the ruleset's own."""

    name: str
    # Of its Python name.
    key: Hashable
    parameters: tuple[str, ...]
    # For a method, `this`.
    bound: tuple[ast.expr, ...] = ()


class CallCompiler(ExpressionCompiler):
    def call(self, node: nodes.Call) -> Code:
        callee = node.callee
        if isinstance(callee, nodes.Part) and isinstance(callee.key, Token):
            return self.member_call(callee.whole, callee.key.text, node.arguments)
        try:
            return self.bare_call(callee.site.text, node.arguments)
        except Deferrable as error:
            # In an object of a class below this one, the call means that class's method.
            this, name = self.scope.this, callee.site.text
            if this and name in this.methods_below and name not in this.methods:
                return Code(self.failure(error))
            raise

    def bare_call(self, name: str, arguments: list[Node]) -> Code:
        if own := self.own_callee(name):
            return self.own_call(own, arguments)
        if name in self.dialect.constructors:
            return self.construction(name, arguments)
        if name in SIGNATURES:
            return self.built_in_call(name, name, arguments)
        module, this = self.scope.module, self.scope.this
        own_names = [*module.functions, *module.classes, *(this.methods if this else ())]
        raise _unknown(name, [*own_names, *self.dialect.constructors, *SIGNATURES])

    def member_call(self, owner: Node, name: str, arguments: list[Node]) -> Code:
        if module := self.scope.module.imported(owner):
            if own := self.defined_in(module, name):
                return self.own_call(own, arguments)
            if self.scope.built_in(nodes.path_of(owner)[0]):
                raise _unknown(name, [*module.functions, *module.classes])
        if helper := self.system_helper(owner, name):
            return self.built_in_call(name, helper, arguments)
        own_sizes, built_in = self.globals.method_sizes.get(name, set()), name.lower()
        sizes = own_sizes | ({ARGUMENTS[built_in]} if built_in in ARGUMENTS else set())
        if not sizes:
            raise _unknown(name, [*self.globals.method_sizes, *ARGUMENTS, *SYSTEM])
        if len(arguments) not in sizes:
            _check_count(name, arguments, min(sizes), min(sizes))
        receiver = self.value(owner)
        values = [self.handed(each).tree if own_sizes else self.value(each) for each in arguments]
        if built_in in _DIRECT_METHODS and not own_sizes:
            return Code(py.call(built_in, receiver, *values), _DIRECT_METHODS[built_in])
        held = self.machine.fresh_name()
        code = py.call("method_of", py.bind(held, receiver), py.const(name), py.const(len(values)))
        return Code(ast.Call(code, [deeper(), py.load(held), *values], []))

    def own_callee(self, name: str) -> _Callee | None:
        if (this := self.scope.this) and name in this.methods:
            parameters = this.methods[name].node.parameter_names
            return _Callee(name, (this, name), parameters, (py.load("this"),))
        return self.defined_in(self.scope.module, name)

    def defined_in(self, module: Module, name: str) -> _Callee | None:
        node = module.defined(name)
        if isinstance(node, nodes.Class):
            return _Callee(name, node, self.globals.classes[node].parameter_names)
        return _Callee(name, node, node.parameter_names) if node else None

    def system_helper(self, owner: Node, name: str) -> str | None:
        is_system = self.scope.built_in(owner) == "System"
        return (SYSTEM | self.dialect.system).get(name) if is_system else None

    def own_call(self, callee: _Callee, arguments: list[Node]) -> Code:
        _check_count(callee.name, arguments, len(callee.parameters), len(callee.parameters))
        values = [self.handed(argument).tree for argument in arguments]
        return Code(py.call(self.globals.names[callee.key], deeper(), *callee.bound, *values))

    def built_in_call(self, name: str, helper: str, arguments: list[Node]) -> Code:
        least, most, type = SYSTEM_SIGNATURES[helper]
        _check_count(name, arguments, least, most)
        return Code(py.call(helper, *map(self.value, arguments)), type)

    def construction(self, name: str, given: list[Node]) -> Code:
        arguments = list(map(self.code, given))
        if name == "POLY_PRESSURE" and len(arguments) == 2:
            arguments.insert(1, self.field("pitch"))
        count = self.dialect.constructors[name].__code__.co_argcount - 1
        _check_count(name, arguments, count, count)
        if name in ("NOTE_ON", "NOTE_OFF"):
            return Code(self.note(name, given, list(map(as_number, arguments))), tuple)
        return Code(py.call(name, self.now(), *(code.tree for code in arguments)), tuple)

    def note(self, name: str, given: list[Node], values: list[ast.expr]) -> ast.expr:
        """Made in place. The constructor is called only to say which value is out of range."""
        is_of_a_note = self.kinds is not None and self.kinds <= {ir.NOTE_ON, ir.NOTE_OFF}
        fits: list[ast.expr] = []
        for index, (field, bound) in enumerate(_NOTE_FIELDS.items()):
            if not is_of_a_note or self.event_field(given[index]) != field:
                held = self.machine.fresh_name()
                limits = [py.bind(held, values[index]), py.const(bound)]
                fits.append(ast.Compare(py.const(0), [ast.LtE(), ast.Lt()], limits))
                values[index] = py.load(held)
        status = py.arithmetic(values[0], "+", py.const(KINDS[name]))
        event = ast.Tuple([self.now(), status, *values[1:]], ast.Load())
        if not fits:
            return event
        # Not `and`: each test must run, for its value to be held.
        all_fit = reduce(lambda left, right: ast.BinOp(left, ast.BitAnd(), right), fits)
        return ast.IfExp(all_fit, event, py.call(name, self.now(), *values))

    def routine(self, node: Node) -> ast.expr | None:
        callee = self.own_callee(node.site.text) if isinstance(node, nodes.Name) else None
        if isinstance(node, nodes.Part) and isinstance(node.key, Token):
            module, name = self.scope.module.imported(node.whole), node.key.text
            if module and self.scope.built_in(nodes.path_of(node)[0]):
                callee = self.defined_in(module, name)
            elif helper := self.system_helper(node.whole, name):
                return py.call("as_value", py.const(name), py.const(helper))
        if callee is None:
            return None
        code, bound = (
            py.load(self.globals.names[callee.key]),
            ast.Tuple([*callee.bound], ast.Load()),
        )
        return py.call("Routine", py.const(callee.name), code, py.const(callee.parameters), bound)


def _unknown(name: str, known: list[str]) -> Invalid:
    return Deferrable(f"unknown function {quote(name)}", did_you_mean(name, known))


def _check_count(name: str, arguments: Sized, least: int, most: int | None) -> None:
    if message := wrong_count(name, len(arguments), least, most):
        raise Deferrable(message)
