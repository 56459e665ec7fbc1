"""The code for each operator: inline where the operands' types are certain, else a call."""

import ast
from typing import NamedTuple

from midic.passes.macchiato.runtime import NUMBER_BOUND
from midic.scripting import pyast as py
from midic.scripting.division import division

CertainType = type | None


class Code(NamedTuple):
    tree: ast.expr
    type: CertainType = None


def operation(left: Code, operator: str, right: Code) -> Code:
    are_numbers = left.type is right.type is int
    if operator == "or":
        return Code(ast.BoolOp(ast.Or(), [as_boolean(left), as_boolean(right)]), bool)
    if operator == "xor":
        return Code(py.compare(as_boolean(left), "!=", as_boolean(right)), bool)
    if operator == "~":
        return Code(py.call("matches", left.tree, right.tree), bool)
    if operator in ("=", "==", "!="):
        same = (
            py.compare(left.tree, "==", right.tree)
            if are_numbers
            else py.call("equal", left.tree, right.tree)
        )
        return Code(py.negation(same) if operator == "!=" else same, bool)
    if int not in (left.type, right.type) or str in (left.type, right.type):
        if operator == "+":
            return Code(py.call("add", left.tree, right.tree))
        if operator in ("<", "<=", ">", ">="):
            return Code(py.call("ordered", left.tree, py.const(operator), right.tree), bool)
    a, b = as_number(left), as_number(right)
    if operator in ("<", "<=", ">", ">="):
        return Code(py.compare(a, operator, b), bool)
    if operator == "^":
        return Code(py.call("power", a, b), int)
    if operator in ("/", "\\"):
        return Code(division(a, "//" if operator == "/" else "%", b), int)
    result = py.arithmetic(a, operator, b)
    # Adding a constant cannot make a number grow fast.
    is_safe = operator != "*" and isinstance(b, ast.Constant)
    return Code(result if is_safe else py.within(result, NUMBER_BOUND, "too_large"), int)


def as_number(code: Code) -> ast.expr:
    return code.tree if code.type is int else py.as_int(code.tree, "number")


def as_boolean(code: Code) -> ast.expr:
    return code.tree if code.type is bool else py.call("boolean", code.tree)
