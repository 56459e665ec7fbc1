"""The flags that commands share, in groups. Each is named as the field of Options that it sets."""

import os
import re
from collections.abc import Callable
from typing import Annotated, Any

import typer

from midic.cli.console import STYLES
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.diagnostics.wording import quote
from midic.driver.formats import format_named, format_names
from midic.intake.encoding import is_known
from midic.ir import MAX_PPQ


def _group(title: str) -> Callable[..., Any]:
    def option(*names: str, help: str, **more: Any) -> Any:
        return typer.Option(*names, help=help, rich_help_panel=title, show_default=False, **more)

    return option


def _checked(check: Callable[[Any], object]) -> Callable[[Any], Any]:
    """A typer callback that turns the ValueError of a check into a usage error."""

    def callback(value: Any) -> Any:
        try:
            if value is not None:
                check(value)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None
        return value

    return callback


def _check_encoding(name: str) -> None:
    if not is_known(name):
        raise ValueError(f"unknown encoding {name!r}; try cp932 (Shift-JIS) or cp1252")


def _split_kinds(lists: list[str] | None) -> list[str]:
    kinds = [kind.strip().lower() for given in lists or () for kind in given.split(",")]
    for kind in kinds:
        from midic.ir.event_kinds import KINDS

        if kind not in KINDS:
            raise typer.BadParameter(f"unknown kind {kind!r}; choose from {', '.join(KINDS)}")
    return kinds


def _grid(text: str) -> int:
    if re.fullmatch(r"\s*\+?[0-9]{1,100}\s*", text) and int(text):
        return int(text)
    fraction = re.fullmatch("1/([1-9][0-9]{0,8})", text)
    example = f"write --quantize {fraction[1]}" if fraction else "16 is sixteenth notes"
    raise typer.BadParameter(f"{quote(text)} is not a note length; {example}")


def _as_utf8(arguments: list[str] | None) -> list[str]:
    return [os.fsencode(argument).decode(errors="replace") for argument in arguments or ()]


def _check_style(name: str) -> None:
    if name not in STYLES:
        raise ValueError(f"choose from {', '.join(STYLES)}")


_pass = _group("Transforms and filters")
_input = _group("Input")
_output = _group("Output")
_limit = _group("Limits and diagnostics")


Jobs = Annotated[
    int | None,
    typer.Option("-j", "--jobs", min=1, metavar="N", help="Use N cores (default: all)."),
]


class Reading:
    source_format: Annotated[
        str | None,
        _input(
            "--from",
            metavar="FORMAT",
            callback=_checked(lambda name: format_named(name, "read")),
            help=f"The input's format: {', '.join(format_names('read'))}.",
        ),
    ]
    include: Annotated[
        list[str] | None,
        _input("-I", "--include", metavar="DIR", help="Also look here for #include files."),
    ]
    link: Annotated[
        list[str] | None,
        _input("--link", metavar="FILE", help="Add this MIDILC file's functions and globals."),
    ]
    seed: Annotated[
        int | None, _input("--seed", metavar="N", help="Where random numbers start (default 0).")
    ]
    encoding: Annotated[
        str | None,
        _input(
            "--encoding",
            metavar="NAME",
            callback=_checked(_check_encoding),
            help="The encoding of text that is not UTF-8, such as cp932.",
        ),
    ]
    no_config: Annotated[bool | None, _input("--no-config", help="Ignore any midic.toml.")]


class Passes:
    keep: Annotated[
        list[str] | None,
        _pass(
            "--keep",
            metavar="KINDS",
            callback=_split_kinds,
            help="Keep only these kinds of event: note, control, program, bend, pressure, sysex,"
            " tempo, text, meta.",
        ),
    ]
    drop: Annotated[
        list[str] | None,
        _pass("--drop", metavar="KINDS", callback=_split_kinds, help="Drop these kinds of event."),
    ]
    transpose: Annotated[
        int | None,
        _pass("--transpose", metavar="N", help="Move by N semitones, sparing the drums."),
    ]
    ppq: Annotated[
        int | None,
        _pass(
            "--ppq", min=1, max=MAX_PPQ, metavar="N", help="Rescale to N ticks per quarter note."
        ),
    ]
    quantize: Annotated[
        int | None,
        _pass(
            "--quantize",
            parser=_grid,
            metavar="LENGTH",
            help="Start notes on a grid: 16 is sixteenths, 12 is eighth triplets.",
        ),
    ]
    fix_notes: Annotated[
        bool | None, _pass("--fix-notes", help="Mend overlapping, doubled and stuck notes.")
    ]
    filters: Annotated[
        list[str] | None,
        _pass(
            "--filter",
            metavar="FILE|NAME",
            help="Run a Macchiato file, or humanize, swing, velocity, note-offs or channel.",
        ),
    ]
    arguments: Annotated[
        list[str] | None,
        _pass(
            "--arg", metavar="TEXT", callback=_as_utf8, help="An argument for the filters. Repeats."
        ),
    ]
    optimize: Annotated[
        bool | None,
        _pass(
            "-O", "--optimize/--no-optimize", help="Make the smallest file that sounds the same."
        ),
    ]
    verbose: Annotated[
        bool | None, _pass("-v", "--verbose", help="Say what each pass of -O removed and saved.")
    ]


class Writing:
    running_status: Annotated[
        bool | None,
        _output(
            "--running-status/--no-running-status",
            help="Leave out repeated status bytes (the default), or write them all.",
        ),
    ]
    smf_format: Annotated[
        int | None,
        _output(
            "--smf-format",
            min=0,
            max=1,
            metavar="0|1",
            help="0 merges all tracks; 1 splits a format-0 file by channel.",
        ),
    ]
    soundfont: Annotated[
        str | None,
        _output(
            "--soundfont", metavar="FILE", help="For --to wav (default: the system's General MIDI)."
        ),
    ]


class Reporting:
    max_events: Annotated[
        int | None,
        _limit(
            "--max-events",
            min=0,
            metavar="N",
            help=f"Refuse a song of more events (default {MAX_EVENTS:,}).",
        ),
    ]
    max_steps: Annotated[
        int | None,
        _limit(
            "--max-steps",
            min=1,
            metavar="N",
            help=f"Stop a script after this many loop rounds and calls (default {MAX_STEPS:,}).",
        ),
    ]
    strict: Annotated[bool | None, _limit("--strict", help="Treat warnings as errors.")]
    diagnostics: Annotated[
        str | None,
        _limit(
            "--diagnostics",
            metavar="text|json|github",
            callback=_checked(_check_style),
            help="Write errors for people, as lines of JSON, or as workflow annotations.",
        ),
    ]
