"""Lexing and LALR parsing by ply, which nothing else imports.

Grammars are handed over through ply's classes rather than its `yacc()`. So nothing is read from
docstrings (which `python -OO` removes), and no table is pickled, written or printed.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeVar

from ply import lex, yacc

from midic.diagnostics import Invalid, Place, Report
from midic.limits import MAX_SCRIPT_TOKENS, too_many_tokens
from midic.source import Source
from midic.wording import quote, unexpected_character

Action = TypeVar("Action", bound=Callable[..., Any])

_END = "$end"
_CLOSERS = (";", ")", "]", "}", "{", "(", ":", "=")


class Site(NamedTuple):
    """A span of source text."""

    source: Source
    start: int
    end: int

    def to(self, last: "Site") -> "Site":
        return Site(self.source, self.start, last.end)

    def place(self) -> Place:
        return self.source.place(self.start, self.end)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]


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
    # Help for a syntax error at a token.
    hint: Callable[[Token], str | None]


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
        return _Run(self.table, source, vocabulary, report).parse()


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


class _Run:
    def __init__(self, table: Any, source: Source, vocabulary: Vocabulary, report: Report) -> None:
        self.parser = yacc.LRParser(table, self.syntax_error)
        self.source = source
        self.vocabulary = vocabulary
        self.report = report
        self.previous: Token | None = None
        self.latest: Token | None = None
        self.spoilt_until = -1

    def parse(self) -> Any:
        tokens = self.tokens()
        tree = self.parser.parse(lexer=SimpleNamespace(token=lambda: next(tokens, None)))
        if self.spoilt_until >= 0:
            self.report.check()
        return tree

    def tokens(self) -> Iterator[Any]:
        rules = {f"t_{name}": pattern for name, pattern in self.vocabulary.patterns.items()}
        # ply tries the shortest pattern last, so this one takes only what no other does.
        rules["t_STRAY"] = "."
        names = [name[2:] for name in rules]
        module = SimpleNamespace(tokens=names, __file__=__file__, **rules)
        lexer = lex.lex(module=module, reflags=0, errorlog=lex.NullLogger())
        lexer.input(self.source.text)
        room = MAX_SCRIPT_TOKENS
        for raw in lexer:
            site = Site(self.source, raw.lexpos, lexer.lexpos)
            try:
                if raw.type == "BLANK":
                    continue
                if raw.type == "STRAY":
                    raise Invalid(*unexpected_character(raw.value))
                token = self.vocabulary.classify(Token(raw.type, raw.value, site), self.latest)
            except Invalid as error:
                self.complain(error.message, site.place(), error.help, site)
                continue
            if (room := room - 1) < 0:
                self.report.fail(too_many_tokens(), site.place())
            lexer.lexpos = token.site.end
            self.previous, self.latest = self.latest, token
            raw.type, raw.value = token.type, token
            yield raw

    def syntax_error(self, raw: Any) -> None:
        token = raw.value if raw else None
        # What follows a mistake on its line, or is left open by one, is no mistake of its own.
        if self.spoilt_until >= (token.site.start if token else 0):
            return
        before = self.previous if token else self.latest
        size = len(self.source.text.rstrip())
        site = token.site if token else Site(self.source, size, size)
        found = quote(token.text) if token else "the end of the file"
        closers = [closer for closer in _CLOSERS if self.accepts(closer)]
        place = site.place()
        if self.accepts("NUMBER") and ";" not in closers and "}" not in closers:
            expected = "an expression"
        elif self.accepts("NAME") and not closers:
            expected = "a name"
        else:
            expected = quote("}" if not token and "}" in closers else closers[0]) if closers else ""
        if self.accepts(_END) or (token and "}" in closers and self.accepts("NAME")):
            expected = ""
        if expected == "';'" and before and (last := before.site.place()).line != place.line:
            place = last.with_note("the next statement starts here", place)
        message = f"expected {expected}, found {found}" if expected else f"unexpected {found}"
        self.complain(message, place, self.vocabulary.hint(token) if token else None, site)

    def accepts(self, terminal: str) -> bool:
        """Whether the parser could go on with this terminal. LALR tables alone claim too much."""
        states = list(self.parser.statestack)
        while (action := self.parser.action[states[-1]].get(terminal)) and action < 0:
            production = self.parser.productions[-action]
            del states[len(states) - production.len :]
            states.append(self.parser.goto[states[-1]][production.name])
        return action is not None

    def complain(self, message: str, place: Place, help: str | None, site: Site) -> None:
        self.report.error(message, place, help)
        line_end = self.source.text.find("\n", site.start)
        self.spoilt_until = len(self.source.text) if line_end < 0 else line_end
