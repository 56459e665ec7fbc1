"""Comments, macros and includes: everything that is textual.

Comments become blanks of the same length, so that offsets hold. Each use of a macro or file is
expanded once and remembered with its cost, which is how an exponential one is refused at once.
"""

import os
import re
from collections.abc import Callable

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_NESTING, max_expansion, too_deep, too_much_expansion
from midic.diagnostics.wording import did_you_mean, quote
from midic.frontends.mml import macros
from midic.frontends.mml.expansion import LOST, CopiedText, Expansion, Step, Trail, locate, typed_at
from midic.frontends.mml.macros import NAME, STRING, Macro, Names
from midic.intake.files import path_in, read_dependency
from midic.intake.source import Source

# The repeat signs are matched so that `://:` and `:/*` do not begin comments. Group 1 lacks the
# comment's first slash, since a search is faster when each choice starts with a plain character.
COMMENT = rf"{STRING}|/:|:/|/(/[^\n]*|\*(?s:.*?)(?:\*/|(\Z)))"
_SPECIAL = rf"{STRING}|\$|#(?i:include)[^\S\n]*({STRING})?"
DEFINITION = rf"\$({NAME})\s*(?:\{{([^{{}}$]*)\}}\s*)?="
_BODY_END = rf"{STRING}|;|(?={DEFINITION})"

# The work of handling a `$`, and of expanding a use anew, in characters' worth.
_USE_COST = 8
_EXPANSION_COST = 48

_BLANK = Expansion(" ", [], "")
_LOST = Expansion(LOST, [], "")


def preprocess(source: Source, context: Context) -> Expansion:
    return _Preprocessor(context).run(source)


