"""What `midic build` does once its arguments are read. It needs no typer."""

import os
from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from midic.cli.commands import COMMANDS
from midic.cli.console import STDOUT, Console, Flags, finish, is_terminal
from midic.cli.progress import ProgressBar
from midic.context import Options
from midic.diagnostics.wording import did_you_mean, quote
from midic.driver.formats import FORMATS, Format, format_of_path, output_format
from midic.driver.outputs import suffixed
from midic.intake.files import is_same_file, is_standard_output
from midic.intake.trust import untrusted
from midic.project.config import Settings
from midic.project.discovery import (
    Entry,
    check_distinct,
    files_drawn_in,
    find_songs,
    songs_of,
    watched_files,
)
from midic.project.jobs import STANDARD_STREAM, compile_file, deliver


class Result(NamedTuple):
    failures: int
    dependencies: Collection[str]


def run(
    flags: Flags,
    console: Console,
    inputs: list[str],
    output: str | None = None,
    to: str | None = None,
    jobs: int | None = None,
    watch: bool = False,
) -> None:
    for word in inputs:
        if word.isalpha() and not os.path.exists(word):
            _refuse_if_command(word, console)
    is_batch = len(inputs) > 1 or os.path.isdir(inputs[0])
    names_folder = is_batch or (output or "").endswith(("/", os.sep))
    try:
        format = output_format(to, None if names_folder else output)
    except ValueError as error:
        console.refuse(str(error), "name one with --to")
    given = Settings(flags).given
    _refuse_flags_of_other_formats(format, given, console)
    if is_batch and (STANDARD_STREAM in (*inputs, output) or _is_file(output)):
        console.refuse("several songs need a folder for -o, and cannot use -")
    if is_batch:
        build = partial(_build_batch, inputs, output, format, jobs, flags, console)
    else:
        target = _target(inputs[0], output, format, console, bool(given.split))
        if watch and inputs[0] in (STANDARD_STREAM, target):
            console.refuse("--watch needs an input file that is not the output")
        may_be_several = names_folder or (not output and target != STANDARD_STREAM)
        build = partial(
            _build_one, inputs[0], target, format, may_be_several, jobs, flags, console, not watch
        )
    if watch:
        from midic.cli.watch import keep_building

        keep_building(
            lambda: build().dependencies, partial(watched_files, inputs, flags, output), console
        )
    finish(build().failures > 0)


def _refuse_if_command(word: str, console: Console) -> None:
    if word in COMMANDS:
        console.refuse(f"the command {quote(word)} must come first")
    if help := did_you_mean(word, [*COMMANDS, "--help", "--version"]):
        console.refuse(f"there is no command or file {quote(word)}", help)


def _refuse_flags_of_other_formats(format: Format, given: Options, console: Console) -> None:
    for other in FORMATS:
        for option in other.write_options if other.options_are_for else ():
            if option.is_set_in(given) and option not in format.write_options:
                message = f"{option.flag} is for {other.options_are_for}"
                console.refuse(message, f"add --to {other.name}")


def _is_file(output: str | None) -> bool:
    return bool(
        output and not os.path.isdir(output) and (os.path.exists(output) or format_of_path(output))
    )


def _target(
    source: str, output: str | None, format: Format, console: Console, is_split: bool = False
) -> str:
    if output and not output.endswith(("/", os.sep)):
        target = output
    elif source == STANDARD_STREAM:
        target = _renamed(os.path.join(output, "stdin"), format) if output else source
    else:
        target = _renamed(
            os.path.join(output, os.path.basename(source)) if output else source, format
        )
        if is_same_file(source, target) and not is_split:
            console.refuse(f"the output would overwrite {source}", "to do that, name it with -o")
    if is_split and (target == STANDARD_STREAM or not os.path.basename(target)):
        console.refuse("--split writes several files", "name them with -o, such as -o part.mid")
    if (
        format.binary
        and is_terminal(STDOUT)
        and (target == STANDARD_STREAM or is_standard_output(target))
    ):
        console.refuse("will not write binary output to a terminal", "name a file with -o")
    return target


def _renamed(path: str, format: Format) -> str:
    return os.path.splitext(path)[0] + format.extensions[0]


def _build_one(
    source: str,
    target: str,
    format: Format,
    may_be_several: bool,
    jobs: int | None,
    flags: Flags,
    console: Console,
    is_last: bool,
) -> Result:
    """`may_be_several` says that the target's name is ours, and not the user's."""
    settings = Settings(flags)
    entry = Entry(source, "", source, settings.options_for(source))
    target = untrusted(target, os.path.dirname(target)) if may_be_several else target
    entry, *more = songs_of(entry) if may_be_several else [entry]
    if more:
        targets = [suffixed(target, each.suffix) for each in (entry, *more)]
        return _build_all([entry, *more], targets, format, jobs, flags, console)
    target = suffixed(target, entry.suffix)
    with ProgressBar(console) as bar:
        protected = _beyond_filters([entry], [target], settings)
        outcome = compile_file(format, entry, protected, is_last, bar.show)
    deliver(outcome, target, may_be_several, protected=settings.files_read())
    console.outcome(outcome)
    return Result(outcome.failed, outcome.dependencies)


def _build_batch(
    inputs: list[str],
    folder: str | None,
    format: Format,
    jobs: int | None,
    flags: Flags,
    console: Console,
) -> Result:
    entries = find_songs(inputs, Settings(flags), skip=[folder] if folder else [])
    targets = [_target_in(folder or entry.root, entry, format) for entry in entries]
    return _build_all(entries, targets, format, jobs, flags, console)


def _target_in(folder: str, entry: Entry, format: Format) -> str:
    path = _renamed(os.path.join(folder, entry.relative), format)
    return suffixed(untrusted(path, folder), entry.suffix)


def _build_all(
    entries: list[Entry],
    targets: list[str],
    format: Format,
    jobs: int | None,
    flags: Flags,
    console: Console,
) -> Result:
    from midic.cli.batch import run_batch

    settings = Settings(flags)
    given = settings.given
    # Files that are split are never written under these very names.
    check_distinct(entries, [suffixed(t, "-*") for t in targets] if given.split else targets)
    protected = set() if format.binary else files_drawn_in(entries)
    if given.split or given.overlay or given.append:
        protected |= files_drawn_in(entries) | {entry.source for entry in entries}
    read: set[str] = set()
    failures = run_batch(
        partial(compile_file, format, protected=_beyond_filters(entries, targets, settings)),
        entries,
        jobs,
        console,
        targets,
        lambda _, outcome: read.update(outcome.dependencies),
        protected=protected,
    )
    console.say(f"{len(entries) - failures} built, {failures} failed")
    return Result(failures, read)


def _beyond_filters(entries: list[Entry], targets: list[str], settings: Settings) -> set[str]:
    """The files that no filter may write, although their folder may be allowed."""
    if not settings.given.allow_write:
        return set()
    sources = {entry.source for entry in entries}
    configs = {settings.config_for(source).path for source in sources}
    paths = filter(None, {*targets, *sources, *configs, *files_drawn_in(entries)})
    return set(map(os.path.realpath, paths))
