"""Judges each `|`, once the metres of all parts are known."""

from collections.abc import Iterator

from midic.ir.timing import TimeMap

# The number of a part, a tick, and the index of the token.
BarCheck = tuple[int, int, int]


def failed_checks(checks: list[BarCheck], time: TimeMap) -> Iterator[tuple[int, str]]:
    """Each token that is not on a bar line, and what to say of it.

    A part's later checks count from one that has failed, so that one slip gives one warning.
    """
    current, drift, previous = -1, 0, 0
    for part, tick, token in checks:
        if part != current:
            current, drift, previous = part, 0, 0
        # A metre that was typed after the slip has slipped too, and starts a bar of its own.
        if drift and any(previous <= restart <= tick for restart in time.restarts):
            drift = 0
        meant = max(tick - drift, 0)
        if not time.is_bar_line(meant):
            bar = time.bar_around(meant)
            over, missing = meant - bar.start, bar.stop - meant
            is_short = missing <= over or bar.start <= previous - drift
            beats = (missing if is_short else over) / time.beat_length(meant)
            number = time.position(meant)[0] - (not is_short)
            count = f"{beats:.3f}".rstrip("0").rstrip(".") + (" beat" if beats == 1 else " beats")
            fault = "missing" if is_short else "over"
            yield token, f"this is no bar line: bar {number} has {count} {fault}"
            drift += -missing if is_short else over
        previous = tick
