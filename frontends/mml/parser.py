"""Checks what stands inside which bracket, and sizes the repeats before any is played.

The parser reads the string of token kinds, and searches it for the next bracket rather than
stepping over every note. It builds no node for a note: a block is a list of ranges of token
indices, and of repeats. A misplaced token is reported and marked as skipped, so that the
sequencer can still run and find the other errors.
"""

import re
from itertools import filterfalse, pairwise
from operator import itemgetter
from typing import NamedTuple

from midic.context import Context
from midic.diagnostics.limits import (
    ESTIMATE_ALLOWANCE,
    MAX_NESTING,
    max_expansion,
    too_deep,
    too_many_events,
    too_much_expansion,
)
from midic.frontends.mml import command as kind
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.performer import Performer

# A bracket or directive, but not the brackets of a chord that is plainly sound: for that, group 1
# matches. A pattern that starts with one set of characters is searched for much faster.
_LANDMARK = re.compile(r"[\[\]{}(/)#]((?<=\[)[se]*+[nN][nNse]*+\])?")
_PLAIN_TUPLET = re.compile(r"\{(s*[nr][nrs]*)\}")
# The work of starting a round, in commands' worth.
_ROUND_COST = 8

_DEFAULT_TIMEBASE = 480
_ONCE_ONLY: dict[kind.Action, str] = {
    Performer.set_timebase: "#timebase",
    Performer.set_title: "#title",
    Performer.set_copyright: "#copyright",
    Performer.begin_loop: "#loop",
    Performer.end_loop: "#loop end",
}
_OPEN_A_PASSAGE = (Performer.open_part, Performer.open_section)
_NAMES = {
    kind.CHORD: "a chord",
    kind.TUPLET: "a tuplet",
    kind.REPEAT: "a repeat",
    kind.BREAK: "'/'",
    kind.TIE: "a tie",
    kind.PART_END: "';'",
    kind.DEFAULT_LENGTH: "'l'",
    kind.DIRECTIVE: "a directive",
}
_UNOPENED = {
    kind.CHORD_END: "']' closes no chord",
    kind.TUPLET_END: "'}' closes no tuplet",
    kind.REPEAT_END: "':/' closes no repeat",
    kind.BREAK: "'/' stands outside any repeat",
}


class Block:
    """Things to play in order, and how many events and steps of work they come to."""

    def __init__(self) -> None:
        self.items: list[range | Repeat] = []
        self.events = 0
        self.steps = 0


class Repeat(NamedTuple):
    rounds: int
    body: Block
    tail: Block
    tokens: range = range(0)


class Passage(NamedTuple):
    """What follows a `#part` or a `#section` up to the next one, or stands before the first."""

    tokens: range
    block: Block


class Score(NamedTuple):
    block: Block
    timebase: int
    # For the index of each '{': how many it divides its length among, and the index of its '}'.
    tuplets: dict[int, tuple[int, int]]
    skipped: set[int]
    # None unless the song has named parts or sections.
    passages: list[Passage] | None = None


def parse(tokens: Tokens, context: Context) -> Score:
    parser = _Parser(tokens, context)
    block = parser.block(depth=0)
    passages = parser.passages(block) if parser.openings else None
    return Score(block, parser.timebase, parser.tuplets, parser.skipped, passages)


