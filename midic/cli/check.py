"""`midic check`."""

import os
from typing import Annotated

import typer

from midic.cli.batch import run_batch
from midic.cli.console import Console, Flags, finish
from midic.cli.flags import Affected, Editing, Excerpts, Jobs, Passes, Reading, Reporting
from midic.cli.with_flags import with_flags
from midic.driver.formats import FILTER_EXTENSION
from midic.project.config import Settings
from midic.project.discovery import find_songs
from midic.project.inputs import affected_by
from midic.project.jobs import check_file


@with_flags(Reading, Excerpts, Editing, Passes, Reporting)
def command(
    flags: Flags,
    console: Console,
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Songs, filters or folders.")
    ],
    jobs: Jobs = None,
    affected: Affected = False,
) -> None:
    """Report the errors in songs and filters, and write nothing.

    Example: midic check songs/ --diagnostics github
    """
    settings, roots = Settings(flags), [os.curdir] if affected else paths
    entries = find_songs(roots, settings, also=(FILTER_EXTENSION,), may_be_none=affected)
    if affected:
        entries = affected_by(paths, entries, settings)
    failures = run_batch(check_file, entries, jobs, console)
    if len(entries) > 1 and console.style != "json":
        console.say(f"{len(entries)} checked, {failures} failed")
    finish(failures > 0)
