"""Macchiato's syntax tree."""

from collections.abc import Iterator
from dataclasses import dataclass

from midic.ir.source_map import Site
from midic.scripting.parsing import Token


@dataclass(eq=False, repr=False)
class Node:
    site: Site


class Name(Node):
    """Its site holds its text."""


@dataclass(eq=False, repr=False)
class Literal(Node):
    token: Token


@dataclass(eq=False, repr=False)
class Container(Node):
    """An array's items, or a dictionary's keys and values in turn."""

    is_dictionary: bool
    items: list[Node]


@dataclass(eq=False, repr=False)
class Unary(Node):
    """A prefix operator, or `exists`."""

    operator: str
    operand: Node


@dataclass(eq=False, repr=False)
class Chain(Node):
    """Operators applied from left to right. Flat, so that a long condition is not deep."""

    level: str
    operands: list[Node]
    operators: list[Token]


@dataclass(eq=False, repr=False)
class Part(Node):
    """`whole[key]` or `whole.key`."""

    whole: Node
    key: Node | Token


@dataclass(eq=False, repr=False)
class Call(Node):
    callee: Node
    arguments: list[Node]


@dataclass(eq=False, repr=False)
class Assignment(Node):
    target: Node
    value: Node
    is_local: bool = False


@dataclass(eq=False, repr=False)
class Block(Node):
    statements: list[Node]


@dataclass(eq=False, repr=False)
class If(Node):
    tests: list[Node]
    # One for each test, and perhaps one more for the `else`.
    blocks: list[Block]


@dataclass(eq=False, repr=False)
class While(Node):
    test: Node
    body: Block
    otherwise: Block | None


@dataclass(eq=False, repr=False)
class For(Node):
    names: list[Name]
    container: Node
    body: Block


@dataclass(eq=False, repr=False)
class Emit(Node):
    event: Node | None = None
    tick: Node | None = None


class Declaration(Node):
    """`local x;`. Its site is the name's."""


class Next(Node):
    pass


@dataclass(eq=False, repr=False)
class Function(Node):
    parameters: list[Name]
    body: Block
    requires: Node | None = None
    ensures: Node | None = None
    is_abstract: bool = False

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(name.site.text for name in self.parameters)


@dataclass(eq=False, repr=False)
class Class(Node):
    parents: list[Node]
    invariant: Node | None
    # A Name is a field.
    members: list[Name | Function]


@dataclass(eq=False, repr=False)
class Rule(Node):
    # An expression, or a moment such as "BEGIN TRACK".
    condition: Node | str
    body: Block


@dataclass(eq=False, repr=False)
class Import(Node):
    name: str
    path: Token


def walk(nodes: list[Node]) -> Iterator[Node]:
    """These nodes and all below them, in no particular order."""
    stack = list(nodes)
    while stack:
        node = stack.pop()
        yield node
        for field in vars(node).values():
            stack += [n for n in (field if type(field) is list else [field]) if isinstance(n, Node)]


def path_of(node: Node) -> tuple[Node, list[Part]]:
    """Of `a[i].b`: `a`, and the parts `a[i]` and `a[i].b`."""
    path = []
    while isinstance(node, Part):
        path.append(node)
        node = node.whole
    return node, path[::-1]
