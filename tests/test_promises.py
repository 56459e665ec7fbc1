"""What users may rely on for good. These lists may grow, but nothing may leave them."""

import dataclasses
import inspect
import os
import re
from types import BuiltinFunctionType

import pytest
import typer

import midic
from midic.backends import smf
from midic.cli.app import make_app
from tests.helpers import ROOT

SHARED_FLAGS = """--from -I --include --link --seed --encoding --tune --plain --jumps --no-jumps
    --filter-dialect --allow-read --allow-write --trace --no-config
    --keep --drop --transpose
    --ppq --quantize --fix-notes --filter --arg -O --optimize --no-optimize -v --verbose
    --max-events --max-steps --strict --diagnostics --overlay --append --channel --track
    --without-channel --without-track --bars --seconds --tempo --instrument --bake-pedal
    --quantize-ends --ignore --fail-on"""
OWN_FLAGS = {
    "build": "-o --output --to -j --jobs --watch --running-status --no-running-status"
    " --smf-format --soundfont --split --chars --solo --fit --mobile --no-source",
    "play": "--port --no-browser --running-status --no-running-status --smf-format --soundfont"
    " --split --no-source",
    "check": "-j --jobs",
    "show": "--events",
    "diff": "--exact --limit",
    "test": "--golden --update --prune --exact --junit -j --jobs",
}
READING = """include link encoding seed max_events max_steps strict ignore fail_on on_warning tune
    plain options"""
WRITING = """running_status smf_format soundfont encoding strict ignore fail_on on_warning chars
    solo fit mobile no_source options"""
PARAMETERS = {
    "load": f"path format {READING}",
    "loads": f"data format name {READING}",
    "save": f"song path format {WRITING}",
    "dumps": f"song format {WRITING}",
    "apply_filter": "song filter arguments encoding seed max_events max_steps"
    " strict ignore fail_on on_warning on_print dialect allow_read allow_write options",
    "transform": "song filter arg optimize encoding seed max_events max_steps strict"
    " ignore fail_on on_warning allow_read allow_write transforms",
    "optimize": "song",
    "diff": "old new",
    "from_notes": "notes ppq tempo instruments metre key",
    "played_notes": "song pedal",
    "note_array": "song pedal",
    "piano_roll": "song rate pedal",
    "split": "song by on_warning",
    "player": "song soundfont on_warning",
}


@pytest.mark.parametrize("command", OWN_FLAGS)
def test_flags(command):
    parameters = typer.main.get_command(make_app()).commands[command].params
    flags = {name for p in parameters for name in p.opts + p.secondary_opts if name[0] == "-"}
    assert flags >= {*SHARED_FLAGS.split(), *OWN_FLAGS[command].split()}
    manual = (ROOT / "docs/cli.md").read_text(encoding="utf-8")
    assert [flag for flag in flags if not re.search(f"`{flag}[` ]", manual)] == []


def test_exports():
    classes = ["CompileError", "Diagnostic", "Note", "PlayedNote", "Song", "SourceError", "Track"]
    assert sorted(midic.__all__) == sorted([*classes, "events", *PARAMETERS])
    assert all(hasattr(midic, name) for name in midic.__all__)


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters(name):
    assert list(inspect.signature(getattr(midic, name)).parameters) == PARAMETERS[name].split()


def test_fields():
    assert [f.name for f in dataclasses.fields(midic.Song)] == [
        "division",
        "format",
        "tracks",
        "info",
    ]
    assert [f.name for f in dataclasses.fields(midic.Track)] == ["events", "end", "info"]
    assert midic.Note._fields == ("start", "length", "channel", "pitch", "velocity", "track")


@pytest.mark.parametrize("command", OWN_FLAGS)
def test_help_has_groups_and_an_example(cli, command):
    shown = cli(command, "--help").out
    assert "Example: midic" in shown
    assert "Limits and diagnostics" in shown
    assert "x>=" not in shown


@pytest.mark.parametrize("command", OWN_FLAGS)
def test_every_flag_is_in_a_commands_help_or_in_the_one_that_it_points_to(cli, command):
    def flags_in(shown):
        return set(shown.replace(",", " ").split())

    shown = " ".join(cli(command, "--help").out.split())
    elsewhere = cli("build --help").out if "midic build --help" in shown else ""
    assert set(SHARED_FLAGS.split()) - flags_in(shown) - flags_in(elsewhere) == set()


def test_version_and_no_arguments(cli_process):
    build = "compiled" if isinstance(smf.write, BuiltinFunctionType) else "pure Python"
    assert cli_process("--version").out == f"midic {midic.__version__} ({build})\n"
    done = cli_process()
    assert (done.status, "Usage" in done.out + done.err) == (2, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("che", "check"),
        ("a.mml --tran", "--transpose"),
        ("--tran", "--transpose"),
        ("-O a.mml --tran", "--transpose"),
        ("s", "show song.mml"),
    ],
)
def test_shell_completion(cli_process, write, typed, offered):
    write("song.mml", "c")
    asking = {
        "_MIDIC_COMPLETE": "complete_bash",
        "COMP_WORDS": f"midic {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    assert cli_process(env={**os.environ, **asking}).out.split() == offered.split()
