"""The flags that commands share, in groups. Each is named as the field of Options that it sets."""

from collections.abc import Callable
from typing import Annotated, Any

import typer

from midic.cli import flag_values
from midic.diagnostics.limits import MAX_EVENTS, MAX_STEPS
from midic.driver.formats import format_names
from midic.ir import MAX_PPQ


def _group(title: str) -> Callable[..., Any]:
    def option(*names: str, help: str, **more: Any) -> Any:
        return typer.Option(*names, help=help, rich_help_panel=title, show_default=False, **more)

    return option


_pass = _group("Transforms and filters")
_edit = _group("Editing")
_input = _group("Input")
_mml = _group("MML")
_midilc = _group("MIDILC")
_abc = _group("ABC")
_midi = _group("MIDI files (--to mid)")
_sound = _group("The player and sound (--to html, --to wav)")
_game = _group("Game scores (--to mabi)")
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
            callback=flag_values.readable_format,
            help=f"The input's format: {', '.join(format_names('read'))}.",
        ),
    ]
    include: Annotated[
        list[str] | None,
        _mml("-I", "--include", metavar="DIR", help="Also look here for #include files."),
    ]
    link: Annotated[
        list[str] | None,
        _midilc("--link", metavar="FILE", help="Add this file's functions and globals."),
    ]
    seed: Annotated[
        int | None, _input("--seed", metavar="N", help="Where random numbers start (default 0).")
    ]
    encoding: Annotated[
        str | None,
        _input(
            "--encoding",
            metavar="NAME",
            callback=flag_values.known_encoding,
            help="The encoding of text that is not UTF-8, such as cp932.",
        ),
    ]
    tune: Annotated[
        int | None, _abc("--tune", min=0, metavar="N", help="Of a tunebook, only tune X:N.")
    ]
    plain: Annotated[
        bool | None,
        _abc("--plain", help="Only the written notes: no chords or ornaments."),
    ]
    no_config: Annotated[bool | None, _input("--no-config", help="Ignore any midic.toml.")]


def _editing(name: str, metavar: str, help: str) -> Any:
    flag = "--" + name.replace("_", "-")
    return _edit(flag, metavar=metavar, callback=flag_values.transform_option(name), help=help)


class Excerpts:
    """`show` has flags of its own by these names, which choose what is drawn."""

    channels: Annotated[list[str] | None, _editing("channel", "N", "Keep only this channel.")]
    bars: Annotated[str | None, _editing("bars", "5-8", "Keep only these bars; also 5, 5-, -8.")]


class Editing:
    seconds: Annotated[str | None, _editing("seconds", "10-25.5", "Keep only this time.")]
    tracks: Annotated[list[str] | None, _editing("track", "N|NAME", "Keep only this track.")]
    without_channels: Annotated[
        list[str] | None, _editing("without_channel", "N", "Leave this channel out.")
    ]
    without_tracks: Annotated[
        list[str] | None, _editing("without_track", "N|NAME", "Leave this track out.")
    ]
    overlay: Annotated[list[str] | None, _editing("overlay", "FILE", "Play this song along.")]
    append: Annotated[list[str] | None, _editing("append", "FILE", "Play this song afterwards.")]
    tempo: Annotated[str | None, _editing("tempo", "92.5|120%", "Set the tempo, or scale it.")]
    instruments: Annotated[
        list[str] | None, _editing("instrument", "1=Violin", "Give a channel one instrument.")
    ]
    bake_pedal: Annotated[
        bool | None, _edit("--bake-pedal", help="Turn the sustain pedal into note lengths.")
    ]


class Passes:
    keep: Annotated[
        list[str] | None,
        _pass(
            "--keep",
            metavar="KINDS",
            callback=flag_values.transform_option("keep"),
            help="Keep only these kinds of event: note, control, program, bend, pressure, sysex,"
            " tempo, text, meta.",
        ),
    ]
    drop: Annotated[
        list[str] | None,
        _pass(
            "--drop",
            metavar="KINDS",
            callback=flag_values.transform_option("drop"),
            help="Drop these kinds of event.",
        ),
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
        str | None,
        _pass(
            "--quantize",
            callback=flag_values.transform_option("quantize"),
            metavar="LENGTH",
            help="Start notes on a grid: 16 is sixteenths, 12 is eighth triplets.",
        ),
    ]
    quantize_ends: Annotated[
        bool | None, _pass("--quantize-ends", help="With --quantize, end notes on the grid too.")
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
            "--arg",
            metavar="TEXT",
            callback=flag_values.as_utf8,
            help="An argument for the filters. Repeats.",
        ),
    ]
    filter_dialect: Annotated[
        str | None,
        _pass(
            "--filter-dialect",
            metavar="midic|original",
            help="Run filters by midic's rules, or by the original Macchiato's.",
        ),
    ]
    allow_read: Annotated[
        list[str] | None,
        _pass("--allow-read", metavar="DIR", help="Let filters read files in this folder."),
    ]
    allow_write: Annotated[
        list[str] | None,
        _pass("--allow-write", metavar="DIR", help="Let filters write files in this folder."),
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
    split: Annotated[
        str | None,
        _edit(
            "--split",
            metavar="tracks|channels",
            callback=flag_values.split_unit,
            help="Write a file for each track, or each channel (build only).",
        ),
    ]
    running_status: Annotated[
        bool | None,
        _midi(
            "--running-status/--no-running-status",
            help="Leave out repeated status bytes (the default), or write them all.",
        ),
    ]
    smf_format: Annotated[
        int | None,
        _midi(
            "--smf-format",
            min=0,
            max=1,
            metavar="0|1",
            help="0 merges all tracks; 1 splits a format-0 file by channel.",
        ),
    ]
    soundfont: Annotated[
        str | None,
        _sound("--soundfont", metavar="FILE", help="Play these instruments, by fluidsynth."),
    ]
    no_source: Annotated[
        bool | None, _sound("--no-source", help="Leave the source out of the page.")
    ]


class GameScores:
    chars: Annotated[
        str | None,
        _game(
            "--chars",
            metavar="N,N,N",
            callback=flag_values.part_limits,
            help="The limit of each part (default 1200,800,500).",
        ),
    ]
    solo: Annotated[bool | None, _game("--solo", help="Reduce the song to one score.")]
    fit: Annotated[bool | None, _game("--fit", help="End the song where the parts are full.")]
    mobile: Annotated[bool | None, _game("--mobile", help="Write for Mabinogi Mobile.")]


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
            callback=flag_values.diagnostic_style,
            help="Write errors for people, as lines of JSON, or as workflow annotations.",
        ),
    ]
