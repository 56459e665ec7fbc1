"""Runs generated code within the limits."""

import ast
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import count, islice, repeat
from typing import Any, NoReturn

from midic.compat.old_names import keep_old_names
from midic.context import Context
from midic.diagnostics import Invalid, limits
from midic.ir.garbage_collector import SharedChange
from midic.scripting.tracer import Tracer

_FILE_NAME = "<midic script>"
# Python frames for the deepest recursion, which may pass through a helper for each call.
_FRAMES = 2 * limits.MAX_CALL_DEPTH + 5000


class Machine(Tracer):
    def __init__(self, context: Context) -> None:
        built_ins = {"type": type, "int": int, "len": len}
        super().__init__({"__builtins__": built_ins, "too_deep": _too_deep}, context.report)
        self.context, self.options = context, context.options
        self.source_map = context.source_map
        self._serial = count()
        self._most_steps = min(self.options.max_steps, sys.maxsize)
        self.refill()

    def fresh_name(self, prefix: str = "t") -> str:
        return f"{prefix}{next(self._serial)}"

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


def bad_random_bound(bound: int) -> Invalid:
    return Invalid(f"a random number needs a bound of at least 1, not {bound}")


def _too_deep() -> NoReturn:
    raise limits.LimitError(limits.too_many_calls())


def _deepen_the_stack() -> Callable[[], object]:
    sys.setrecursionlimit(sys.getrecursionlimit() + _FRAMES)
    return lambda: sys.setrecursionlimit(sys.getrecursionlimit() - _FRAMES)


_DEEP_STACK = SharedChange(_deepen_the_stack)


keep_old_names(__name__)
