"""What one compilation carries from stage to stage."""

import os
import sys
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from itertools import filterfalse
from typing import TYPE_CHECKING, Any, NamedTuple

from midic.diagnostics import Place, Report
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.diagnostics.wording import printable_lines, quote

if TYPE_CHECKING:
    from midic.ir.song import Song
    from midic.ir.source_map import SourceMap

FILTER_DIALECTS = ("midic", "original")


class Options(NamedTuple):
    """Every setting that changes a compilation.

    Each option of the driver's tables has a field here. Their order is released, so a new one goes
    at the end.
    """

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
    # Paths, or songs that are loaded already.
    overlay: tuple["str | Song", ...] = ()
    append: tuple["str | Song", ...] = ()
    # Channels count from 1 here, as in the flags. A track is a number or a name.
    channels: tuple[int, ...] = ()
    tracks: tuple[int | str, ...] = ()
    without_channels: tuple[int, ...] = ()
    without_tracks: tuple[int | str, ...] = ()
    # The first and the last bar; the start and the end in seconds. None is the song's end.
    bars: tuple[int, int | None] | None = None
    seconds: tuple[float, float | None] | None = None
    # Beats a minute, or a percentage with its sign.
    tempo: str | None = None
    # A channel from 1, and a program from 0.
    instruments: tuple[tuple[int, int], ...] = ()
    bake_pedal: bool = False
    quantize_ends: bool = False
    split: str | None = None
    # For game scores. There is a limit for each part; these are Mabinogi's highest.
    chars: tuple[int, ...] = (1200, 800, 500)
    solo: bool = False
    fit: bool = False
    mobile: bool = False
    # For ABC.
    tune: int | str | None = None
    plain: bool = False
    filter_dialect: str = "midic"
    # The folders whose files a filter may reach.
    allow_read: tuple[str, ...] = ()
    allow_write: tuple[str, ...] = ()
    no_source: bool = False
    # For old programs only: the names and values of options that had no field in their release.
    further: tuple[tuple[str, Any], ...] = ()
    trim: bool = False
    # Beats a minute, as typed.
    regrid: str | None = None
    # None leaves it to the format.
    jumps: bool | None = None
    no_config: bool = False
    # The names of warnings, or `all`.
    ignore: tuple[str, ...] = ()
    fail_on: tuple[str, ...] = ()
    trace: bool = False

    def get(self, name: str) -> Any:
        """For old programs only. It gives None for an unknown name, so read a field instead."""
        if name in self._fields[: self._fields.index("further") + 1]:
            return getattr(self, name)
        value = getattr(self, name) if name in self._fields else None
        return dict(self.further).get(name) if value == self._field_defaults.get(name) else value

    def with_further_in_fields(self) -> "Options":
        """The options of an old program, as today's stages read them."""
        moved = {name: value for name, value in self.further if name in self._fields}
        return self._replace(**moved) if moved else self

    def conflict(self) -> str | None:
        """What is wrong with these options as a whole, if anything."""
        if self.bars and self.seconds:
            return "give --bars or --seconds, not both"
        if self.quantize_ends and not self.quantize:
            return "--quantize-ends needs a grid, such as --quantize 16"
        if self.filter_dialect not in FILTER_DIALECTS:
            return f"--filter-dialect is {' or '.join(FILTER_DIALECTS)}"
        for flag, folders in (("read", self.allow_read), ("write", self.allow_write)):
            for folder in filterfalse(os.path.isdir, folders):
                return f"--allow-{flag} needs a folder, and {quote(folder)} is none"
        return None


class DataFiles:
    """The files that filters read and write. Paths are real ones, without links."""

    def __init__(self) -> None:
        self.read: list[str] = []
        # What is to be written once the whole song has been built, and where it was asked for.
        self.held: dict[str, tuple[bytes, Place]] = {}
        self.held_bytes = 0
        # The run's other songs and its outputs.
        self.protected: Container[str] = ()


class Context:
    """The options, the report, and the other files that the input has drawn in."""

    def __init__(self, options: Options, file: str | None = None) -> None:
        self.options = options.with_further_in_fields()
        self.report = Report(file, options.strict, options.ignore, options.fail_on)
        self.dependencies: list[str] = []
        # Where an include was looked for in vain, before it was found.
        self.passed_over: list[str] = []
        # Whoever wants to know where events were typed puts an empty map here.
        self.source_map: SourceMap | None = None
        # By real path: what an editor holds, to be read in place of the file.
        self.unsaved: Mapping[str, bytes] = {}
        self.data_files = DataFiles()
        # The size of the lyrics that scores have sung so far, which has a limit.
        self.lyric_bytes = 0
        # Whether this is `midic check`, which also warns of what a build passes over.
        self.is_checking = False
        # What a frontend has to add to `midic show`, and to the warning that a song has no note.
        self.remarks: list[str] = []
        self.help_if_silent: str | None = None
        self.on_print: Callable[[str], object] = _to_stderr
        # For long work: what is being done, and the share of it that is done.
        self.on_progress: Callable[[str, float], object] = lambda step, share: None

    @contextmanager
    def reading(self, file: str) -> Iterator[None]:
        """For a further song, which --from does not describe."""
        own = self.options, self.report.file
        self.options, self.report.file = self.options._replace(source_format=None), file
        try:
            yield
        finally:
            self.options, self.report.file = own


def _to_stderr(text: str) -> None:
    """Where a filter's `print` and the lines of `-v` go, unless the caller wants otherwise."""
    print(printable_lines(text), file=sys.stderr)
