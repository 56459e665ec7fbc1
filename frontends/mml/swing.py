"""Bends the time within each pair of eighths or sixteenths."""

from midic.ir.bars import BarMap

STRAIGHT = 50
# Only places on the grid of these notes move, so that a triplet stays even.
_GRID = 64


class Swing:
    def __init__(self, percent: int, note: int, whole: int, bars: BarMap) -> None:
        """The first `note` of each pair takes this share of it. `whole` is a whole note's ticks."""
        self._whole, self._bars = whole, bars
        self._half = whole // note
        self._first = 2 * self._half * percent // 100
        # The latest bar that was asked for, since the next note is most often in it too.
        self._bar = range(0)
        # Ticks that move although they are off the grid.
        self._crowded = range(0)

    def place(self, tick: int) -> int:
        """Where a written tick is played."""
        bar, pair = self._bar_and_pair(tick)
        is_on_the_grid = (tick - bar.start) * _GRID % self._whole == 0
        if pair.stop > bar.stop or not (is_on_the_grid or tick in self._crowded):
            return tick
        into, half, first = tick - pair.start, self._half, self._first
        if into < half:
            return pair.start + into * first // half
        return pair.start + first + (into - half) * (2 * half - first) // half

    def span(self, start: int, length: int) -> tuple[int, int]:
        """The start and the length of a written note, as it is played."""
        on, off = self.place(start), self.place(start + length)
        if 2 * (off - on) < length:
            # The note has run into a triplet, which must make way for it.
            self._crowded = range(start, self._bar_and_pair(start)[1].stop)
            off = self.place(start + length)
        return on, max(off - on, 0)

    def start_again(self) -> None:
        self._crowded = range(0)

    def _bar_and_pair(self, tick: int) -> tuple[range, range]:
        if tick not in self._bar:
            self._bar = self._bars.bar_around(tick)
        bar = self._bar
        start = tick - (tick - bar.start) % (2 * self._half)
        return bar, range(start, start + 2 * self._half)
