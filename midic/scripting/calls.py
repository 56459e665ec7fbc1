"""The generated code by which a script's functions count their depth and their steps."""

import ast

from midic.diagnostics import limits
from midic.scripting import pyast as py


def entering() -> list[ast.stmt]:
    """How every function of a script starts. Its first parameter is `depth`."""
    too_deep = py.compare(py.load("depth"), ">", py.const(limits.MAX_CALL_DEPTH))
    return [py.when(too_deep, [py.do("too_deep")]), py.do("step")]


def deeper() -> ast.expr:
    return py.arithmetic(py.load("depth"), "+", py.const(1))
