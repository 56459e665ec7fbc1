"""What the command says, in each style, and how it ends."""

import errno
import json
import os
import sys

import pytest

import midic
from midic.cli import building, commands, console
from midic.cli.styles import styled
from midic.diagnostics import Diagnostic, Place
from midic.project import jobs
from tests.platforms import needs_device, posix_only

BUG = "RuntimeError('oops')"
HOW_TO_SEE = "MIDIC_DEBUG=1 shows where, for a bug report"


def raising(error):
    def fail(*arguments):
        raise error

    return fail


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 1, "midic: error: out of memory\n"),
        (OSError(errno.EIO, "Bad disk"), 1, "midic: error: bad disk\n"),
        (RuntimeError("oops"), 1, f"midic: internal error: {BUG}; {HOW_TO_SEE}\n"),
    ],
)
def test_an_accident_ends_the_run_without_a_traceback(cli, monkeypatch, error, status, said):
    monkeypatch.setattr(building, "run", raising(error))
    assert cli("a.mml", may_crash=True) == (status, "", said)
    assert cli("a.mml --diagnostics json", may_crash=True) == (status, "", said)


@pytest.mark.parametrize(
    ("error", "message", "help"),
    [
        (MemoryError(), "out of memory", "a lower --max-events refuses such a song earlier"),
        (RuntimeError("oops"), f"internal error: {BUG}", HOW_TO_SEE),
    ],
)
def test_an_accident_in_a_song_is_an_error_of_that_song(cli, monkeypatch, error, message, help):
    monkeypatch.setattr(jobs, "read_input", raising(error))
    assert cli("a.mml", may_crash=True) == (1, "", f"a.mml: error: {message}\n   = help: {help}\n")


def test_midic_debug_lets_the_exception_through(cli, monkeypatch):
    monkeypatch.setattr(jobs, "read_input", raising(RuntimeError("oops")))
    monkeypatch.setenv("MIDIC_DEBUG", "1")
    with pytest.raises(RuntimeError, match="oops"):
        cli("a.mml")


@pytest.mark.parametrize("is_frozen", [False, True])
def test_only_a_frozen_build_asks_whether_it_is_a_worker(cli, monkeypatch, is_frozen):
    monkeypatch.setattr("multiprocessing.freeze_support", raising(SystemExit(7)))
    if is_frozen:
        monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert cli("none.mml").status == (7 if is_frozen else 1)


@posix_only("on Windows, midic expands patterns itself")
def test_patterns_are_left_to_the_shell(cli, write):
    write("a.mml", "c")
    assert cli("*.mml") == (1, "", "*.mml: error: cannot read it: no such file or directory\n")


def test_a_star_alone_is_a_pattern_but_a_flag_is_none(write):
    write("-a.mml", "")
    assert commands.with_globs_expanded(["*", "-*"]) == ["-a.mml", "-*"]


def test_help_explains_the_arguments_and_the_flags(cli):
    shown = " ".join(cli("diff --help").out.split())
    assert "Arguments: A The song as it was. B The song as it is. Options:" in shown
    assert "--limit N List this many lines; 0 is all." in shown


@pytest.mark.parametrize(
    ("line", "style"),
    [
        ("a.mml --diagnostics json", "json"),
        ("--diagnostics=json --diagnostics=github a.mml", "github"),
        ("--diagnostics=json=x", "text"),
        ("--diagnostics xml", "text"),
        ("a.mml json", "text"),
    ],
)
def test_the_style_is_found_in_a_line_that_cannot_be_parsed(line, style):
    assert console.style_asked_for(line.split()) == style


def test_a_usage_error_comes_in_the_style_that_was_asked_for(cli):
    assert cli("check --diagnostics github") == (2, "", "::error::Missing argument 'PATH...'.\n")
    assert cli("check").err.startswith("Usage: midic check")


@pytest.mark.parametrize(
    ("style", "shown"),
    [
        ("text", "a::b ##[c]\n"),
        ("github", "a: :b # #[c]\n"),
        ("json", '{"severity": "note", "message": "a::b ##[c]"}\n'),
    ],
)
def test_what_a_filter_prints_keeps_to_the_style(cli, write, style, shown):
    write("f.mac", 'BEGIN SEQUENCE { print("a::b ##[c]"); }')
    write("a.mml", "c")
    assert cli(f"check a.mml --filter f.mac --diagnostics {style}") == (0, "", shown)


@pytest.mark.parametrize(("style", "shown"), [("text", "a::b"), ("github", "a: :b")])
def test_results_cannot_pass_for_commands_to_github(capfd, style, shown):
    console.Console(style).results(["a::b"])
    assert capfd.readouterr().out.splitlines() == [shown]


@pytest.mark.parametrize("style", console.STYLES)
def test_a_files_name_cannot_steer_the_terminal(style):
    name = "a\x1b[2J\x9b\x7f.mml"
    place = Place(name, notes=(("used here", Place(name)),))
    lines = styled(Diagnostic("error", "odd", place), style, colour=False).split("\n")
    assert "".join(lines).isprintable()


