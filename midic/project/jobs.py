"""One file through the pipeline, with every failure turned into a diagnostic."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from midic.context import Context, Options
from midic.diagnostics import CompileError, Diagnostic, Place
from midic.driver.formats import MIDI, Format
from midic.driver.pipeline import read_song, run_passes, write_song
from midic.intake.files import read_file, reason, write_file, write_standard_output
from midic.ir.garbage_collector import collector_paused
from midic.ir.song import Song
from midic.project.discovery import Entry

STANDARD_STREAM = "-"
FILTER_EXTENSION = ".mac"


@dataclass
class Outcome:
    diagnostics: list[Diagnostic] = field(default_factory=list)
    # What filters and `-v` printed.
    printed: list[str] = field(default_factory=list)
    dependencies: list[str] = field(default_factory=list)
    output: bytes | None = None

    @property
    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)

    @property
    def is_quiet(self) -> bool:
        return not (self.diagnostics or self.printed)

    def add_error(self, message: str, path: str, help: str | None = None) -> None:
        self.diagnostics.append(Diagnostic("error", message, Place(path), help))


@contextmanager
def attempt(source: str, options: Options, outcome: Outcome) -> Iterator[Context]:
    """A context for one file. Whatever happens inside ends up in the outcome."""
    name = "<stdin>" if source == STANDARD_STREAM else source
    context = Context(options, name)
    context.on_print = outcome.printed.append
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


def read_input(source: str, context: Context) -> bytes:
    try:
        return read_file(0 if source == STANDARD_STREAM else source)
    except OSError as error:
        context.report.fail(f"cannot read it: {reason(error)}")


def load_song(source: str, context: Context) -> Song:
    name = context.report.file or source
    return run_passes(read_song(read_input(source, context), name, context), context)


def compile_file(format: Format, entry: Entry) -> Outcome:
    outcome = Outcome()
    with attempt(entry.source, entry.options, outcome) as context:
        outcome.output = write_song(load_song(entry.source, context), format, context)
    return outcome


def check_file(entry: Entry) -> Outcome:
    outcome = Outcome()
    with attempt(entry.source, entry.options, outcome) as context:
        if entry.source.lower().endswith(FILTER_EXTENSION):
            from midic.passes.macchiato import check_filter

            check_filter(entry.source, context)
        else:
            from midic.playback.swallowing import warn_of_swallowed_notes

            song = load_song(entry.source, context)
            warn_of_swallowed_notes(song, context.report)
            write_song(song, MIDI, context)
    return outcome


def deliver(outcome: Outcome, target: str, makes_folders: bool = False) -> None:
    """Write the outcome's output, if it has one, and let go of it."""
    data, outcome.output = outcome.output, None
    if data is None:
        return
    try:
        if makes_folders:
            os.makedirs(os.path.dirname(target) or ".", exist_ok=True)
        if target == STANDARD_STREAM:
            write_standard_output(data)
        else:
            write_file(target, data)
    except OSError as error:
        name = "<stdout>" if target == STANDARD_STREAM else target
        outcome.add_error(f"cannot write it: {reason(error)}", name)
