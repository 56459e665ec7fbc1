"""`midic test`."""

import os
from functools import partial
from typing import Annotated

import typer

from midic.cli.batch import run_batch
from midic.cli.console import Console, Flags, finish
from midic.cli.flags import (
    Affected,
    Editing,
    Excerpts,
    ForThePage,
    Jobs,
    Passes,
    Reading,
    Reporting,
)
from midic.cli.reports import Html, refuse_if_an_input, write_report, write_step_summary
from midic.cli.tally import Tally
from midic.cli.with_flags import with_flags
from midic.diagnostics import CompileError
from midic.intake.termination import cleanup_on_termination
from midic.project.comparison import Comparison
from midic.project.config import Settings
from midic.project.discovery import Entry, check_distinct, find_songs, refuse_for_want_of_songs
from midic.project.golden import compare_with_golden
from midic.project.golden_files import GoldenFiles
from midic.project.inputs import affected_by
from midic.project.junit import junit_report


@with_flags(Reading, Excerpts, Editing, Passes, ForThePage, Reporting)
def command(
    flags: Flags,
    console: Console,
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Songs or folders.")],
    golden: Annotated[
        str | None,
        typer.Option(
            "--golden", metavar="DIR", help="The golden files (default: golden/ in PATH)."
        ),
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Write the golden files that differ or are missing.")
    ] = False,
    prune: Annotated[
        bool, typer.Option("--prune", help="Remove the golden files whose songs are gone.")
    ] = False,
    exact: Annotated[
        bool, typer.Option("--exact", help="Compare the bytes, and not only the music.")
    ] = False,
    junit: Annotated[
        str | None, typer.Option("--junit", metavar="FILE", help="Also write a JUnit XML report.")
    ] = None,
    jobs: Jobs = None,
    since: Annotated[
        str | None,
        typer.Option(
            "--since", metavar="REV", help="Compare with a git revision, not with golden files."
        ),
    ] = None,
    html: Html = None,
    affected: Affected = False,
) -> None:
    """Compare songs with their golden MIDI files, or with what they were in git.

    Example: midic test songs/ --since main --html review.html
    """
    refuse_if_an_input(console, "--junit", junit, "XML")
    refuse_if_an_input(console, "--html", html, "HTML")
    if since is not None and (golden or update or prune):
        console.refuse("--since uses no golden files", "leave out --golden, --update and --prune")
    tally, files, settings = Tally(console, update), GoldenFiles(golden), Settings(flags)
    if html:
        from midic.backends.html.review import ReviewPage

        tally.page = ReviewPage()

    def golden_of(entry: Entry) -> str:
        return files.path_for(entry.source, entry.root, entry.suffix)

    try:
        roots, skipped = [os.curdir] if affected else paths, [golden] if golden else []
        may_be_none = affected or since is not None
        entries = find_songs(roots, settings, skipped, goldens=files, may_be_none=may_be_none)
        if affected:
            entries = affected_by(paths, entries, settings, golden_of)
        if since is not None:
            _test_since(since, paths, entries, settings, tally, exact, jobs)
            if not tally.cases and not affected:
                refuse_for_want_of_songs(paths, settings)
        else:
            goldens = list(map(golden_of, entries))
            _test_against(goldens, entries, tally, exact, jobs)
            books = {e.source for e in entries if e.piece and e.options.tune is None}
            for path in files.orphans(list(filter(os.path.isdir, paths)), goldens, books):
                if prune:
                    tally.prune(path)
                elif severity := settings.policy_for(path).severity_of("orphan-golden-file"):
                    tally.add_orphan(path, is_error=severity == "error")
    except CompileError as error:
        # CI must get its reports all the same.
        tally.add_errors(error.diagnostics)
    tally.annotate()
    reports = {junit: junit_report(tally.cases)} if junit else {}
    if html and tally.page:
        reports[html] = tally.page.written(tally.unchanged)
    policy = settings.policy_here()
    failures = [
        write_report(console, path, data, tally.dependencies, policy)
        for path, data in reports.items()
    ]
    failures.append(write_step_summary(console, tally.cases, tally.summary(), policy))
    console.results([tally.summary()])
    finish(tally.failed > 0 or any(failures))


def _test_against(
    goldens: list[str], entries: list[Entry], tally: Tally, is_exact: bool, jobs: int | None
) -> None:
    check_distinct(entries, goldens)
    by_source = {e.source + e.suffix: path for e, path in zip(entries, goldens, strict=True)}
    task = partial(
        compare_with_golden,
        by_source,
        tally.updates,
        is_exact=is_exact,
        is_for_page=bool(tally.page),
    )
    run_batch(task, entries, jobs, tally.console, goldens, tally.add)


def _test_since(
    name: str,
    paths: list[str],
    entries: list[Entry],
    settings: Settings,
    tally: Tally,
    is_exact: bool,
    jobs: int | None,
) -> None:
    from tempfile import TemporaryDirectory

    from midic.project.history.plan import Plan, compare_with_past
    from midic.project.history.revision import Revision

    revision = Revision(name, paths, (entry.source for entry in entries))
    with cleanup_on_termination(), TemporaryDirectory(prefix="midic-") as temporary:
        folder = os.path.realpath(temporary)
        plan, touched = Plan(revision, paths, entries, settings, folder), []
        for entry in entries:
            if entry.source + entry.suffix in plan.pasts:
                touched.append(entry)
            else:
                tally.add(entry, Comparison())
        task = partial(
            compare_with_past, plan.pasts, folder, is_exact=is_exact, is_for_page=bool(tally.page)
        )
        run_batch(task, touched, jobs, tally.console, on_outcome=tally.add)
    for song in plan.deleted:
        tally.add_deleted(*song)