class _Parser:
    def __init__(self, tokens: Tokens, context: Context) -> None:
        self.tokens = tokens
        self.kinds = tokens.kinds
        self.report = context.report
        self.max_events = context.options.max_events
        self.at = 0
        self.timebase = _DEFAULT_TIMEBASE
        self.seen_once: set[str] = set()
        self.tuplets: dict[int, tuple[int, int]] = {}
        self.skipped: set[int] = set()
        self.holds_rejected_bracket = False
        # Of each `#part` and `#section`: its token, and the song's items and steps before it.
        self.openings: list[tuple[int, int, int]] = []

    def block(self, depth: int) -> Block:
        """Read up to the end, or inside a repeat up to its '/' or ':/'."""
        block, start = Block(), self.at
        while (found := self.next_landmark()) and not (depth and found in "/)"):
            self.holds_rejected_bracket = False
            if found == kind.REPEAT:
                self.add_range(block, start)
                self.repeat(block, depth + 1)
                start = self.at
            elif found == kind.CHORD:
                self.chord(len(self.kinds))
            elif found == kind.TUPLET:
                self.tuplet()
            elif found == kind.DIRECTIVE:
                if not depth and self.tokens[self.at].action in _OPEN_A_PASSAGE:
                    self.add_range(block, start)
                    self.openings.append((self.at, len(block.items), block.steps))
                    start = self.at
                self.directive(depth)
            else:
                self.reject(_UNOPENED[found])
        self.add_range(block, start)
        return block

    def passages(self, song: Block) -> list[Passage] | None:
        """Cuts the song at its parts and sections, unless `;` or `#track` has come first."""
        others = [
            match.start()
            for match in re.finditer("[;#]", self.kinds)
            if self.tokens[match.start()].action in (Performer.end_part, Performer.name_track)
        ]
        if others:
            named = [token for token, _, _ in self.openings]
            first, second = sorted([others, named])
            self.tokens.error(
                second[0],
                "a song uses either ';' and #track, or #part and #section, but not both",
                "begin each part with #part 'Name'; it needs no ';' at its end",
            )
            self.skipped.update(second)
            if first is others:
                return None
        cuts = [(0, 0, 0), *self.openings, (len(self.kinds), len(song.items), song.steps)]
        passages = []
        for (start, first_item, steps_before), (stop, last_item, steps) in pairwise(cuts):
            block = Block()
            block.items, block.steps = song.items[first_item:last_item], steps - steps_before
            if start < stop:
                passages.append(Passage(range(start, stop), block))
        return passages

    def repeat(self, outer: Block, depth: int) -> None:
        opening = self.at
        if depth > MAX_NESTING:
            self.report.fail(too_deep("repeats"), self.tokens.place(opening))
        self.at += 1
        body, tail = self.block(depth), Block()
        if self.peek() == kind.BREAK:
            self.at += 1
            tail = self.block(depth)
        while self.peek() == kind.BREAK:
            self.reject("a repeat can have only one '/'")
            self.block(depth)
        rounds = self.tokens[opening].argument
        if self.peek() == kind.REPEAT_END:
            self.at += 1
        else:
            self.tokens.error(opening, "this repeat is never closed", "end it with ':/'")
            rounds = 1
        if rounds:
            outer.items.append(Repeat(rounds, body, tail, range(opening, self.at)))
            outer.events += rounds * body.events + (rounds - 1) * tail.events
            outer.steps += rounds * (body.steps + _ROUND_COST) + (rounds - 1) * tail.steps
        if depth == 1:
            self.check_size(outer, opening)

    def chord(self, limit: int, in_tuplet: bool = False) -> None:
        opening, closing = self.at, self.closing("[]", limit)
        if closing is None:
            self.reject("this chord is never closed", "end it with ']'")
            return
        if not re.search("[nN?]", self.kinds[opening:closing]):
            self.tokens.error(opening, "a chord needs at least one note")
        self.at += 1
        while self.at < closing:
            if in_tuplet and self.peek() in "rR":
                self.reject("a rest cannot stand in a chord inside a tuplet")
            else:
                self.member("a chord")
        self.at += 1

    def tuplet(self) -> None:
        if plain := _PLAIN_TUPLET.match(self.kinds, self.at):
            self.tuplets[self.at] = len(plain[1]) - plain[1].count(kind.SETTING), plain.end() - 1
            self.at = plain.end()
            return
        opening, closing = self.at, self.closing("{}", len(self.kinds))
        if closing is None:
            self.reject("this tuplet is never closed", "end it with '}'")
            return
        count = 0
        self.at += 1
        while self.at < closing:
            count += self.peek() in "nNrR[?"
            if self.peek() == kind.CHORD:
                self.chord(closing, in_tuplet=True)
            elif self.peek() == kind.TIE:
                self.at += 1
            else:
                self.member("a tuplet")
        if count == 0:
            self.tokens.error(opening, "a tuplet needs at least one note or rest")
        self.tuplets[opening] = max(count, 1), closing
        self.at += 1

    def member(self, container: str) -> None:
        """One token inside a chord or tuplet."""
        found = self.peek()
        if found == kind.BAR_CHECK and container == "a chord":
            self.reject("a bar check cannot stand inside a chord")
        elif found in _NAMES:
            self.holds_rejected_bracket |= found in "[{("
            self.reject(f"{_NAMES[found]} cannot stand inside {container}")
        elif found in _UNOPENED and not self.holds_rejected_bracket:
            self.reject(_UNOPENED[found])
        else:
            # Whatever closes a rejected bracket goes with it.
            if found in _UNOPENED:
                self.skipped.add(self.at)
            self.at += 1

    def directive(self, depth: int) -> None:
        command = self.tokens[self.at]
        once = _ONCE_ONLY.get(command.action)
        # A repeat that is never closed is one error, and not one for each directive after it.
        if depth and self.kinds.count(")", self.at) > self.kinds.count("(", self.at):
            self.reject("a directive cannot stand inside a repeat")
        elif not self.tokens.starts_line(self.at):
            self.reject("a directive must start its line")
        elif once in self.seen_once:
            self.reject(f"{once} can be given only once")
        elif once == "#timebase" and re.search("[nN]", self.kinds[: self.at]):
            self.reject("#timebase must come before the first note")
        else:
            if once:
                self.seen_once.add(once)
            if once == "#timebase":
                self.timebase = command.argument
            self.tokens.keep_text(self.at)
            self.at += 1

    def peek(self) -> str:
        return self.kinds[self.at : self.at + 1]

    def next_landmark(self) -> str:
        """Move to the next token that needs checking, and give its kind; '' at the end."""
        match = next(filterfalse(itemgetter(1), _LANDMARK.finditer(self.kinds, self.at)), None)
        self.at = match.start() if match else len(self.kinds)
        return self.peek()

    def closing(self, brackets: str, limit: int) -> int | None:
        """The index of the token that closes the bracket at hand."""
        depth = 0
        for match in re.compile(f"[{re.escape(brackets)}]").finditer(self.kinds, self.at, limit):
            depth += 1 if match[0] == brackets[0] else -1
            if depth == 0:
                return match.start()
        return None

    def reject(self, message: str, help: str | None = None) -> None:
        self.tokens.error(self.at, message, help)
        self.skipped.add(self.at)
        self.at += 1

    def add_range(self, block: Block, start: int) -> None:
        if kinds := self.kinds[start : self.at]:
            # A tied note may add no events, so the estimate leaves it out.
            notes = kinds.count(kind.NOTE) + kinds.count(kind.TIMED_NOTE) - kinds.count(kind.TIE)
            block.items.append(range(start, self.at))
            block.events += 2 * max(notes, 0) + kinds.count(kind.EMITTER)
            block.steps += len(kinds)

    def check_size(self, block: Block, repeat: int) -> None:
        if block.events > self.max_events + ESTIMATE_ALLOWANCE:
            self.report.fail(too_many_events(self.max_events), self.tokens.place(repeat))
        if block.steps > max_expansion(self.max_events):
            message = too_much_expansion("this repeat expands", self.max_events)
            self.report.fail(message, self.tokens.place(repeat))
