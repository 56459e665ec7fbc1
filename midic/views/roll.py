"""A piano roll in characters: `x` strikes a note, `-` holds it, and `.` marks a bar line."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from midic.diagnostics import Report
from midic.ir.notes import Note
from midic.ir.pitches_and_keys import pitch_name
from midic.ir.song import Song
from midic.ir.timing import TimeMap
from midic.playback.ports import FIRST_PORT, Port
from midic.views.describe import port_name
from midic.views.overview import Voice, voices_of
from midic.views.rows import System, sounds_in, systems, whole_span

_MARGIN = len("Ch10 C#-1 |")
# Unused pitches are drawn only in gaps smaller than this, where they show the shape of a melody.
_SMALL_GAP = 3
_COLOURS = (36, 33, 32, 35, 34, 31)


def roll_lines(
    song: Song, notes: list[Note], bars: range | None, width: int, colour: bool, report: Report
) -> Iterator[str]:
    time = TimeMap(song)
    span = whole_span(notes, song.end, time)
    if bars:
        span = range(time.bar_start(bars.start), min(time.bar_start(bars.stop), span.stop))
    if not any(sounds_in(span, note) for note in notes):
        yield from ("", "No notes to show.")
    columns = max(width - _MARGIN, 4)
    grid = _Grid(
        song.ppq,
        _cells_per_beat([n for n in notes if n.start in span], song.ppq, columns),
        voices_of(song),
    )
    for system in systems(notes, time, span, max(columns * song.ppq // grid.per_beat, 1), report):
        yield from grid.lines(system, colour)


def _cells_per_beat(notes: list[Note], ppq: int, columns: int) -> int:
    """Sixteenths, unless a finer grid is needed to keep nearly all notes apart, and fits."""
    for cells in (4, 6, 8, 12):
        on_grid = sum(note.start * cells % ppq == 0 for note in notes)
        if on_grid >= 0.95 * len(notes) and 4 * cells <= columns:
            return cells
    return 4


class _Staff(NamedTuple):
    port: str
    channel: int
    is_drums: bool


class _Grid:
    def __init__(self, ppq: int, per_beat: int, voice_of: Callable[[Note], Voice]) -> None:
        self.voice_of = voice_of
        self.ppq = ppq
        self.per_beat = per_beat

    def lines(self, system: System, colour: bool) -> Iterator[str]:
        size = max(self.column(system, system.stop), 1)
        ruler, blank = "", [" "] * size
        for number, tick in system.bars:
            column = min(self.column(system, tick), size - 1)
            blank[column] = "."
            if (not ruler or column > len(ruler)) and column + len(str(number)) <= size:
                ruler = ruler.ljust(column) + str(number)
        staves: defaultdict[_Staff, dict[int, list[str]]] = defaultdict(dict)
        for note in system.notes:
            port, patch = self.voice_of(note)
            staff = _Staff(_port_label(port), note.channel, patch.is_drums)
            self.draw(note, system, staves[staff].setdefault(note.pitch, blank.copy()))
        yield ""
        yield f"{'|':>{_MARGIN}}{ruler}"
        for position, ((heading, channel, is_drums), rows) in enumerate(sorted(staves.items())):
            yield heading.ljust(_MARGIN + size, "-" if position else "=")[: _MARGIN + size]
            label = f"Ch{channel + 1}"
            for pitch in _pitches_to_show(sorted(rows, reverse=True), is_drums):
                cells = "".join(rows.get(pitch, blank)).rstrip()
                if colour:
                    code = _COLOURS[channel % len(_COLOURS)]
                    cells = re.sub("[x-]+", f"\x1b[{code}m\\g<0>\x1b[0m", cells)
                yield f"{label:<5}{pitch_name(pitch):<5}|{cells}"
                label = ""

    def draw(self, note: Note, system: System, row: list[str]) -> None:
        first = min(max(self.column(system, note.start), 0), len(row) - 1)
        stop = min(self.column(system, note.start + note.length - 1) + 1, len(row))
        for column in range(first, stop):
            if row[column] != "x":
                row[column] = "-"
        if note.start >= system.start:
            row[first] = "x"

    def column(self, system: System, tick: int) -> int:
        return (tick - system.start) * self.per_beat // self.ppq


def _port_label(port: Port) -> str:
    if port == FIRST_PORT:
        return ""
    return f"Port {port_name(port, lambda name: name.decode('ascii', 'backslashreplace'))} "


def _pitches_to_show(used: list[int], is_drums: bool) -> Iterator[int]:
    for pitch, lower in zip(used, [*used[1:], used[-1] - 1], strict=True):
        is_near = pitch - lower <= _SMALL_GAP and not is_drums
        yield from range(pitch, lower, -1) if is_near else [pitch]
