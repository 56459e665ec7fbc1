"""Notices a bare part in another dialect, whose `n60` or `[cde]2` means something else here."""

import re
from itertools import pairwise

from midic.diagnostics import Report
from midic.frontends.mml import command as kind
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.mistakes import GAME_HELP
from midic.frontends.mml.performer import Performer

_FEWEST_NOTES = 8
_FEWEST_IN_A_RUN = 3
_WHOLE_TONE = 2
_SILENCED = "--from mml silences this"
# No game has any of these.
_NOT_OF_A_GAME = re.compile(r"^(?:[@\[{q(]|ns|bt)|[,^]", re.IGNORECASE)


def warn_of_foreign_spellings(tokens: Tokens, report: Report) -> None:
    if (index := _note_of_a_game(tokens)) is not None:
        report.warn(
            "this looks like a game score, where the same notes sound in other octaves",
            tokens.place(index),
            f"{GAME_HELP}; {_SILENCED}",
            code="foreign-dialect",
        )
    for index in _loops(tokens):
        rounds = tokens.texts[index][1:]
        report.warn(
            "this is played as a chord, but looks like a loop of another dialect",
            tokens.place(index),
            f"a loop is /:{rounds} cde :/; {_SILENCED}",
            code="foreign-dialect",
        )


def _note_of_a_game(tokens: Tokens) -> int | None:
    numbered = [t for t, each in tokens.commands.items() if each.action is Performer.numbered_note]
    if not numbered or any(map(_NOT_OF_A_GAME.search, tokens.commands)):
        return None
    has_letters = any(each.action is Performer.note for each in tokens.commands.values())
    changes_octave = has_letters and not tokens.commands.keys().isdisjoint("<>")
    notes = tokens.kinds.count(kind.NOTE) + tokens.kinds.count(kind.TIMED_NOTE)
    return tokens.texts.index(numbered[0]) if changes_octave or notes >= _FEWEST_NOTES else None


def _loops(tokens: Tokens) -> list[int]:
    """The ends of the chords with a number after them that nobody would strike as one."""
    found = []
    for chord in re.finditer(r"\[[^\[\]]*\]", tokens.kinds):
        opening, closing = chord.start(), chord.end() - 1
        if tokens.texts[closing][1:].isdigit() and _is_a_melody(tokens, range(opening, closing)):
            found.append(closing)
    return found


def _is_a_melody(tokens: Tokens, chord: range) -> bool:
    pitches, lengths, octave = [], [], 0
    for command in map(tokens.__getitem__, chord):
        if command.action is Performer.shift_octave:
            octave += 12 * command.argument
        elif command.action is Performer.set_octave:
            octave = 12 * command.argument
        elif command.action is Performer.note:
            pitches.append(octave + command.argument)
        if command.kind in kind.SOUNDS:
            lengths.append(command.length)
    steps = [abs(later - earlier) for earlier, later in pairwise(pitches)]
    is_a_run = len(pitches) >= _FEWEST_IN_A_RUN and max(steps) <= _WHOLE_TONE
    return is_a_run or len(set(pitches)) < len(pitches) or all(lengths)
