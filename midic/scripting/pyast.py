"""Short builders for the Python syntax trees that the two compilers make."""

import ast
from collections.abc import Callable, Sequence
from typing import Any

# Longer chains are laid out flat, because Python's own compiler recurses over nested ones.
_LONGEST_NEST = 3

_COMPARISONS = {
    "==": ast.Eq,
    "!=": ast.NotEq,
    "<": ast.Lt,
    "<=": ast.LtE,
    ">": ast.Gt,
    ">=": ast.GtE,
    "is": ast.Is,
    "is not": ast.IsNot,
    "in": ast.In,
}
_OPERATORS = {"+": ast.Add, "-": ast.Sub, "*": ast.Mult, "//": ast.FloorDiv, "%": ast.Mod}


def const(value: Any) -> ast.expr:
    return ast.Constant(value)


def load(name: str) -> ast.expr:
    return ast.Name(name, ast.Load())


def call(function: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(load(function), list(arguments), [])


def compare(left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    return ast.Compare(left, [_COMPARISONS[operator]()], [right])


def arithmetic(left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
    return ast.BinOp(left, _OPERATORS[operator](), right)


def negation(test: ast.expr) -> ast.expr:
    return ast.UnaryOp(ast.Not(), test)


def bind(name: str, value: ast.expr) -> ast.expr:
    """`(name := value)`"""
    return ast.NamedExpr(ast.Name(name, ast.Store()), value)


def in_turn(expressions: Sequence[ast.expr], result: int = -1) -> ast.expr:
    """Evaluates all, and gives one."""
    return ast.Subscript(ast.Tuple(list(expressions), ast.Load()), const(result), ast.Load())


def is_a(value: ast.expr, type_name: str) -> ast.expr:
    return compare(call("type", value), "is", load(type_name))


def as_int(value: ast.expr, refusal: str) -> ast.expr:
    """The value if it is an integer, else a call of a function that says it is not."""
    return ast.IfExp(is_a(bind("_", value), "int"), load("_"), call(refusal, load("_")))


def within(value: ast.expr, bound: int, otherwise: str) -> ast.expr:
    """The value if its size is below the bound, else what a function makes of it."""
    test = ast.Compare(const(-bound), [ast.Lt(), ast.Lt()], [bind("_", value), const(bound)])
    return ast.IfExp(test, load("_"), call(otherwise, load("_")))


def fold(
    first: ast.expr, links: Sequence[Callable[[ast.expr], ast.expr]], fresh_name: Callable[[], str]
) -> ast.expr:
    """Applies each link to the result of the one before."""
    if len(links) > _LONGEST_NEST:
        temporary = fresh_name()
        results = [first, *(link(load(temporary)) for link in links)]
        # `is ...` is never true. It drops each result at once, and not only at the end.
        steps = [compare(bind(temporary, result), "is", const(...)) for result in results]
        return ast.BoolOp(ast.Or(), [*steps, load(temporary)])
    for link in links:
        first = link(first)
    return first


def assign(name: str, value: ast.expr) -> ast.stmt:
    return ast.Assign([ast.Name(name, ast.Store())], value)


def do(function: str, *arguments: ast.expr) -> ast.stmt:
    return ast.Expr(call(function, *arguments))


def when(test: ast.expr, body: Sequence[ast.stmt], otherwise: Sequence[ast.stmt] = ()) -> ast.stmt:
    return ast.If(test, list(body) or [ast.Pass()], list(otherwise))


def first_true(
    branches: Sequence[tuple[ast.expr, list[ast.stmt]]], otherwise: list[ast.stmt], temporary: str
) -> list[ast.stmt]:
    """An if, its else-ifs and its else."""
    if len(branches) > _LONGEST_NEST:
        searching = load(temporary)
        tests = [
            when(ast.BoolOp(ast.And(), [searching, test]), [assign(temporary, const(False)), *body])
            for test, body in branches
        ]
        return [assign(temporary, const(True)), *tests, when(searching, otherwise)]
    for test, body in reversed(branches):
        otherwise = [when(test, body, otherwise)]
    return otherwise


def attempt(body: list[ast.stmt], exception: str, recovery: ast.stmt) -> ast.stmt:
    return ast.Try(body, [ast.ExceptHandler(load(exception), None, [recovery])], [], [])


def template(text: str) -> list[ast.stmt]:
    """Statements from a fixed text of ours, all on line 1, which belongs to no site."""
    module = ast.parse(text)
    for node in ast.walk(module):
        if "lineno" in node._attributes:
            vars(node).update(lineno=1, end_lineno=1, col_offset=0, end_col_offset=0)
    return module.body


def function(
    name: str, parameters: Sequence[str], assigned_globals: Sequence[str], body: list[ast.stmt]
) -> ast.stmt:
    # Parsed from a fixed text, since the fields of a FunctionDef differ among Python versions.
    [definition] = template("def _(): pass")
    assert isinstance(definition, ast.FunctionDef)
    definition.name = name
    definition.args.args = [ast.arg(parameter) for parameter in parameters]
    definition.body += [ast.Global(list(assigned_globals))] if assigned_globals else []
    definition.body += body
    return definition
