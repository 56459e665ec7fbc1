"""Song to Mabinogi's scores, in as few characters as can be found.

selection   the notes of each instrument and the tempos, on the game's grid
solo        thins notes out until one player can play them
scores      deals notes out to parts, and parts and tempos to scores
search      the shortest text of a part
lengths     the shortest ways to fill one note or rest
"""

from bisect import bisect_left
from collections.abc import Callable

from midic.backends.mabi.scores import Arranger, Score
from midic.backends.mabi.selection import PPQ, Instrument, select
from midic.backends.mabi.solo import thinned
from midic.context import Context
from midic.diagnostics.limits import too_long_for_mml
from midic.diagnostics.wording import plural
from midic.ir.song import Song
from midic.ir.timing import TimeMap, in_beats

# A note that is cut short can take this many characters more than the whole of it.
_COST_OF_A_CUT = 24


def write(song: Song, context: Context) -> bytes:
    song, options, report = in_beats(song), context.options, context.report
    instruments, tempos = select(song, context)
    if not instruments:
        report.fail("the song has no note that a game score can hold")
    if options.solo:
        [whole] = instruments
        instruments = [thinned(whole, len(options.chars))]
        if left_out := len(whole) - len(instruments[0]):
            report.warn(f"--solo leaves out {plural(left_out, 'note')}", code="dropped-notes")
    end = max(note.stop for instrument in instruments for note in instrument)
    if end // (4 * PPQ) > options.max_events:
        report.fail(too_long_for_mml(options.max_events))
    arranger = Arranger(tempos, context)

    def scores_until(quarter: int) -> list[Score]:
        return [s for each in instruments for s in arranger.scores(_until(each, quarter * PPQ))]

    quarters = -(-end // PPQ)
    scores = scores_until(quarters)
    if options.fit and _excess(scores) > 0:
        quarters = _latest_fit(lambda quarter: _excess(scores_until(quarter)), quarters)
        if not (scores := scores_until(quarters)):
            report.fail("not even the first note fits into these limits (--chars)")
        time, tick = TimeMap(song), quarters * song.ppq
        where = f"bar {time.label(tick)}, after {time.seconds(tick):.1f} seconds"
        report.warn(f"--fit ends the song at {where}", code="shortened-song")
    _report_sizes(scores, context)
    return "".join(f"MML@{','.join(score.parts)};\n" for score in scores).encode()


def _until(instrument: Instrument, end: int) -> Instrument:
    notes = instrument[: bisect_left(instrument, end, key=lambda note: note.start)]
    return [note._replace(stop=end) if note.stop > end else note for note in notes]


def _excess(scores: list[Score]) -> int:
    """By how much the worst part is over its limit."""
    pairs = (pair for score in scores for pair in zip(score.parts, score.limits, strict=True))
    return max((len(part) - limit for part, limit in pairs), default=0)


def _latest_fit(excess: Callable[[int], int], too_many: int) -> int:
    bound = 1
    while bound < too_many and excess(bound) <= _COST_OF_A_CUT:
        bound *= 2
    # Sizes do not grow steadily, so find where they are well over, and go back from there.
    quarter = bisect_left(range(min(bound, too_many)), _COST_OF_A_CUT + 1, key=excess) - 1
    while excess(quarter) > 0:
        quarter -= 1
    return quarter


def _report_sizes(scores: list[Score], context: Context) -> None:
    for number, (parts, limits, channels) in enumerate(scores, 1):
        if len(scores) > 1:
            named = f"channel{'s' * (len(channels) > 1)} {', '.join(str(c + 1) for c in channels)}"
            sizes = ", ".join(str(len(part)) for part in parts)
            context.on_print(f"score {number}: {named}; {sizes} characters")
        for place, (part, limit) in enumerate(zip(parts, limits, strict=True), 1):
            if len(part) > limit:
                context.report.warn(
                    f"score {number}, part {place} has {len(part)} characters, over its limit of"
                    f" {limit}; --fit ends the song in time",
                    code="score-too-long",
                )
