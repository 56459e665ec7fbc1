"""`--quantize`."""

from collections import defaultdict

from midic.context import Context
from midic.diagnostics import Report
from midic.diagnostics.wording import plural
from midic.ir import NOTE_ON, POLY_PRESSURE, Event, tick_of
from midic.ir.song import Song
from midic.ir.timing import scaled
from midic.playback.expression import expression_events, take_expression_along
from midic.playback.keys import Ends, meant_ends, written_ends
from midic.playback.messages import is_release
from midic.playback.pedal_sides import PedalSides
from midic.playback.retiming import Arrangement, by_tick, moved_in_order, moved_to
from midic.playback.timeline import Timeline, each_sequence


def run(song: Song, context: Context) -> Song:
    length, will_be_fixed = context.options.quantize, context.options.fix_notes
    if not length:
        return song
    if context.options.quantize_ends:
        return each_sequence(
            song, lambda each, _: _with_ends(Timeline(each), length, will_be_fixed)
        )
    return quantize(song, length, context.report, will_be_fixed)


def quantize(song: Song, length: int, report: Report, will_be_fixed: bool = False) -> Song:
    """Moves each note's start to the nearest line of a grid that counts from the bar line."""
    strays = 0

    def quantized(sequence: Song, _: int) -> Song:
        nonlocal strays
        timeline = Timeline(sequence)
        grid = _Grid(timeline, length)
        events, pairs = list(timeline.events), _pairs(timeline, grid)
        for on, off in pairs.items():
            start, status, pitch, velocity = events[on]
            if shift := grid[start] - start:
                events[on] = (start + shift, status, pitch, velocity)
                if off is not None and is_release(events[off]):
                    stop, status, pitch, velocity = events[off]
                    events[off] = (stop + shift, status, pitch, velocity)
        # A stray off could now fall inside a note, and cut it short.
        unpaired = frozenset(range(len(events))).difference(
            timeline.non_notes, pairs, pairs.values()
        )
        strays += len(unpaired)
        pedals = PedalSides(timeline)
        return _moved(timeline, pairs, events, pedals, pedals.offs_first, will_be_fixed, unpaired)

    result = each_sequence(song, quantized)
    if strays:
        message = f"quantizing dropped {plural(strays, 'note-off')} that ended no note"
        report.warn(message, code="stray-note-off")
    return result


def _with_ends(timeline: Timeline, length: int, will_be_fixed: bool) -> Song:
    """Ons and offs go to the grid alike, but a note keeps at least a step."""
    grid, events, bases = _Grid(timeline, length), list(timeline.events), timeline.bases
    lines = grid.lines(list(map(tick_of, events)))
    # By destination and pitch.
    struck_at: defaultdict[int, list[int]] = defaultdict(lambda: [-1] * 128)
    strikes_meet = False
    for index in timeline.order_by_channel:
        tick, status, pitch, velocity = events[index]
        if status < POLY_PRESSURE:
            line, keys = lines[index], struck_at[bases[index] + status % 16]
            if velocity and status >= NOTE_ON:
                strikes_meet = strikes_meet or keys[pitch] == line
                keys[pitch] = line
            elif line == keys[pitch]:
                line = grid.line_after(line)
            if line != tick:
                events[index] = (line, status, pitch, velocity)
    if (pedals := PedalSides(timeline)) or strikes_meet or expression_events(timeline):
        return _moved(timeline, meant_ends(timeline), events, pedals, by_tick, will_be_fixed)
    return moved_in_order(timeline, events)


def _moved(
    timeline: Timeline,
    pairs: Ends,
    events: list[Event],
    pedals: PedalSides,
    arrangement: Arrangement,
    will_be_fixed: bool,
    dropped: frozenset[int] = frozenset(),
) -> Song:
    def settle(moved: list[Event]) -> None:
        if moved != events:
            pedals.keep(pairs, moved)
        take_expression_along(timeline, moved)

    pedals.keep(pairs, events)
    ends = [track.end for track in timeline.song.tracks]
    arrangements = [arrangement] * len(ends)
    return moved_to(timeline, pairs, events, ends, arrangements, dropped, settle, will_be_fixed)


def _pairs(timeline: Timeline, grid: "_Grid") -> Ends:
    """The off that moves with each on: as written, unless a note would then lose its end."""
    written, unbalanced = written_ends(timeline)
    if not unbalanced:
        return written
    events, meant = timeline.events, meant_ends(timeline)
    written_start = {off: events[on][0] for on, off in written.items()}

    def is_lost(on: int, off: int) -> bool:
        start, stop = events[on][0], events[off][0]
        if off not in written_start:
            return True
        moved_stop = stop + grid[written_start[off]] - written_start[off]
        least_length = 1 if start < stop else 0
        return moved_stop < grid[start] + least_length

    spoilt = {
        timeline.key(on)
        for on, off in meant.items()
        if off is not None and is_release(events[off]) and is_lost(on, off)
    }
    return {on: (meant if timeline.key(on) in spoilt else written)[on] for on in written}


class _Grid(dict[int, int]):
    """The line nearest to each tick. Lines are a whole note over `length` apart."""

    def __init__(self, timeline: Timeline, length: int) -> None:
        self._time = timeline.time
        self._whole, self._length = 4 * timeline.song.ppq, length
        self._bar = range(0)

    def __missing__(self, tick: int) -> int:
        line, bar_end = self._line_near(tick)
        self[tick] = line if abs(line - tick) < bar_end - tick else bar_end
        return self[tick]

    def lines(self, ticks: list[int]) -> list[int]:
        step, rest = divmod(self._whole, self._length)
        if rest or not self._time.has_bars_of(step):
            return list(map(self.__getitem__, ticks))
        half = step // 2
        return [(tick + half) // step * step for tick in ticks]

    def line_after(self, line: int) -> int:
        following, bar_end = self._line_near(line, further_steps=1)
        return max(min(following, bar_end), line + 1)

    def _line_near(self, tick: int, further_steps: int = 0) -> tuple[int, int]:
        """A line counted from the start of the tick's bar, and the end of that bar."""
        if tick not in self._bar:
            self._bar = self._time.bar_around(tick)
        start = self._bar.start
        steps = scaled(tick - start, self._length, self._whole) + further_steps
        return start + scaled(steps, self._whole, self._length), self._bar.stop