class _Preprocessor:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.report = context.report
        self.macros: dict[str, Macro] = {}
        self.names = Names()
        self.trail: Trail = []
        # What is being expanded along the trail: a file's real path, or the text of a use.
        self.active: list[str] = []
        self.finished: dict[str, tuple[Expansion, int]] = {}
        # After a malformed #include, which the lexer reports, an undefined macro is no news.
        self.may_lack_macros = False
        self.budget = max_expansion(context.options.max_events)

    def run(self, source: Source) -> Expansion:
        root = self.strip_comments(source)
        self.trail.append(Step(root, 0, 0))
        self.active.append(os.path.realpath(source.name))
        self.spend(len(root.text), 0, 1)
        self.expand(root)
        return root

    def strip_comments(self, source: Source) -> Expansion:
        def blank(match: re.Match[str]) -> str:
            if match[2] is not None:
                place = source.place(match.start(), match.start() + 2)
                self.report.error("this comment is never closed", place, "end it with '*/'")
            if not match[1]:
                return match[0]
            return "\n".join([" " * len(line) for line in match[0].split("\n")])

        text = source.text
        if "/" in text and ("//" in text or "/*" in text):
            text = re.sub(COMMENT, blank, text)
        return Expansion(text, [CopiedText(0, 0, source)], "in the file included here")

    def expand(self, expansion: Expansion) -> None:
        """Fill in the output of the trail's last expansion."""
        text = expansion.text
        parts: list[str] = []
        copied = size = at = 0
        if "$" in text or ("#" in text and "#include" in text.lower()):
            find_special = re.compile(_SPECIAL).search
            while match := find_special(text, at):
                start, at = match.span()
                if match[1]:
                    # The directive stays, so that the parser checks where it stands.
                    child, start = self.include(match), at
                elif match[0] == "$":
                    child, at = self.dollar(text, start)
                else:
                    self.may_lack_macros |= match[0][0] == "#"
                    continue
                size += start - copied
                parts += (text[copied:start], child.output)
                expansion.splices.append((size, match.start(), at, child))
                size += len(child.output)
                copied = at
        expansion.output = "".join([*parts, text[copied:]])

    def dollar(self, text: str, start: int) -> tuple[Expansion, int]:
        """A definition or a use: what it expands to, and where it ends."""
        if head := re.compile(DEFINITION).match(text, start):
            return _BLANK, self.define(text, head)
        name = self.names.longest_at(text, start + 1)
        if name is None:
            return _BLANK if self.may_lack_macros else _LOST, self.undefined(text, start)
        macro = self.macros[name]
        end = start + 1 + len(name)
        spans: list[macros.Span] = []
        try:
            if macro.parameters is not None:
                spans, end = macros.read_arguments(text, end) or ([], end)
            arguments = [text[first:last] for first, last in spans]
            if macro.parameters is not None:
                macros.check_arguments(macro, arguments)
        except Invalid as error:
            self.complain(error, start, end)
            return _LOST, end

        def instantiate() -> Expansion:
            self.spend(macro.size(arguments), start, end)
            expansion = macro.instantiate(arguments, [first - start for first, _ in spans])
            self.spend(_USE_COST * expansion.text.count("$"), start, end)
            return expansion

        return self.enter(text[start:end], instantiate, start, end), end

    def define(self, text: str, head: re.Match[str]) -> int:
        name, span = head[1], (head.start(), head.end(1))
        marks = re.compile(_BODY_END).finditer(text, head.end())
        end = next((mark.start() for mark in marks if mark[0] in ("", ";")), None)
        source, _ = typed_at(self.trail, head.start())
        if self.active[-1].startswith("$"):
            self.report.fail("a macro cannot be defined inside another", locate(self.trail, *span))
        if end is None or text[end] != ";":
            problem = f"the definition of {quote('$' + name)} has no closing ';'"
            self.report.fail(problem, locate(self.trail, *span))
        if earlier := self.macros.get(name):
            place = locate(self.trail, *span)
            place = place.with_note("first defined here", earlier.source.place(*earlier.span))
            self.report.error(f"the macro {quote('$' + name)} is already defined", place)
            return end + 1
        try:
            parameters = macros.read_parameters(head[2])
            body = macros.read_body(text, (head.end(), end), parameters or [], self.complain)
        except Invalid as error:
            self.complain(error, *head.span(2))
            parameters, body = head[2].split(","), [("", end)]
        self.macros[name] = Macro(name, parameters, body, source, span)
        self.names.add(name)
        # The new name may be a longer match for text that has been expanded before.
        self.finished = {}
        return end + 1

    def undefined(self, text: str, start: int) -> int:
        match = re.compile(rf"(\${NAME})(?:\{{[^{{}}]*\}})?").match(text, start)
        if match is None:
            self.complain(Invalid("'$' must be followed by the name of a macro"), start, start + 1)
            return start + 1
        if self.may_lack_macros:
            return match.end()
        help = did_you_mean(match[1], (f"${name}" for name in self.macros))
        help = help or f"define it first: {match[1]:.40} = ...;"
        self.complain(Invalid(f"undefined macro {quote(match[1])}", help), *match.span(1))
        return match.end()

    def include(self, match: re.Match[str]) -> Expansion:
        def load() -> Expansion:
            expansion = self.strip_comments(read_dependency(path, self.context))
            # Nothing in a file joins what stands around its #include.
            expansion.text = f"{expansion.text}\n"
            self.spend(len(expansion.text), *match.span())
            return expansion

        try:
            path = self.find_include(match[1][1:-1], match.start())
            return self.enter(os.path.realpath(path), load, *match.span())
        except Invalid as error:
            # Going on would only add an error for each use of the macros that the file defines.
            self.report.fail(error.message, locate(self.trail, *match.span(1)), error.help)

    def find_include(self, name: str, at: int) -> str:
        including, _ = typed_at(self.trail, at)
        folders = [os.path.dirname(including.name), *self.context.options.include]
        paths = [path_in(folder, name) for folder in folders]
        if found := next(filter(os.path.isfile, paths), None):
            self.context.passed_over += paths[: paths.index(found)]
            return found
        self.context.dependencies += paths
        searched = ", ".join(folder or "." for folder in folders)
        raise Invalid(f"cannot find {quote(name)}", f"looked in {searched}; add a folder with -I")

    def enter(self, key: str, make: Callable[[], Expansion], start: int, end: int) -> Expansion:
        """Expand a use that spans `start` to `end`, or recall how it went before."""
        if key in self.finished:
            expansion, cost = self.finished[key]
            self.spend(cost, start, end)
            return expansion
        if key in self.active:
            what = f"the macro {quote(key)} uses" if key[0] == "$" else "this file includes"
            self.complain(Invalid(f"{what} itself, in a cycle"), start, end)
            return _LOST
        if len(self.trail) > MAX_NESTING:
            # Arguments that change at every turn hide a cycle from the test above.
            notes = {step.expansion.note for step in self.trail}
            help = "a macro may be using itself, in a cycle" if len(notes) < MAX_NESTING else None
            self.report.fail(too_deep("macros and includes"), locate(self.trail, start, end), help)
        budget, known = self.budget, self.finished
        expansion = make()
        self.trail.append(Step(expansion, start, end))
        self.active.append(key)
        self.expand(expansion)
        del self.trail[-1], self.active[-1]
        known[key] = expansion, budget - self.budget + 1
        self.spend(_EXPANSION_COST + len(expansion.output) // 16, start, end)
        return expansion

    def spend(self, cost: int, start: int, end: int) -> None:
        self.budget -= cost
        if self.budget < 0:
            message = too_much_expansion("the text expands", self.context.options.max_events)
            self.report.fail(message, locate(self.trail, start, end))

    def complain(self, error: Invalid, start: int, end: int) -> None:
        # An error in a much-used macro is found again and again; that too must come to an end.
        self.spend(_EXPANSION_COST * len(self.trail) * 20, start, end)
        self.report.error(error.message, locate(self.trail, start, end), error.help)
