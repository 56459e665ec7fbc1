"""Division that truncates toward zero: the code for it, and the helpers that this code calls."""

import ast

from midic.diagnostics import Invalid
from midic.scripting import pyast as py


def division(dividend: ast.expr, operator: str, divisor: ast.expr) -> ast.expr:
    """`//` or `%`, truncating toward zero. Python's own will do where neither side is negative."""
    helper = "remainder" if operator == "%" else "quotient"
    if not (
        isinstance(divisor, ast.Constant) and isinstance(divisor.value, int) and divisor.value > 0
    ):
        return py.call(helper, dividend, divisor)
    is_plain = py.compare(py.bind("_", dividend), ">=", py.const(0))
    held = py.load("_")
    return ast.IfExp(
        is_plain, py.arithmetic(held, operator, divisor), py.call(helper, held, divisor)
    )


def quotient(dividend: int, divisor: int) -> int:
    """Division that truncates toward zero."""
    if not divisor:
        raise Invalid("division by zero")
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def remainder(dividend: int, divisor: int) -> int:
    if dividend >= 0 and divisor > 0:
        return dividend % divisor
    return dividend - divisor * quotient(dividend, divisor)
