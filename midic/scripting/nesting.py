"""Keeps a walk over a syntax tree within the depths that Python can compile."""

from collections.abc import Iterator
from contextlib import contextmanager

from midic.diagnostics import Report
from midic.diagnostics.limits import MAX_LOOP_NESTING, MAX_NESTING, too_deep
from midic.ir.source_map import Site


class Nesting:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._depth = 0
        self.loops = 0

    @contextmanager
    def level(self, site: Site) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self._report.fail(too_deep("expressions and statements"), site.place())
        yield
        self._depth -= 1

    @contextmanager
    def loop(self, site: Site) -> Iterator[None]:
        self.loops += 1
        if self.loops > MAX_LOOP_NESTING:
            help = "move the inner loops into a function"
            self._report.fail(too_deep("loops", MAX_LOOP_NESTING), site.place(), help)
        yield
        self.loops -= 1
