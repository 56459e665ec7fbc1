"""Expanded text, and the way back from any character of it to where it was typed.

An Expansion knows only offsets within its own text, so one can serve every use of a macro with
the same arguments. A trail of (expansion, splice) steps gives it a context.
"""

from bisect import bisect_right
from typing import NamedTuple

from midic.compat.old_names import keep_old_names
from midic.diagnostics import Place
from midic.intake.source import Source
from midic.ir.source_map import Origin, Site

# Stands where a macro could not be expanded, which has been reported.
# No decoded text can hold this character.
LOST = "\ud800"
_LONGEST_SEARCH = 16


class CopiedText(NamedTuple):
    """A stretch of an expansion's text, which begins at `start` and is a copy from `origin`."""

    start: int
    origin: int
    # None where the stretch is an argument: `origin` then counts from the `$` of the use.
    source: Source | None


class Expansion:
    """The text of a file, or of a macro with its arguments put in, and what that expands to."""

    def __init__(self, text: str, pieces: list[CopiedText], note: str) -> None:
        self.text = text
        self.pieces = pieces
        self.note = note
        self.output = text
        # Plain tuples in the order of Splice: a song can have a great many.
        self.splices: list[tuple[int, int, int, Expansion]] = []

    def trace(self, offset: int) -> tuple["Trail", int]:
        """The trail to the expansion that wrote this offset of our output, and its own offset."""
        trail = [Step(self, 0, 0)]
        while splices := trail[-1].expansion.splices:
            index = bisect_right(splices, offset, key=lambda splice: splice[0])
            if index == 0:
                break
            splice = Splice(*splices[index - 1])
            offset -= splice.output_start
            if offset >= len(splice.child.output):
                return trail, offset - len(splice.child.output) + splice.end
            trail.append(Step(splice.child, splice.start, splice.end))
        return trail, offset


class Splice(NamedTuple):
    """`text[start:end]` became `child`'s output, which begins at `output_start` of ours."""

    output_start: int
    start: int
    end: int
    child: Expansion


class Step(NamedTuple):
    """An expansion, and the span of its use in the text of the step before."""

    expansion: Expansion
    start: int
    end: int


Trail = list[Step]


def typed_at(trail: Trail, offset: int) -> tuple[Source, int]:
    """The file and offset at which a character of the trail's last text was typed."""
    step = trail[-1]
    pieces = step.expansion.pieces
    piece = pieces[bisect_right(pieces, offset, key=lambda piece: piece.start) - 1]
    origin = piece.origin + offset - piece.start
    return (piece.source, origin) if piece.source else typed_at(trail[:-1], step.start + origin)


def locate(trail: Trail, start: int, end: int) -> Place:
    return origin_of(trail, start, end).place()


def origin_of(trail: Trail, start: int, end: int) -> Origin:
    """Where a span of the trail's last text was typed, and each use that led there."""
    via = [
        (step.expansion.note, _site(trail[:depth], step.start, step.end))
        for depth, step in enumerate(trail)
        if depth
    ]
    return Origin(_site(trail, start, end), tuple(reversed(via)))


def _site(trail: Trail, start: int, end: int) -> Site:
    """Of text that is put together from several pieces, the first."""
    source, first = typed_at(trail, start)
    end = min(end, len(trail[-1].expansion.text))
    for last_offset in range(max(start, end - 1), start, -1):
        if typed_at(trail, last_offset) == (source, first + last_offset - start):
            return Site(source, first, first + last_offset + 1 - start)
        if end - last_offset > _LONGEST_SEARCH:
            break
    return Site(source, first, first + 1)


keep_old_names(__name__)
