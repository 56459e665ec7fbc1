"""An overlay of several bars is cut at its bar lines, and each piece put into the bar it is for."""

from midic.frontends.abc.commands import BackToTheMainLine, BarLine, Overlay
from midic.frontends.abc.score import Item, Sound, Voice
from midic.ir.source_map import Site
from midic.score.time import Time


def last_bars(voice: Voice, count: int) -> list[int]:
    """A bar is known by the index of the mark that ends it, or that will."""
    bars: list[int] = []
    for bar in range(len(voice.marks), 0, -1):
        if len(bars) == count:
            break
        if _has_sounds(voice, bar):
            bars.append(bar)
    return bars[::-1]


def bars_since(voice: Voice, first: int) -> list[int]:
    closed = range(first, len(voice.marks))
    return [*(bar for bar in closed if _has_sounds(voice, bar)), len(voice.marks)]


def _has_sounds(voice: Voice, bar: int) -> bool:
    sounds = voice.marks[bar].sounds if bar < len(voice.marks) else voice.sounds
    return sounds > voice.marks[bar - 1].sounds


class LongOverlay:
    """Until it is closed, it takes whatever is added to the voice."""

    def __init__(self, voice: Voice, bars: list[int], site: Site, lead: Time = 0) -> None:
        """It starts so far into the first of the bars."""
        self._voice, self.bars, self._site = voice, bars, site
        self._main_items, self._main_sounds = voice.items, voice.sounds
        self._pieces: list[list[Item]] = [[Sound([], lead, site)] if lead else []]
        voice.items, self._sounds_at_the_bar_line = self._pieces[0], voice.sounds

    def pass_bar_line(self) -> bool:
        """Gives whether that has ended its last bar."""
        voice = self._voice
        if voice.sounds == self._sounds_at_the_bar_line:
            return False
        if len(self._pieces) == len(self.bars):
            return True
        voice.items, self._sounds_at_the_bar_line = [], voice.sounds
        self._pieces.append(voice.items)
        return False

    def close(self) -> None:
        voice, items, marks = self._voice, self._main_items, self._voice.marks
        voice.items, voice.sounds = items, self._main_sounds
        ends = [self._end_of(bar) for bar in self.bars]
        lines = [
            _last_line(items, marks[bar - 1].at, end)
            for bar, end in zip(self.bars, ends, strict=True)
        ]
        # It is the same line in each bar, so that its ties hold.
        line, tail, done = max(lines) + 1, items[ends[0] :], ends[0]
        del items[done:]
        added: dict[int, int] = {}
        for bar, end, last_line, piece in zip(self.bars, ends, lines, self._pieces, strict=False):
            whole = [
                *[Overlay(self._site)] * (line - last_line),
                *piece,
                BackToTheMainLine(self._site),
            ]
            items += tail[done - ends[0] : end - ends[0]] + whole
            done, added[bar] = end, len(whole)
        items += tail[done - ends[0] :]
        shift = 0
        for bar in range(self.bars[0], len(marks)):
            shift += added.get(bar, 0)
            marks[bar] = marks[bar]._replace(at=marks[bar].at + shift)

    def _end_of(self, bar: int) -> int:
        """The index of its bar line among the items."""
        items, marks = self._main_items, self._voice.marks
        if bar == len(marks):
            return len(items)
        return marks[bar].at - isinstance(items[marks[bar].at - 1], BarLine)


def _last_line(items: list[Item], start: int, end: int) -> int:
    """The line on which a bar ends. The main one is 0."""
    line = 0
    for index in range(end - 1, start - 1, -1):
        if isinstance(items[index], BackToTheMainLine):
            break
        line += isinstance(items[index], Overlay)
    return line
