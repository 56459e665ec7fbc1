"""Macchiato's grammar.

A statement starts with a `path` rather than any expression. That is what lets `=` both assign and
compare, and `{` start both a block and a dictionary.
"""

from typing import Any

from midic.diagnostics import Report
from midic.intake.source import Source
from midic.passes.macchiato import nodes
from midic.passes.macchiato.lexer import vocabulary
from midic.passes.macchiato.nodes import Block, Node
from midic.scripting.parsing import Grammar, Token

GRAMMAR = Grammar(
    precedence=[
        ("left", "OR"),
        ("left", "AND"),
        ("left", "COMPARISON ="),
        ("left", "SUM"),
        ("left", "PRODUCT"),
        ("right", "^"),
        ("right", "NOT OLD"),
        ("left", "EXISTS [ . ("),
    ]
)
rule = GRAMMAR.rule
GRAMMAR.lists(
    "ruleset :", "ruleset : ruleset item", "statements :", "statements : statements statement"
)
GRAMMAR.lists("list :", "expressions : expression", "expressions : expressions ',' expression")
GRAMMAR.lists("parameters :", "names : name", "names : names ',' name")
GRAMMAR.lists("pairs : pair", "pairs : pairs ',' pair")
GRAMMAR.passes_on("list : expressions", "parameters : names", "expression : name", "path : name")
GRAMMAR.passes_on("statement : block", "statement : choice", "statement : call end")
GRAMMAR.passes_on("path : call", "item : function", "member : function", "member : name end")
GRAMMAR.lists("members :", "members : members member")


def parse(source: Source, report: Report) -> list[Node]:
    ruleset: list[Node] = GRAMMAR.parse(source, vocabulary(), report)
    return ruleset


@rule("end :", "end : ';'", "requires :", "ensures :", "where :", "parents :")
def nothing(*_: Any) -> None:
    return None


@rule(
    "requires : REQUIRES expression",
    "ensures : ENSURES expression",
    "where : WHERE expression",
    "parents : '(' list ')'",
)
def second(_: Token, value: Any, *__: Token) -> Any:
    return value


@rule(
    "function : DEF NAME '(' parameters ')' requires ensures block",
    "member : DEF NAME '(' parameters ')' requires ensures ';'",
)
def function(*symbols: Any) -> Node:
    _, name, _, parameters, _, requires, ensures, body = symbols
    is_abstract = isinstance(body, Token)
    block = Block(body.site, []) if is_abstract else body
    return nodes.Function(name.site, parameters, block, requires, ensures, is_abstract)


@rule("item : CLASS NAME parents where '{' members '}'")
def class_(*symbols: Any) -> Node:
    _, name, parents, invariant, _, members, _ = symbols
    return nodes.Class(name.site, parents or [], invariant, members)


@rule("item : expression block")
def event_rule(condition: Node, body: Block) -> Node:
    return nodes.Rule(condition.site, condition, body)


@rule("item : MOMENT SCOPE block")
def moment_rule(moment: Token, scope: Token, body: Block) -> Node:
    return nodes.Rule(moment.site, f"{moment.text} {scope.text}", body)


@rule("item : IMPORT NAME STRING end")
def import_(_: Token, name: Token, path: Token, __: Token) -> Node:
    return nodes.Import(name.site, name.text, path)


@rule("block : '{' statements '}'", "block : '{' statements error '}'")
def block(opening: Token, statements: list[Node], *_: Any) -> Node:
    return Block(opening.site, statements)


@rule("statement : error ';'", "statement : error block", "item : error block")
def mistake(_: Any, last: Token | Block) -> Node:
    return Block(last.site, [])


@rule("statement : path '=' expression end")
def assignment(target: Node, _: Token, value: Node, __: Token) -> Node:
    return nodes.Assignment(target.site, target, value)


@rule("statement : LOCAL name end")
def declaration(_: Token, name: Node, __: Token) -> Node:
    return nodes.Declaration(name.site)


@rule("statement : LOCAL name '=' expression end")
def local(_: Token, target: Node, __: Token, value: Node, ___: Token) -> Node:
    return nodes.Assignment(target.site, target, value, is_local=True)


