"""What a game score can hold of a song: notes by instrument, on a grid, and whole tempos."""

from collections import Counter, defaultdict
from typing import NamedTuple

from midic import ir
from midic.context import Context
from midic.diagnostics.wording import plural
from midic.ir.event_kinds import noun_for, warn_of_losses
from midic.ir.song import Song
from midic.ir.tempo import tempo_of
from midic.ir.timing import divide_rounded
from midic.playback.keys import meant_ends
from midic.playback.timeline import Timeline

PPQ = 96
_LOWEST, _HIGHEST = 12, 119
_TEMPO_GRID = 24
_NOT_MISSED = ("track name", "instrument name", "time signature", "program change", "tempo change")

# A tick, and beats a minute.
Tempo = tuple[int, int]


class Note(NamedTuple):
    start: int
    stop: int
    pitch: int
    volume: int
    track: int
    channel: int


# Its notes, by their start.
Instrument = list[Note]


def select(song: Song, context: Context) -> tuple[list[Instrument], list[Tempo]]:
    timeline = Timeline(song)
    lost = Counter(noun_for(timeline.events[index]) for index in timeline.non_notes)
    grids = (6,) if context.options.mobile else (6, 8)
    instruments = [
        sorted(on_the_grid(notes, song.ppq, grids))
        for notes in _notes_by_program(timeline, context)
    ]
    tempos = _tempos(timeline, context)
    for noun in _NOT_MISSED:
        del lost[noun]
    warn_of_losses(lost, "a game score", context.report)
    return instruments, tempos


def _notes_by_program(timeline: Timeline, context: Context) -> list[list[Note]]:
    events, song_end = timeline.events, timeline.song.end
    changes = timeline.in_order(timeline.having(range(ir.PROGRAM, ir.CHANNEL_PRESSURE)))
    programs = {timeline.destination(index): events[index][2] for index in reversed(changes)}
    notes: defaultdict[int, list[Note]] = defaultdict(list)
    drums = moved = 0
    for on, off in sorted(meant_ends(timeline).items()):
        start, status, pitch, velocity = events[on]
        if status & ir.CHANNEL == ir.DRUM_CHANNEL:
            drums += 1
            continue
        if not _LOWEST <= pitch <= _HIGHEST:
            pitch += 12 if pitch < _LOWEST else -12
            moved += 1
        stop = song_end if off is None else events[off][0]
        program = 0 if context.options.solo else programs.get(timeline.destination(on), 0)
        volume, channel = velocity // 8 or 1, status & ir.CHANNEL
        notes[program].append(Note(start, stop, pitch, volume, timeline.tracks[on], channel))
    if drums:
        message = f"{plural(drums, 'drum note')} on channel 10 left out"
        context.report.warn(message, code="dropped-notes")
    if moved:
        message = f"{plural(moved, 'note')} moved by an octave into the game's range"
        context.report.warn(message, code="note-range")
    return list(notes.values())


def on_the_grid(notes: list[Note], ppq: int, grids: tuple[int, ...]) -> list[Note]:
    """No length is shorter than 6 ticks, so each quarter note has just one of the grids."""

    def nearest(tick: int, grid: int) -> int:
        return divide_rounded(tick * PPQ, ppq * grid) * grid

    # By quarter note and grid: how far the starts would move, and how far the ends.
    moves: defaultdict[tuple[int, int], list[int]] = defaultdict(lambda: [0, 0])
    for side in (0, 1):
        for tick, count in Counter(note[side] for note in notes).items():
            for grid in grids:
                distance = abs(nearest(tick, grid) * ppq - tick * PPQ)
                moves[tick // ppq, grid][side] += count * distance
    chosen = {
        quarter: min((moves[quarter, grid], grid) for grid in grids)[1]
        for quarter in {quarter for quarter, _ in moves}
    }
    placed = []
    for start, stop, *rest in notes:
        start, stop = nearest(start, chosen[start // ppq]), nearest(stop, chosen[stop // ppq])
        if stop <= start:
            stop = start + chosen.get(start // PPQ, grids[0])
        placed.append(Note(start, stop, *rest))
    return placed


def _tempos(timeline: Timeline, context: Context) -> list[Tempo]:
    by_tick = {}
    for index in timeline.in_order(timeline.non_notes):
        if tempo := tempo_of(event := timeline.events[index]):
            bpm = divide_rounded(ir.MICROSECONDS_PER_MINUTE, tempo)
            if not 32 <= bpm <= 255:
                message = f"tempo {bpm} is brought within the game's 32 to 255"
                context.report.warn(message, kind="tempo range", code="tempo-range")
            tick = divide_rounded(event[0] * PPQ, timeline.song.ppq * _TEMPO_GRID) * _TEMPO_GRID
            by_tick[tick] = min(max(bpm, 32), 255)
    before = [120, *by_tick.values()]
    return [
        (tick, bpm) for (tick, bpm), old in zip(by_tick.items(), before, strict=False) if bpm != old
    ]
