"""A blank line ends a tune. This finds where, and whether music is lost by that."""

import re
from collections.abc import Iterator

_BLANK_LINES = re.compile(r"\n(?:[^\S\n]*+(?:\n|\Z))++")
_KEY_LINE = re.compile(r"(?m)^[^\S\n]*+K:")
_HEADER_LINES = re.compile(r"(?:[^\S\n]*+(?:(?:[A-JL-Za-z+]:(?![|:])|%).*+)?\n)*+[^\S\n]*+K:")
_KEY_OR_VOICE = re.compile(r"(?m)^[^\S\n]*+(?:K:|\[?V:)")
_UNMARKED_LINE = re.compile(r"(?m)^[^\S\n]*+(?![A-Za-z+]:(?![|:]))([^%\n]++)")
_FIRST_LINE = re.compile(r"(?m)^[^\S\n]*+([^%\s].*)")
_NAMES = re.compile(r""""[^"]*+"|![^!\s]++!|\+[^+\s]++\+|\[[A-Za-z]:[^\[\]]*+\]""")
_FEWEST_NOTES_WITHOUT_A_BAR_LINE = 8


def block_end(text: str, start: int = 0) -> int:
    """The end of the first lines that have text, from there on."""
    first = re.compile(r"\s*+").match(text, start)
    blank = _BLANK_LINES.search(text, first.end() if first else start)
    return blank.start() if blank else len(text)


def tune_end(text: str) -> tuple[int, int | None]:
    """Also gives the blank line in its header, if that goes on to its `K:` all the same."""
    end = block_end(text)
    if not _KEY_LINE.search(text, 0, end) and (header := _HEADER_LINES.match(text, end)):
        return block_end(text, header.end() - len("K:")), end + 1
    return end, None


def lost_music(text: str, start: int) -> tuple[int, int] | None:
    """The span of the first line of the first block from there on that looks like music."""
    for first, last in _blocks(text, start):
        lines = _UNMARKED_LINE.findall(text, first, last)
        if _KEY_OR_VOICE.search(text, first, last) or any(map(_has_bars_of_notes, lines)):
            line = _FIRST_LINE.search(text, first, last)
            return line and line.span(1)
    return None


def _blocks(text: str, start: int) -> Iterator[tuple[int, int]]:
    for blank in _BLANK_LINES.finditer(text, start):
        yield start, blank.start()
        start = blank.end()
    yield start, len(text)


def _has_bars_of_notes(line: str) -> bool:
    letters = list(filter(str.isalpha, _NAMES.sub("", line)))
    notes = sum(letter in "ABCDEFGabcdefgzxZ" for letter in letters)
    if "|" not in line:
        return notes == len(letters) >= _FEWEST_NOTES_WITHOUT_A_BAR_LINE
    # Decorations such as `T`, `u` and `v` are letters too.
    marks = sum(letter in "HJLMOPRSTuvy" for letter in letters)
    return notes > marks and 10 * (notes + marks) >= 9 * len(letters)
