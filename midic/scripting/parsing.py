"""Lexing and LALR parsing by ply, which nothing else imports.

Grammars are handed over through ply's classes rather than its `yacc()`. So nothing is read from
docstrings (which `python -OO` removes), and no table is pickled, written or printed.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from ply import lex, yacc

from midic.diagnostics import Invalid, Report
from midic.diagnostics.limits import MAX_NESTING, MAX_SCRIPT_TOKENS, too_deep, too_many_tokens
from midic.diagnostics.wording import quote, unexpected_character
from midic.intake.source import Source
from midic.ir.source_map import Site

Action = TypeVar("Action", bound=Callable[..., Any])

_END = "$end"
_CLOSERS = (";", ")", "]", "}", "{", "(", ":", "=")


class Token(NamedTuple):
    type: str
    text: str
    site: Site


class Vocabulary(NamedTuple):
    """A language's lexer."""

    # Regular expressions by name. No two may match at one place; BLANK is skipped.
    patterns: dict[str, str]
    # Gives a raw token, seen after another, its type in the grammar. It may lengthen the token.
    classify: Callable[[Token, Token | None], Token]


class Grammar:
    """Productions, the first of which is the start. A terminal is a WORD or a 'c'haracter."""

    def __init__(self, precedence: list[tuple[str, str]]) -> None:
        self._precedence = precedence
        self._productions: list[tuple[str, list[str], Callable[..., Any]]] = []

    def rule(self, *productions: str) -> Callable[[Action], Action]:
        """Decorates the function that is given the values of the symbols of these productions."""

        def register(action: Action) -> Action:
            for production in productions:
                name, _, *symbols = production.split()
                self._productions.append((name, symbols, action))
            return action

        return register

    def lists(self, *productions: str) -> None:
        """Productions that give an empty list, a list of one, or a list and its next item."""
        self.rule(*productions)(_gather)

    def passes_on(self, *productions: str) -> None:
        """Productions that give the value of their first symbol."""
        self.rule(*productions)(lambda first, *_: first)

    @cached_property
    def table(self) -> Any:
        words = {symbol for _, symbols, _ in self._productions for symbol in symbols}
        grammar = yacc.Grammar(sorted(word for word in words if word.isupper()))
        for level, (associativity, terminals) in enumerate(self._precedence, 1):
            for terminal in terminals.split():
                grammar.set_precedence(terminal, associativity, level)
        for index, (name, symbols, _) in enumerate(self._productions):
            grammar.add_production(name, list(symbols), str(index))
        grammar.set_start()
        table = yacc.LRGeneratedTable(grammar)
        reducers = (
            _reducer(action, "error" in symbols) for _, symbols, action in self._productions
        )
        table.bind_callables({str(index): reducer for index, reducer in enumerate(reducers)})
        return table

    def parse(self, source: Source, vocabulary: Vocabulary, report: Report) -> Any:
        """The value of the start symbol. Raises CompileError after any syntax error."""
        return _Run(self.table, source, _tokens(source, vocabulary, report), report).parse()


def _gather(*symbols: Any) -> Any:
    if len(symbols) < 2:
        return list(symbols)
    symbols[0].append(symbols[-1])
    return symbols[0]


def _reducer(action: Callable[..., Any], recovers: bool) -> Callable[[Any], None]:
    def reduce(production: Any) -> None:
        head, *symbols = production.slice
        head.value = action(*[symbol.value for symbol in symbols])
        if recovers:
            production.parser.errok()

    return reduce


def scan(source: Source, vocabulary: Vocabulary) -> Iterator[tuple[Token, Invalid | None]]:
    """Every token, blanks too, each with what is wrong with it."""
    rules = {f"t_{name}": pattern for name, pattern in vocabulary.patterns.items()}
    # ply tries the shortest pattern last, so this one takes only what no other does.
    rules["t_STRAY"] = "."
    module = SimpleNamespace(tokens=[name[2:] for name in rules], __file__=__file__, **rules)
    lexer = lex.lex(module=module, reflags=0, errorlog=lex.NullLogger())
    lexer.input(source.text)
    previous = None
    for raw in lexer:
        token, mistake = Token(raw.type, raw.value, Site(source, raw.lexpos, lexer.lexpos)), None
        try:
            if raw.type == "STRAY":
                raise Invalid(*unexpected_character(raw.value))
            if raw.type != "BLANK":
                token = previous = vocabulary.classify(token, previous)
                lexer.lexpos = token.site.end
        except Invalid as error:
            mistake = error
        yield token, mistake


