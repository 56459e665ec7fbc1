"""Checked nodes to Python functions. A user's name never becomes a Python name."""

import ast

from midic.frontends.midilc import nodes
from midic.frontends.midilc.expression_compiler import ExpressionCompiler
from midic.frontends.midilc.nodes import ANY, NUMBER, SEQUENCE, Node
from midic.scripting import pyast as py
from midic.scripting.calls import entering

ENTRY = "entry"


class Compiler(ExpressionCompiler):
    returns = ANY
    # What a `continue` must do first: the third clause of the innermost `for`.
    advance: tuple[ast.stmt, ...] = ()

    def program(self, program: list[Node]) -> list[ast.stmt]:
        functions = [item for item in program if isinstance(item, nodes.Function)]
        statements = [item for item in program if not isinstance(item, nodes.Function)]
        body = [self.reset(item) for item in statements if isinstance(item, nodes.Declaration)]
        body += self.block(statements)
        if main := nodes.main_of(program):
            body.append(py.do(self.name_of(main), py.const(0)))
        return [self.definition(ENTRY, [], body), *map(self.function, functions)]

    def function(self, node: nodes.Function) -> ast.stmt:
        self.returns = node.type
        body = [*entering(), *self.block(node.body), ast.Return(self.nothing())]
        return self.definition(self.name_of(node), node.parameters, body)

    def definition(
        self, name: str, parameters: list[nodes.Declaration], body: list[ast.stmt]
    ) -> ast.stmt:
        assigned, self.assigned_globals = sorted(self.assigned_globals), set()
        return py.function(name, ["depth", *map(self.name_of, parameters)], assigned, body)

    def nothing(self) -> ast.expr:
        return py.const(None if self.dialect.is_typed else 0)

    def reset(self, node: nodes.Declaration) -> ast.stmt:
        if node.type == SEQUENCE:
            return ast.Expr(self.store(node, py.call("new_sequence")))
        return ast.Expr(self.store(node, py.const(0) if node.type == NUMBER else self.nothing()))

    def block(self, statements: list[Node]) -> list[ast.stmt]:
        return [code for statement in statements for code in self.statement(statement)]

    def statement(self, node: Node) -> list[ast.stmt]:
        match node:
            case nodes.Expression():
                return self.evaluation(self.expression(node, is_used=False))
            case nodes.Declaration(initial=nodes.Expression() as initial):
                return self.evaluation(self.store(node, self.passed(initial, node.type)))
            case nodes.Declaration():
                return [self.reset(node)]
            case nodes.Block():
                return self.block(node.statements)
            case nodes.If():
                branches = [(self.test(test), self.statement(body)) for test, body in node.branches]
                otherwise = self.statement(node.otherwise) if node.otherwise else []
                return py.first_true(branches, otherwise, self.machine.fresh_name())
            case nodes.Loop():
                return [self.loop(node)]
        assert isinstance(node, nodes.Jump)
        return self.jump(node)

    def evaluation(self, code: ast.expr) -> list[ast.stmt]:
        """Temporaries are cleared: one that kept an old Sequence alive would force copies."""
        used, self.temporaries = self.temporaries, []
        return [ast.Expr(code), *(py.assign(name, py.const(None)) for name in used)]

    def loop(self, node: nodes.Loop) -> ast.stmt:
        outer, self.advance = self.advance, tuple(self.block(list(node.advance)))
        body = [self.at(node.site, py.do("step")), *self.statement(node.body), *self.advance]
        self.advance = outer
        return ast.While(self.test(node.test) if node.test else py.const(True), body, [])

    def jump(self, node: nodes.Jump) -> list[ast.stmt]:
        if node.site.text == "break":
            return [ast.Break()]
        if node.site.text == "continue":
            return [*self.advance, ast.Continue()]
        if isinstance(node.value, nodes.Name) and not node.value.variable.is_global:
            # A local is about to die, and so needs no copy.
            return [ast.Return(self.converted(node.value, self.returns))]
        return [ast.Return(self.passed(node.value, self.returns) if node.value else self.nothing())]
