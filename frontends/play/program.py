"""Reads a BASIC program from top to bottom, for its assignments and its PLAY statements."""

import re
from collections.abc import Iterator
from itertools import groupby

from midic.context import Context
from midic.diagnostics.wording import quote
from midic.frontends.play.commands import Command, Reader, Unknown, Variables, variable_name
from midic.intake.excerpt import Excerpt, SourceFragment
from midic.intake.source import Source
from midic.ir.source_map import Site

TOKEN = re.compile(
    r"""(?P<nothing>^[^\S\n]*+(?:[0-9]+|\#.*) | '.* | rem(?![a-z0-9]).*)
    | (?P<separator>[\n:] | (?:then|else)(?![a-z.$%!\#]))
    | (?P<string>"[^"\n]*"?)
    | (?P<name>[a-z][a-z0-9.]*[$%!\#]?)
    | (?P<number>[0-9]+)
    | \S""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_JUMPS = {"GOTO", "GOSUB", "IF", "FOR", "WHILE", "DO", "SUB"}
_VOICES = 3

Token = re.Match[str]


class Program:
    def __init__(self, source: Source, context: Context) -> None:
        self._source, self._report = source, context.report
        self._variables: Variables = {}
        self._reader = Reader(self._variables, context)
        tokens = (token for token in TOKEN.finditer(source.text) if token.lastgroup != "nothing")
        runs = groupby(tokens, key=lambda token: token.lastgroup == "separator")
        self._statements = [list(run) for is_separator, run in runs if not is_separator]

    @property
    def plays(self) -> bool:
        return any(statement[0][0].upper() == "PLAY" for statement in self._statements)

    def statements(self) -> Iterator[list[list[Command]]]:
        """The commands of each PLAY, voice by voice."""
        jumps = (t for statement in self._statements for t in statement if t[0].upper() in _JUMPS)
        if jump := next(jumps, None):
            self._report.warn(
                f"the program has {jump[0].upper()}, so it may play in another order",
                self._site(jump).place(),
                "midic does not run a program, but plays each PLAY once, from top to bottom",
                code="basic-control-flow",
            )
        for statement in self._statements:
            first, *rest = (token[0].upper() for token in statement)
            if first == "PLAY" and rest not in (["ON"], ["OFF"], ["STOP"]):
                yield from self._play(statement[1:])
                continue
            tokens = statement[1:] if first == "LET" else statement
            if len(tokens) > 1 and tokens[1][0] == "=":
                name, _, *value = tokens
                self._assign(variable_name(name[0]), value)

    def _play(self, tokens: list[Token]) -> Iterator[list[list[Command]]]:
        try:
            strings = list(map(self._string, _split(tokens, ",")))
            if len(strings) > _VOICES:
                message = f"PLAY takes at most {_VOICES} strings"
                self._report.error(message, self._site(tokens[0]).place())
            yield list(map(self._reader.commands, strings[:_VOICES]))
        except Unknown as unknown:
            message = f"this PLAY is left out: the value of {quote(unknown.site.text)} is not known"
            self._report.warn(
                message, unknown.site.place, kind="unknown value", code="skipped-play"
            )

    def _assign(self, name: str, value: list[Token]) -> None:
        try:
            if name.endswith("$"):
                self._variables[name] = self._string(value)
            elif re.fullmatch("-?[0-9]{1,18}", number := "".join(token[0] for token in value)):
                self._variables[name] = int(number)
            else:
                self._variables.pop(name, None)
        except Unknown:
            self._variables.pop(name, None)

    def _string(self, tokens: list[Token]) -> Excerpt:
        pieces: list[SourceFragment] = []
        for term in _split(tokens, "+") if tokens else ():
            # A missing term has no place of its own, so the whole sum is reported as unknown.
            pieces += self._term(term or tokens)
        return Excerpt(self._source, pieces)

    def _term(self, tokens: list[Token]) -> list[SourceFragment]:
        first, words = tokens[0], [token[0].upper() for token in tokens]
        value = self._variables.get(variable_name(first[0]))
        if len(tokens) == 1 and first.lastgroup == "string":
            return [(first.start() + 1, first[0][1:].removesuffix('"'))]
        if len(tokens) == 1 and isinstance(value, Excerpt):
            self._reader.spend(sum(len(text) + 1 for _, text in value.pieces), self._site(first))
            return value.pieces
        if words[:2] + words[3:] == ["VARPTR$", "(", ")"]:
            # VARPTR$(name) stands for `name;`.
            return [(tokens[2].start(), tokens[2][0]), (tokens[3].start(), ";")]
        raise Unknown(self._site(first).to(self._site(tokens[-1])))

    def _site(self, token: Token) -> Site:
        return Site(self._source, *token.span())


def _split(tokens: list[Token], mark: str) -> list[list[Token]]:
    """At each such mark outside parentheses."""
    runs: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if token[0] == mark and not depth:
            runs.append([])
        else:
            runs[-1].append(token)
    return runs
