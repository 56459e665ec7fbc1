"""Traces generated code back to the user's source.

The "line number" of a generated node is an index into a table of sites, so a Python traceback
names the user's expressions and costs nothing until there is one.
"""

import ast
import sys
import traceback
from collections.abc import Iterable
from itertools import groupby
from types import FrameType
from typing import Any, TypeVar

from midic.diagnostics import Place, Report
from midic.ir.source_map import Origin, Site

Node = TypeVar("Node", ast.expr, ast.stmt)

# Line 1 is for code that belongs to no site; a failure there is reported at its caller's site.
_FIRST_SITE = 2
_CALLS_KEPT = 8


class Tracer:
    """It knows the frames of generated code by their globals, which are `namespace`."""

    def __init__(self, namespace: dict[str, Any], report: Report) -> None:
        self.namespace, self.report = namespace, report
        self._sites: list[Site] = []

    def at(self, site: Site, node: Node) -> Node:
        """Mark generated code as coming from a site, unless it has a more exact one."""
        if hasattr(node, "lineno"):
            return node
        node.lineno = node.end_lineno = _FIRST_SITE + len(self._sites)
        node.col_offset = node.end_col_offset = 0
        self._sites.append(site)
        return node

    def here(self) -> Place:
        """The place of the generated code that is running now."""
        return self._place(traceback.walk_stack(sys._getframe()))

    def call_lines(self) -> tuple[int, ...]:
        """The lines of the generated code that is running now, and of its nearest callers."""
        lines: list[int] = []
        frame = sys._getframe(1).f_back
        while frame and len(lines) < _CALLS_KEPT:
            if frame.f_globals is self.namespace and frame.f_lineno >= _FIRST_SITE:
                lines.append(frame.f_lineno)
            elif lines and frame.f_globals is not self.namespace:
                break
            frame = frame.f_back
        return tuple(lines)

    def origin_at(self, lines: tuple[int, ...]) -> Origin:
        site, *callers = (self._sites[line - _FIRST_SITE] for line in lines)
        return Origin(site, tuple(("called from here", caller) for caller in callers))

    def _place(self, innermost_first: Iterable[tuple[FrameType, int]]) -> Place:
        lines = [
            line
            for frame, line in innermost_first
            if frame.f_globals is self.namespace and (line or 0) >= _FIRST_SITE
        ]
        if not lines:
            return Place(self.report.file)
        runs = [(line, len(list(same))) for line, same in groupby(lines[1:])]
        places = {line: self._sites[line - _FIRST_SITE].place() for line in set(lines)}
        notes = [
            ("called from here" + (f", {times:,} times over" if times > 1 else ""), places[line])
            for line, times in runs
        ]
        return places[lines[0]]._replace(notes=tuple(notes))
