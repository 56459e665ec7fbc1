"""The table of passes, in the order in which they run, with their options."""

from collections.abc import Callable
from typing import NamedTuple, cast

from midic.context import FILTER_DIALECTS, Context, Options
from midic.driver import values
from midic.driver.loading import load
from midic.driver.option import Option, in_group, lenient_switch, on_or_off
from midic.driver.values import each, whole
from midic.intake.files import path_in
from midic.ir import MAX_PPQ
from midic.ir.song import Song

Transform = Callable[[Song, Context], Song]

EDITING, TRANSFORMS = "Editing", "Transforms and filters"


class Pass(NamedTuple):
    module: str
    is_wanted: Callable[[Options], object]
    function: str = "run"
    # Any of these makes it run.
    triggers: tuple[Option, ...] = ()
    # These only say how.
    details: tuple[Option, ...] = ()

    @property
    def options(self) -> tuple[Option, ...]:
        return self.triggers + self.details

    def load(self) -> Transform:
        return cast(Transform, load(f"{self.module}:{self.function}"))


def _row(function: str, group: str, *triggers: Option, details: tuple[Option, ...] = ()) -> Pass:
    def is_wanted(options: Options) -> bool:
        return any(option.is_set_in(options) for option in triggers)

    module, _, name = function.partition(":")
    return Pass(module, is_wanted, name, in_group(group, *triggers), in_group(group, *details))


def _songs(name: str, help: str) -> Option:
    parse = each(values.song)
    return Option(name, parse, help, "FILE", example="other.mml", repeats=True, locate=path_in)


def _channels(name: str, help: str) -> Option:
    parse = each(values.channel)
    return Option(name, parse, help, "N", example="1", repeats=True, alias=f"{name}s")


def _tracks(name: str, help: str) -> Option:
    parse = each(values.track)
    return Option(name, parse, help, "N|NAME", example="1", repeats=True, alias=f"{name}s")


def _kinds(name: str, help: str) -> Option:
    return Option(name, values.kinds, help, "KINDS", example="note,text", repeats=True)


def _permission(name: str, help: str) -> Option:
    return Option(name, values.paths("folders"), help, "DIR", repeats=True, is_for_settings=False)


FILTERS = _row(
    "midic.passes.macchiato:run",
    TRANSFORMS,
    Option(
        "filter",
        values.paths("files or names"),
        "Run a Macchiato file, or humanize, swing, velocity, note-offs or channel.",
        "FILE|NAME",
        example="humanize",
        repeats=True,
        alias="filters",
        locate=values.filter_in,
    ),
    Option(
        "arg",
        each(str),
        "An argument for the filters. Repeats.",
        "TEXT",
        example="timing=6",
        repeats=True,
        alias="arguments",
        parse_flag=each(values.as_utf8),
    ),
    on_or_off("trace", "Print what the filters' rules do with each event.", is_for_settings=False),
    details=(
        Option(
            "filter_dialect",
            values.one_of(*FILTER_DIALECTS),
            "Run filters by midic's rules, or by the original Macchiato's.",
            "midic|original",
            further_keywords=("dialect",),
        ),
        _permission("allow_read", "Let filters read files in this folder."),
        _permission("allow_write", "Let filters write files in this folder."),
    ),
)

PASSES = (
    _row("midic.passes.overlay:run", EDITING, _songs("overlay", "Play this song along.")),
    _row("midic.passes.append:run", EDITING, _songs("append", "Play this song afterwards.")),
    _row(
        "midic.passes.choose_parts:run",
        EDITING,
        _channels("channel", "Keep only this channel."),
        _tracks("track", "Keep only this track."),
        _channels("without_channel", "Leave this channel out."),
        _tracks("without_track", "Leave this track out."),
    ),
    _row(
        "midic.passes.cut:run",
        EDITING,
        Option("bars", values.bars, "Keep only these bars; also 5, 5-, -8.", "5-8", example="2-3"),
        Option(
            "seconds",
            values.seconds,
            "Keep only this time; also 1:05-1:30.",
            "10-25.5",
            example="0.3-2",
        ),
    ),
    _row("midic.passes.trim:run", EDITING, on_or_off("trim", "Cut the silence at both ends.")),
    _row(
        "midic.passes.set_tempo:run",
        EDITING,
        Option("tempo", values.tempo, "Set the tempo, or scale it.", "92.5|120%", example="120%"),
    ),
    _row(
        "midic.passes.regrid:run",
        EDITING,
        Option(
            "regrid",
            values.beats_a_minute,
            "Give the song this one tempo, and keep every event's time in seconds.",
            "BPM",
            example="96",
        ),
    ),
    _row(
        "midic.passes.set_instruments:run",
        EDITING,
        Option(
            "instrument",
            each(values.instrument),
            "Give a channel one instrument.",
            "1=Violin",
            example="1=Violin",
            repeats=True,
            alias="instruments",
        ),
    ),
    _row(
        "midic.passes.bake_pedal:run",
        EDITING,
        on_or_off("bake_pedal", "Turn the sustain pedal into note lengths."),
    ),
    _row(
        "midic.passes.select:run",
        TRANSFORMS,
        _kinds(
            "keep",
            "Keep only these kinds of event: note, control, program, bend, pressure, sysex, tempo,"
            " text, meta.",
        ),
        _kinds("drop", "Drop these kinds of event."),
    ),
    _row(
        "midic.passes.transpose:run",
        TRANSFORMS,
        Option(
            "transpose",
            whole("a number of semitones, such as -2"),
            "Move by N semitones, sparing the drums.",
            "N",
            example="-2",
        ),
    ),
    _row(
        "midic.passes.rescale:run",
        TRANSFORMS,
        Option(
            "ppq",
            whole(f"a PPQ from 1 to {MAX_PPQ}, such as 480", 1, MAX_PPQ),
            "Rescale to N ticks per quarter note.",
            "N",
            example="960",
        ),
    ),
    _row(
        "midic.passes.quantize:run",
        TRANSFORMS,
        Option(
            "quantize",
            values.grid,
            "Start notes on a grid: 16 is sixteenths, 12 is eighth triplets.",
            "LENGTH",
            example="3",
        ),
        details=(on_or_off("quantize_ends", "With --quantize, end notes on the grid too."),),
    ),
    _row(
        "midic.passes.fix_notes:run",
        TRANSFORMS,
        on_or_off("fix_notes", "Mend overlapping, doubled and stuck notes."),
    ),
    FILTERS,
    _row(
        "midic.driver.optimizing:run",
        TRANSFORMS,
        lenient_switch(
            "optimize",
            "Make a smaller file that sounds the same.",
            short_flag="-O",
            has_opposite=True,
        ),
        details=(
            on_or_off("verbose", "Say what each pass of -O removed and saved.", short_flag="-v"),
        ),
    ),
)
