"""One file through the pipeline, with every failure turned into a diagnostic."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain

from midic.context import Context, Options
from midic.diagnostics import CompileError, Diagnostic, Place
from midic.diagnostics.warning_names import WarningName, WarningPolicy
from midic.driver.formats import FILTER_EXTENSION, MIDI, Format
from midic.driver.outputs import outputs_of, suffixed
from midic.driver.pipeline import input_format, read_piece, read_song, run_passes, write_song
from midic.intake.files import (
    is_same_file,
    is_standard_output,
    read_current,
    read_file,
    reason,
    write_file,
    write_standard_output,
)
from midic.intake.trust import StrayLinkError, guard_reading, guard_writing
from midic.ir import is_note
from midic.ir.garbage_collector import collector_paused
from midic.ir.song import Song
from midic.project.discovery import Entry
from midic.project.exiting import leave_until_exit

STANDARD_STREAM = "-"


@dataclass(eq=False, repr=False)
class Outcome:
    """What became of one song."""

    diagnostics: list[Diagnostic] = field(default_factory=list)
    # What filters and `-v` printed.
    printed: list[str] = field(default_factory=list)
    dependencies: list[str] = field(default_factory=list)
    output: bytes | None = None
    # Outputs that get a suffix to their name.
    further_outputs: dict[str, bytes] = field(default_factory=dict)
    # The formats that were read and written, for an output that may replace a user's file.
    formats: tuple[Format, Format] | None = None
    # What filters have asked to write, by its real path.
    data_files: dict[str, tuple[bytes, Place]] = field(default_factory=dict)
    # For the warnings that come after the compilation.
    policy: WarningPolicy = field(default=WarningPolicy(), kw_only=True)

    @property
    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)

    @property
    def is_quiet(self) -> bool:
        return not (self.diagnostics or self.printed)

    def add_error(self, message: str, path: str, help: str | None = None) -> None:
        self.diagnostics.append(Diagnostic("error", message, Place(path), help))

    def warn(
        self, message: str, place: Place, help: str | None = None, *, code: WarningName
    ) -> None:
        if severity := self.policy.severity_of(code):
            self.diagnostics.append(Diagnostic(severity, message, place, help, code=code))


@contextmanager
def attempt(source: str, options: Options, outcome: Outcome) -> Iterator[Context]:
    """A context for one file. Whatever happens inside ends up in the outcome."""
    name = "<stdin>" if source == STANDARD_STREAM else source
    context = Context(options, name)
    context.on_print, outcome.policy = outcome.printed.append, context.report.policy
    try:
        with collector_paused():
            yield context
    except CompileError:
        pass  # The report has it.
    except MemoryError:
        outcome.add_error("out of memory", name, "a lower --max-events refuses such a song earlier")
    except Exception as error:
        if os.environ.get("MIDIC_DEBUG"):
            raise
        outcome.add_error(
            f"internal error: {error!r}", name, "MIDIC_DEBUG=1 shows where, for a bug report"
        )
    outcome.diagnostics += context.report.warnings + context.report.errors
    outcome.dependencies += context.dependencies
    outcome.dependencies += set(context.data_files.read).difference(context.data_files.held)


def read_input(source: str, context: Context) -> bytes:
    try:
        return read_file(0) if source == STANDARD_STREAM else read_current(source, context)
    except OSError as error:
        context.report.fail(f"cannot read it: {reason(error)}")


def load_song(source: str, context: Context) -> Song:
    return load_entry(Entry(source, "", source, context.options), context)[0]


def load_entry(entry: Entry, context: Context) -> tuple[Song, Format]:
    if entry.piece:
        guard_reading(entry.source, context.report)
        song, format = read_piece(entry.piece[0], context), entry.piece[1]
    else:
        name, data = context.report.file or entry.source, read_input(entry.source, context)
        format, song = input_format(data, name, context), read_song(data, name, context)
    if format.expects_notes(song) and not any(is_note(e) for t in song.tracks for e in t.events):
        which = f"tune {entry.suffix[1:]}" if entry.suffix else "the song"
        message = f"{which} plays nothing: it has no note"
        context.report.warn(message, help=context.help_if_silent, code="no-notes")
    return run_passes(song, context), format


def compile_file(
    format: Format,
    entry: Entry,
    protected: Collection[str] = (),
    is_last: bool = False,
    on_progress: Callable[[str, float], object] | None = None,
) -> Outcome:
    """No filter may write to the `protected` paths, which are real ones.

    `is_last` says that the process will end after this song.
    """
    outcome = Outcome()
    with attempt(entry.source, entry.options, outcome) as context:
        context.data_files.protected = protected
        context.on_progress = on_progress or context.on_progress
        if format.is_player:
            from midic.ir.source_map import SourceMap

            context.source_map = SourceMap()
        song, source_format = load_entry(entry, context)
        outputs = {
            suffix: write_song(each, format, context) for suffix, each in outputs_of(song, context)
        }
        outcome.output, outcome.further_outputs = outputs.pop("", None), outputs
        outcome.formats, outcome.data_files = (source_format, format), context.data_files.held
        if is_last:
            leave_until_exit(song)
        # Before the garbage collector resumes, and searches every event.
        del song
    return outcome


def check_file(entry: Entry) -> Outcome:
    outcome = Outcome()
    with attempt(entry.source, entry.options, outcome) as context:
        context.is_checking = True
        if is_filter(entry.source):
            from midic.passes.macchiato import check_filter

            check_filter(entry.source, context)
        else:
            check_output(load_entry(entry, context)[0], context)
    return outcome


def is_filter(path: str) -> bool:
    return path.lower().endswith(FILTER_EXTENSION)


def check_output(song: Song, context: Context) -> None:
    """Reports the notes that a player would swallow, and whatever a MIDI file cannot hold."""
    from midic.playback.swallowing import warn_of_swallowed_notes

    warn_of_swallowed_notes(song, context.report)
    write_song(song, MIDI, context)


def deliver(
    outcome: Outcome, target: str, makes_folders: bool = False, protected: Collection[str] = ()
) -> None:
    """Write the outcome's outputs, if it has any, and let go of them.

    Neither the outcome's own dependencies nor the `protected` files are ever replaced.
    """
    outputs = {} if outcome.output is None else {"": outcome.output}
    outputs, outcome.output, outcome.further_outputs = outputs | outcome.further_outputs, None, {}
    targets = {suffixed(target, suffix): data for suffix, data in outputs.items()}
    data_files, outcome.data_files = outcome.data_files, {}
    for path in map(os.path.realpath, targets if data_files else ()):
        if path in data_files:
            message = "this would write over an output of this run"
            outcome.diagnostics.append(Diagnostic("error", message, data_files[path][1]))
            return
    for path, data in targets.items():
        _write(outcome, path, data, makes_folders, protected)
    for path, (data, place) in () if outcome.failed else data_files.items():
        try:
            write_file(path, data)
        except OSError as error:
            message = f"cannot write {path}: {reason(error)}"
            outcome.diagnostics.append(Diagnostic("error", message, place))


def _write(
    outcome: Outcome, target: str, data: bytes, makes_folders: bool, protected: Collection[str]
) -> None:
    try:
        if target == STANDARD_STREAM:
            write_standard_output(data)
            return
        guard_writing(target)
        if makes_folders:
            os.makedirs(os.path.dirname(target) or ".", exist_ok=True)
        if not os.path.isfile(target) or is_standard_output(target):
            write_file(target, data)
        elif any(is_same_file(target, path) for path in chain(outcome.dependencies, protected)):
            message = "will not replace a file that this run has read"
            outcome.add_error(message, target, "name another output with -o")
            return
        elif not _replace(outcome, target, data):
            return
        if outcome.formats and _may_pass_for_a_users_work(target, outcome.formats[1]):
            from midic.project.own_outputs import mark_as_own

            mark_as_own(target, data)
    except OSError as error:
        name = "<stdout>" if target == STANDARD_STREAM else target
        outcome.add_error(f"cannot write it: {reason(error)}", name, _how_to_write(target, error))


def _may_pass_for_a_users_work(path: str, written: Format) -> bool:
    is_editable = not written.binary or (written.can("read") and written != MIDI)
    return is_editable and os.path.isfile(path)


def _how_to_write(target: str, error: OSError) -> str | None:
    if isinstance(error, StrayLinkError):
        return f"it is {os.path.realpath(target)}; if you mean that, name it with -o or --golden"
    if os.path.isdir(target):
        return f"to write into it, end it with a slash: -o {target}/"
    return None


def _replace(outcome: Outcome, target: str, data: bytes) -> bool:
    """Keeps a copy of an old file that could not be made again. Gives whether it was replaced."""
    why = _reason_to_keep(outcome, target, data)
    if why is None:
        write_file(target, data)
        return True
    if outcome.policy.severity_of("replaced-file") == "error":
        help = "remove it, or name another output"
        outcome.warn(f"will not replace it: {why}", Place(target), help, code="replaced-file")
        return False
    from midic.project.backups import keep_copy

    copy = keep_copy(target)
    try:
        write_file(target, data)
    except OSError:
        # The old file still stands, so each further try would add a needless copy.
        os.unlink(copy)
        raise
    message = f"replaced, and the old file is kept as {copy}: {why}"
    outcome.warn(message, Place(target), code="replaced-file")
    return True


def _reason_to_keep(outcome: Outcome, target: str, data: bytes) -> str | None:
    if outcome.formats is None or not os.access(target, os.W_OK):
        return None
    # An unchanged song is the usual case, and need not pay for the import.
    if os.path.getsize(target) == len(data):
        with open(target, "rb") as file:
            if file.read() == data:
                return None
    from midic.project.backups import reason_to_keep

    source, written = outcome.formats
    return reason_to_keep(target, data, written, source)
