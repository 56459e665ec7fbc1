"""Runs generated code within the limits, and maps its failures back to the user's source.

The "line number" of a generated node is an index into a table of sites, so a Python traceback
names the user's expressions and costs nothing until there is one.
"""

import ast
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import count, groupby, islice, repeat
from types import FrameType
from typing import Any, NoReturn, TypeVar

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics import Invalid, Place, limits
from midic.ir.garbage_collector import SharedChange
from midic.ir.source_map import Origin, Site

Node = TypeVar("Node", ast.expr, ast.stmt)

_FILE_NAME = "<midic script>"
# Line 1 is for code that belongs to no site; a failure there is reported at its caller's site.
_FIRST_SITE = 2
_CALLS_KEPT = 8
# Python frames for the deepest recursion, which may pass through a helper for each call.
_FRAMES = 2 * limits.MAX_CALL_DEPTH + 5000


class Machine:
    def __init__(self, context: Context) -> None:
        self.report = context.report
        self.options = context.options
        self.source_map = context.source_map
        self.namespace: dict[str, Any] = {
            "__builtins__": {"type": type, "int": int, "len": len},
            "too_deep": _too_deep,
        }
        self._sites: list[Site] = []
        self._serial = count()
        self._most_steps = min(self.options.max_steps, sys.maxsize)
        self.refill()

    def fresh_name(self, prefix: str = "t") -> str:
        return f"{prefix}{next(self._serial)}"

    def at(self, site: Site, node: Node) -> Node:
        """Mark generated code as coming from a site, unless it has a more exact one."""
        if hasattr(node, "lineno"):
            return node
        node.lineno = node.end_lineno = _FIRST_SITE + len(self._sites)
        node.col_offset = node.end_col_offset = 0
        self._sites.append(site)
        return node

    def load(self, definitions: list[ast.stmt], helpers: dict[str, Any]) -> None:
        module = ast.fix_missing_locations(ast.Module(definitions, []))
        self.namespace |= helpers
        exec(compile(module, _FILE_NAME, "exec"), self.namespace)

    def refill(self) -> None:
        """Start counting steps anew. Generated code calls `step`, which fails when they run out."""
        self._steps = repeat(None, self._most_steps)
        self.namespace["step"] = self._steps.__next__

    def spend(self, items: int) -> None:
        """Count work on many items at once as steps, so that no loop around it runs for hours."""
        steps = items // limits.ITEMS_PER_STEP
        # Each step that is left gives None, so True means that they have run out.
        if steps and next(islice(self._steps, steps - 1, None), True):
            raise limits.LimitError(limits.too_many_steps(self.options.max_steps))

    def random(self, bound: int) -> int:
        if bound < 1:
            raise bad_random_bound(bound)
        # Of the generator's methods, only `random` gives the same numbers in every Python.
        return int(self._random() * 2**53) * bound >> 53

    @cached_property
    def _random(self) -> Callable[[], float]:
        from random import Random

        return Random(self.options.seed).random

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

    @contextmanager
    def running(self, circumstances: Callable[[], str | None] = lambda: None) -> Iterator[None]:
        """Compile and run generated code in here. `circumstances` gives a note for an error."""
        try:
            with _DEEP_STACK:
                yield
        except (Invalid, limits.LimitError, StopIteration) as error:
            place = self._place(reversed(list(traceback.walk_tb(error.__traceback__))))
            if isinstance(error, Invalid):
                place = place._replace(notes=error.notes + place.notes)
            if note := circumstances():
                place = place.with_note(note)
            # StopIteration, which has no message, comes from `step`.
            message = str(error) or limits.too_many_steps(self.options.max_steps)
            help = error.help if isinstance(error, Invalid) else None
            self.report.error(message, place, help)
        except RecursionError:
            self.report.error(limits.too_deep("expressions and statements"))
        self.report.check()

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


def bad_random_bound(bound: int) -> Invalid:
    return Invalid(f"a random number needs a bound of at least 1, not {bound}")


def _too_deep() -> NoReturn:
    raise limits.LimitError(limits.too_many_calls())


def _deepen_the_stack() -> Callable[[], object]:
    sys.setrecursionlimit(sys.getrecursionlimit() + _FRAMES)
    return lambda: sys.setrecursionlimit(sys.getrecursionlimit() - _FRAMES)


_DEEP_STACK = SharedChange(_deepen_the_stack)


keep_old_names(__name__)
