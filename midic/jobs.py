"""One input file through the whole pipeline to one output, with every failure as a diagnostic."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from midic.context import Context, Options
from midic.diagnostics import CompileError, Diagnostic, Place
from midic.files import read_file, reason, write_file
from midic.formats import Format
from midic.pipeline import read_song, run_passes, write_song
from midic.song import Song

STANDARD_STREAM = "-"


class Job(NamedTuple):
    source: str
    target: str
    format: Format
    options: Options


class Outcome(NamedTuple):
    diagnostics: list[Diagnostic]

    @property
    def failed(self) -> bool:
        return any(diagnostic.severity == "error" for diagnostic in self.diagnostics)


def run_job(job: Job) -> Outcome:
    context = Context(job.options, display_name(job.source))
    # The report holds whatever ended the compilation.
    with suppress(CompileError):
        data = write_song(load_song(job.source, context), job.format, context)
        with _failing_as("write", job.target, context):
            _write(job.target, data)
    return Outcome(context.report.warnings + context.report.errors)


def load_song(source: str, context: Context) -> Song:
    with _failing_as("read", source, context):
        data = sys.stdin.buffer.read() if source == STANDARD_STREAM else read_file(source)
    return run_passes(read_song(data, display_name(source), context), context)


def display_name(source: str) -> str:
    return "<stdin>" if source == STANDARD_STREAM else source


def _write(target: str, data: bytes) -> None:
    if target == STANDARD_STREAM:
        with open(sys.stdout.fileno(), "wb", closefd=False) as stdout:
            stdout.write(data)
    else:
        write_file(target, data)


@contextmanager
def _failing_as(verb: str, path: str, context: Context) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if path == STANDARD_STREAM:
            path = "<stdin>" if verb == "read" else "<stdout>"
        context.report.fail(f"cannot {verb} it: {reason(error)}", Place(path))