def _tokens(source: Source, vocabulary: Vocabulary, report: Report) -> list[Token]:
    """Raises CompileError after any mistake, since a token that is missing upsets the parser."""
    tokens: list[Token] = []
    is_sound, spoilt_until = True, 0
    for token, mistake in scan(source, vocabulary):
        if mistake and token.site.start >= spoilt_until:
            report.error(mistake.message, token.site.place(), mistake.help)
            is_sound, spoilt_until = False, _end_of_line(token.site)
        elif not mistake and token.type != "BLANK":
            tokens.append(token)
        if len(tokens) > MAX_SCRIPT_TOKENS:
            report.fail(too_many_tokens(), token.site.place())
    if not is_sound:
        report.check()
    _check_parentheses(tokens, report)
    return tokens


def _check_parentheses(tokens: list[Token], report: Report) -> None:
    """They make no node of their own, so no later stage can count them."""
    depth = 0
    for token in tokens:
        depth = 0 if token.type == ";" else depth + (token.type == "(") - (token.type == ")")
        if depth > MAX_NESTING:
            report.fail(too_deep("parentheses"), token.site.place())


def _end_of_line(site: Site) -> int:
    end = site.source.text.find("\n", site.start)
    return len(site.source.text) if end < 0 else end


class _Run:
    def __init__(self, table: Any, source: Source, tokens: list[Token], report: Report) -> None:
        self.parser = yacc.LRParser(table, self.syntax_error)
        self.source = source
        self.tokens = tokens
        self.report = report
        self.spoilt_until = -1

    def parse(self) -> Any:
        symbols = (
            SimpleNamespace(type=token.type, value=token, index=index)
            for index, token in enumerate(self.tokens)
        )
        tree = self.parser.parse(lexer=SimpleNamespace(token=lambda: next(symbols, None)))
        if self.spoilt_until >= 0:
            self.report.check()
        return tree

    def syntax_error(self, symbol: Any) -> None:
        token = symbol.value if symbol else None
        # What follows a mistake on its line, or belongs to what it spoilt, is no mistake itself.
        if self.spoilt_until >= (token.site.start if token and token.type != "ELSE" else 0):
            return
        index = symbol.index if symbol else len(self.tokens)
        before = self.tokens[index - 1]
        site = token.site if token else Site(self.source, before.site.end, before.site.end)
        found = quote(token.text) if token else "the end of the file"
        expected, place = self.expected(token), site.place()
        if expected == "';'" and (last := before.site.place()).line != place.line:
            place = last.with_note("the next statement starts here", place)
        message = f"expected {expected}, found {found}" if expected else f"unexpected {found}"
        help = _hint(before, token) if token else None
        if unclosed := sum((each.type == "{") - (each.type == "}") for each in self.tokens):
            # With braces out of balance, nothing after this can be told from a mistake.
            self.report.fail(
                message, place, help or f"a {quote('}' if unclosed > 0 else '{')} is missing"
            )
        self.report.error(message, place, help)
        self.spoilt_until = _end_of_line(site)

    def expected(self, token: Token | None) -> str | None:
        closers = [closer for closer in _CLOSERS if self.accepts(closer)]
        if self.accepts(_END) or ("}" in closers and self.accepts("NAME")):
            return None if token else "'}'"
        if self.accepts("NUMBER") and ";" not in closers:
            return "an expression"
        if closers:
            return quote(closers[0])
        return "a name" if self.accepts("NAME") else None

    def accepts(self, terminal: str) -> bool:
        """Whether the parser could go on with this terminal. LALR tables alone claim too much."""
        states = list(self.parser.statestack)
        while (action := self.parser.action[states[-1]].get(terminal)) and action < 0:
            production = self.parser.productions[-action]
            del states[len(states) - production.len :]
            states.append(self.parser.goto[states[-1]][production.name])
        return action is not None


def _hint(before: Token, token: Token) -> str | None:
    text, at = token.site.source.text, token.site.start
    # The minus signs of `i--` could begin a number, so the error falls on what follows them.
    starts = (at - 1, at, before.site.start - 1) if before.text == "-" else (at - 1, at)
    if any(text[start : start + 2] in ("++", "--", "+=", "-=", "*=") for start in starts):
        return "there is no ++ or +=; write i = i + 1"
    if token.type == "NUMBER" and before.text == ".":
        return "numbers have no fraction"
    return f"{token.text} is a note, and so cannot be a name" if token.type == "NOTE" else None
