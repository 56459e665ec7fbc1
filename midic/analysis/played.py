"""Hovers and hints from the last good compile, for a text that may have changed since."""

import re
from difflib import SequenceMatcher
from itertools import accumulate

from midic.analysis.compiling import Played
from midic.project.common_prefix import common_prefix_length

_MOST_PIECES_COMPARED = 10_000


def sounding_at(played: Played, text: str, offset: int) -> tuple[int, int, list[str]] | None:
    """The span of the note, rest or macro use at this offset, and a line for each sounding."""
    for old, new, length in _unchanged(played.text, text):
        if new <= offset < new + length:
            here = offset - new + old
            spans = [
                span for span in played.spots if old <= span[0] <= here < span[1] <= old + length
            ]
            if spans:
                start, end = min(spans, key=lambda span: span[1] - span[0])
                soundings, times = played.spots[start, end]
                more = [f"and {times - len(soundings):,} more"] if times > len(soundings) else []
                return start - old + new, end - old + new, soundings + more
    return None


def line_positions(played: Played, text: str) -> dict[int, str]:
    """The bar:beat of each line of music, by the offset of its first note or rest."""
    return {
        start - old + new: position
        for old, new, length in _unchanged(played.text, text)
        for start, position in played.line_starts.items()
        if old <= start < old + length
    }


def _unchanged(old: str, new: str) -> list[tuple[int, int, int]]:
    """For each stretch that both texts have: its start in the one and the other, and its length."""
    if old == new:
        return [(0, 0, len(old))]
    head = common_prefix_length(old, new)
    tail = common_prefix_length(old[head:][::-1], new[head:][::-1])
    stretches = [(0, 0, head), (len(old) - tail, len(new) - tail, tail)]
    middles = [re.findall(r"\S+|\s+", text[head : len(text) - tail]) for text in (old, new)]
    if max(map(len, middles)) <= _MOST_PIECES_COMPARED:
        olds, news = (list(accumulate(map(len, pieces), initial=head)) for pieces in middles)
        matcher = SequenceMatcher(None, middles[0], middles[1])
        for first, second, count in matcher.get_matching_blocks():
            stretches.append((olds[first], news[second], olds[first + count] - olds[first]))
    return [stretch for stretch in stretches if stretch[2]]