@rule(
    "choice : IF expression block",
    "choice : IF expression block ELSE block",
    "choice : IF expression block ELSE choice",
)
def choice(keyword: Token, test: Node, body: Block, _: Any = None, otherwise: Any = None) -> Node:
    if isinstance(otherwise, nodes.If):
        otherwise.tests.insert(0, test)
        otherwise.blocks.insert(0, body)
        return nodes.If(keyword.site, otherwise.tests, otherwise.blocks)
    return nodes.If(keyword.site, [test], [body, otherwise] if otherwise else [body])


@rule("statement : WHILE expression block", "statement : WHILE expression block ELSE block")
def while_loop(keyword: Token, test: Node, body: Block, *rest: Any) -> Node:
    return nodes.While(keyword.site, test, body, rest[1] if rest else None)


@rule(
    "statement : FOR name IN expression block", "statement : FOR name ',' name IN expression block"
)
def for_loop(keyword: Token, *symbols: Any) -> Node:
    *names, _, container, body = symbols
    return nodes.For(keyword.site, names[::2], container, body)


@rule(
    "statement : EMIT ';'",
    "statement : EMIT expression end",
    "statement : EMIT expression AT expression end",
)
def emit(keyword: Token, *rest: Any) -> Node:
    # The event and the tick, as far as they are given, without the `at` and the `;`.
    operands = rest[:-1:2]
    last = operands[-1] if operands else rest[0]
    return nodes.Emit(keyword.site.to(last.site), *operands)


@rule("statement : NEXT end")
def next_(keyword: Token, _: Token) -> Node:
    return nodes.Next(keyword.site)


@rule(
    *(
        f"expression : expression {operator} expression"
        for operator in ("OR", "AND", "COMPARISON", "'='", "SUM", "PRODUCT", "'^'")
    )
)
def binary(left: Node, operator: Token, right: Node) -> Node:
    level = "COMPARISON" if operator.type == "=" else operator.type
    if not (isinstance(left, nodes.Chain) and left.level == level):
        left = nodes.Chain(left.site, level, [left], [])
    left.operands.append(right)
    left.operators.append(operator)
    left.site = left.site.to(right.site)
    return left


@rule(
    "expression : NOT expression",
    "expression : OLD expression",
    "expression : SUM expression %prec NOT",
)
def unary(operator: Token, operand: Node) -> Node:
    return nodes.Unary(operator.site.to(operand.site), operator.text, operand)


@rule("expression : expression EXISTS")
def exists(operand: Node, keyword: Token) -> Node:
    return nodes.Unary(operand.site.to(keyword.site), keyword.text, operand)


@rule(
    "expression : expression '[' expression ']'",
    "expression : expression '.' NAME",
    "path : path '[' expression ']'",
    "path : path '.' NAME",
)
def part(whole: Node, _: Token, key: Node | Token, closing: Token | None = None) -> Node:
    return nodes.Part(whole.site.to((closing or key).site), whole, key)


@rule("expression : expression '(' list ')'", "call : path '(' list ')'")
def call(callee: Node, _: Token, arguments: list[Node], closing: Token) -> Node:
    return nodes.Call(callee.site.to(closing.site), callee, arguments)


@rule("expression : '(' expression ')'")
def parentheses(opening: Token, inside: Node, closing: Token) -> Node:
    if isinstance(inside, nodes.Chain):
        inside.site = opening.site.to(closing.site)
    return inside


@rule("expression : '[' list ']'")
def array(opening: Token, items: list[Node], closing: Token) -> Node:
    return nodes.Container(opening.site.to(closing.site), False, items)


@rule("expression : '{' '}'", "expression : '{' pairs '}'")
def dictionary(opening: Token, *rest: Any) -> Node:
    items = [node for pair in (rest[0] if rest[1:] else []) for node in pair]
    return nodes.Container(opening.site.to(rest[-1].site), True, items)


@rule("pair : expression ':' expression")
def pair(key: Node, _: Token, value: Node) -> tuple[Node, Node]:
    return key, value


@rule("name : NAME")
def name(token: Token) -> Node:
    return nodes.Name(token.site)


@rule(*(f"expression : {kind}" for kind in ("NUMBER", "STRING", "REGEX", "BOOLEAN")))
def literal(token: Token) -> Node:
    return nodes.Literal(token.site, token)
