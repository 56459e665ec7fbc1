"""What one compilation carries from stage to stage."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from midic.diagnostics import Report
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.diagnostics.wording import printable_lines

if TYPE_CHECKING:
    from midic.ir.source_map import SourceMap


class Options(NamedTuple):
    """Every setting that changes a compilation."""

    source_format: str | None = None
    encoding: str | None = None
    include: tuple[str, ...] = ()
    link: tuple[str, ...] = ()
    seed: int = 0
    max_events: int = MAX_EVENTS
    max_steps: int = MAX_STEPS
    strict: bool = False
    keep: tuple[str, ...] | None = None
    drop: tuple[str, ...] = ()
    transpose: int = 0
    ppq: int | None = None
    quantize: int | None = None
    fix_notes: bool = False
    filters: tuple[str, ...] = ()
    arguments: tuple[str, ...] = ()
    optimize: bool = False
    verbose: bool = False
    running_status: bool = True
    smf_format: int | None = None
    soundfont: str | None = None


class Context:
    """The options, the report, and the other files that the input has drawn in."""

    def __init__(self, options: Options, file: str | None = None) -> None:
        self.options = options
        self.report = Report(file, options.strict)
        self.dependencies: list[str] = []
        # Whoever wants to know where events were typed puts an empty map here.
        self.source_map: SourceMap | None = None
        self.on_print: Callable[[str], object] = _to_stderr


def _to_stderr(text: str) -> None:
    """Where a filter's `print` and the lines of `-v` go, unless the caller wants otherwise."""
    print(printable_lines(text), file=sys.stderr)
