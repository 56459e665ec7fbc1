"""Notices a bare part in another dialect, which compiles with its octaves upside down."""

import re
from collections.abc import Iterator

from midic.diagnostics import Report
from midic.frontends.mml.lexer import Tokens
from midic.frontends.mml.performer import Performer
from midic.frontends.mml.preprocessor import COMMENT

_FEWEST_PAIRS = 8
# `n60`, `c4^8` and `c4&8` are common in the dialects whose octaves run the other way.
_SHARED_SPELLING, _FEWEST_PAIRS_WITH_IT = re.compile(r"[nN&][0-9]|\^"), 2


def warn_of_reversed_octaves(text: str, tokens: Tokens, report: Report) -> None:
    if any(token[0] in "@[{#!'\"" or ":" in token for token in tokens.commands):
        return
    shifts = tokens.texts.count("<") + tokens.texts.count(">")
    is_suspect = _SHARED_SPELLING.search(" ".join(tokens.commands))
    fewest = _FEWEST_PAIRS_WITH_IT if is_suspect else _FEWEST_PAIRS
    if shifts < fewest:
        return
    leaps, small_steps = [], 0
    for index, semitones in _steps_across_a_shift(tokens):
        if abs(semitones) > 12:
            leaps.append(index)
        elif 4 * (small_steps := small_steps + 1) > shifts:
            return
    pairs = len(leaps) + small_steps
    has_macros = re.search(r"(?im)[$]|^\s*#include", re.sub(COMMENT, "", text))
    if pairs >= fewest and 4 * len(leaps) >= 3 * pairs and not has_macros:
        report.warn(
            "the octaves look reversed: in NASequencer's MML, '>' goes down",
            tokens.place(leaps[0]),
            "pass --from mabi or --from play, or write #octave reverse; --from mml silences this",
            code="reversed-octaves",
        )


def _steps_across_a_shift(tokens: Tokens) -> Iterator[tuple[int, int]]:
    """For two notes in a row with one `<` or `>` between them: that token, and their interval."""
    previous: int | None = None
    shifts: list[int] = []
    transposition = 0
    for index, command in enumerate(map(tokens.commands.__getitem__, tokens.texts)):
        if command.action is Performer.note:
            semitone = command.argument + transposition
            if previous is not None and len(shifts) == 1:
                yield shifts[0], 12 * tokens[shifts[0]].argument + semitone - previous
            previous, shifts = semitone, []
        elif command.action is Performer.shift_octave:
            shifts.append(index)
        elif command.action is Performer.set_shift:
            transposition = command.argument
        elif command.action in (Performer.set_octave, Performer.end_part, Performer.numbered_note):
            previous = None