def test_an_annotation_names_no_stream_as_its_file_and_has_at_most_eight_notes():
    place = Place("<stdin>", 2, 3, notes=tuple((f"use {n}", Place()) for n in range(9)))
    notes = "".join(f"%0Anote: use {n}" for n in range(8))
    shown = styled(Diagnostic("warning", "odd", place), "github", colour=False)
    assert shown == f"::warning line=2,col=3::odd{notes}"


@needs_device("/dev/full")
def test_results_that_cannot_be_written_are_an_error(cli, write, monkeypatch):
    write("a.mml", "c")
    with open("/dev/full", "wb") as full:
        monkeypatch.setattr(console, "STDOUT", full.fileno())
        done = cli("show a.mml")
    assert done == (1, "", "<stdout>: error: cannot write it: no space left on device\n")


@posix_only("on Windows, the console has its say too")
@pytest.mark.parametrize(
    ("no_colour", "kind", "is_coloured"),
    [("", "xterm", True), ("1", "xterm", False), ("", "dumb", False)],
)
def test_a_terminal_gets_colour_unless_it_declines(
    terminal, monkeypatch, no_colour, kind, is_coloured
):
    monkeypatch.setenv("NO_COLOR", no_colour)
    monkeypatch.setenv("TERM", kind)
    assert console.wants_colour(console.STDERR) is is_coloured


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("a.mml", 0, ""),
        ("a.mml b.mml", 0, "2 checked, 0 failed\n"),
        ("a.mml b.mml --diagnostics json", 0, ""),
        (
            "a.mml none.mml",
            1,
            "none.mml: error: cannot read it: no such file or directory\n2 checked, 1 failed\n",
        ),
    ],
)
def test_check_sums_up_several_songs_for_people(cli, write, line, status, said):
    write("a.mml", "c")
    write("b.mml", "d")
    assert cli(f"check {line}") == (status, "", said)


def test_only_check_warns_of_a_swallowed_note(cli, write):
    events = [(0, 0x90, 60, 90), (9, 0x90, 60, 90), (9, 0x80, 60, 0), (20, 0x80, 60, 0)]
    write("a.mid", midic.dumps(midic.Song(96, 0, [midic.Track(events, 20)])))
    assert cli("a.mid -o b.mid") == (0, "", "")
    assert "C4 on channel 1 is swallowed" in cli("check a.mid").err


def test_only_check_warns_of_a_mistake_in_a_rule_that_never_runs(cli, write):
    write("a.mml", "c")
    write("f.mac", "false { nope(); }")
    line = "a.mml --filter f.mac --filter-dialect original"
    assert cli(line) == (0, "", "")
    assert cli(f"check {line}").err.startswith("f.mac:1:9: warning: ")


@pytest.mark.parametrize(
    ("name", "text", "silent"),
    [
        ("a.mml", "t90 r", "the song"),
        ("a.mml", "t90 c", None),
        ("a.abc", "X:1\nK:C\nC\n\nX:7\nK:C\nz\n", "tune 7"),
        ("a.madi", "$MADI", None),
        ("a.madi", "$MADI\n$TRACK", "the song"),
        ("a.mid", midic.dumps(midic.Song(96, 1, [midic.Track([]), midic.Track([])])), None),
    ],
    ids=["rests", "a note", "a tune", "a header", "a track", "a MIDI file"],
)
def test_a_song_without_a_note_gets_a_warning_where_that_is_odd(cli, write, name, text, silent):
    write(name, text)
    said = map(json.loads, cli(f"check {name} --diagnostics json").err.splitlines())
    warnings = [("warning", f"{silent} plays nothing: it has no note")] if silent else []
    assert [(each["severity"], each["message"]) for each in said] == warnings


def test_the_standard_input_has_a_name_in_diagnostics(cli):
    assert cli("- --from mml -o a.mid", stdin="c5").err.startswith("<stdin>:1:1: error: ")
    assert cli("- --from abc -o out/", stdin="X:1\nK:?\nC").err.startswith("<stdin>:2:")
    assert not os.path.exists("a.mid")


def test_check_reports_what_a_midi_file_cannot_hold(cli, write, monkeypatch):
    def refuse(song, format, context):
        context.report.fail(f"too long for {format.name}")

    monkeypatch.setattr(jobs, "write_song", refuse)
    write("a.mml", "c")
    assert cli("check a.mml") == (1, "", "a.mml: error: too long for mid\n")


def test_settings_that_cannot_be_read_are_an_error(cli, write, monkeypatch):
    monkeypatch.setattr("midic.intake.files.read_file", raising(OSError(errno.EIO, "Bad disk")))
    write("midic.toml", "")
    assert cli("a.mml") == (1, "", "midic.toml: error: cannot read 'midic.toml': bad disk\n")
