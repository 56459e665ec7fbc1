"""`--trace`, and `print` of an event."""

import json

import pytest

import midic
from midic import Song, Track, ir
from midic.passes.shipped import shipped_names
from tests.helpers import mml
from tests.passes.macchiato.helpers import printed

ON, OFF = (0, ir.NOTE_ON, 60, 90), (720, ir.NOTE_OFF, 60, 0)
ON_LINE = "track 0, bar 1:1: NOTE_ON tick=0 channel=0 pitch=60 velocity=90"


def song_of(*events):
    return Song(480, 1, [Track(list(events))])


@pytest.fixture
def traced(write):
    def run(rules, song=None):
        lines = []
        song, path = song or song_of(ON, OFF), write("a.mac", rules).name
        midic.apply_filter(song, path, trace=True, on_print=lines.append, ignore=["stuck-note"])
        return lines

    return run


def test_a_trace_has_each_event_its_rules_what_they_did_and_the_counts(traced):
    rules = """event.type == NOTE_ON { emit NOTE_ON(1, 72, 5) at 1920; print("hello") }
event.velocity == 0 and
    event.pitch == 60 { next }
event.mpc == PAN { next }"""
    assert traced(rules) == [
        "trace of a.mac",
        ON_LINE,
        "  matched a.mac:1:1: event.type == NOTE_ON",
        "    emitted at bar 2:1: NOTE_ON tick=1920 channel=1 pitch=72 velocity=5",
        "hello",
        "track 0, bar 1:2.5: NOTE_OFF tick=720 channel=0 pitch=60 velocity=0",
        "  matched a.mac:2:1: event.velocity == 0 and event.pitch == 60",
        "    ran next, so the event itself is dropped",
        "track 0, bar 1:2.5: END_OF_TRACK tick=720",
        "how often each rule matched, in 3 events:",
        "      1  a.mac:1:1: event.type == NOTE_ON",
        "      1  a.mac:2:1: event.velocity == 0 and event.pitch == 60",
        "  never  a.mac:4:1: event.mpc == PAN",
    ]


def test_begin_and_end_rules_are_traced(traced):
    assert traced('BEGIN TRACK { next }\nEND SEQUENCE { emit TEXT("end") }')[1:7] == [
        "track 0: BEGIN TRACK",
        "  matched a.mac:1:1: BEGIN TRACK",
        "    ran next, so the track's events are dropped",
        "END SEQUENCE",
        "  matched a.mac:2:1: END SEQUENCE",
        "    emitted at bar 1:2.5: TEXT tick=720 text='end'",
    ]


@pytest.mark.parametrize("condition", ["(true)", "true or (false)", "((1) < 2) and true"])
def test_a_condition_is_shown_with_its_brackets(traced, condition):
    assert traced(condition + " { }")[-1].endswith(f": {condition}")


def test_imported_rules_are_counted_under_their_own_file(traced, write):
    write("lib.mac", "true { }")
    assert traced('import lib "lib.mac";\nfalse { }')[-2:] == [
        "      3  lib.mac:1:1: true",
        "  never  a.mac:2:1: false",
    ]


def test_what_a_condition_does_is_not_put_down_to_an_earlier_rule(traced):
    assert traced("true { }\nf() { }\ndef f() { emit; next; }")[3:5] == [
        "  the condition at a.mac:2:1 emitted at bar 1:1: " + ON_LINE.partition(": ")[2],
        "  the condition at a.mac:2:1 ran next, so the event itself is dropped",
    ]


def test_an_event_that_rules_never_see_is_said_to_be_so(traced):
    assert traced("false { }", song_of((0, ir.SYSEX, 0, b"\x01\xf7"), ON))[1:3] == [
        "track 0, bar 1:1: a system message, which no rule sees",
        ON_LINE,
    ]


def test_a_trace_gives_no_warning_for_text_in_an_unknown_encoding(write):
    song = song_of((0, ir.META, ir.TEXT, "déjà vu".encode("cp1252")))
    warnings = []
    midic.apply_filter(song, write("a.mac", "true { }"), trace=True, on_warning=warnings.append)
    assert warnings == []


@pytest.mark.parametrize("name", shipped_names())
def test_a_trace_changes_nothing_in_the_song(name):
    song = mml("l8 cdef; gab")
    assert midic.apply_filter(song, name, trace=True) == midic.apply_filter(song, name)


def test_without_the_flag_the_generated_code_calls_no_trace(monkeypatch):
    monkeypatch.setattr("midic.passes.macchiato.runner.Trace", None)
    assert printed("BEGIN SEQUENCE { print(1) } true { emit; }") == ["1"]


def test_a_batch_names_each_filter_and_song(cli, write):
    songs = write("a.mml", "c").name, write("b.mml", "d").name
    lines = cli("check --trace --filter swing --filter velocity", *songs).err.splitlines()
    assert [line for line in lines if line.startswith("trace of")] == [
        "trace of swing on a.mml",
        "trace of velocity on a.mml",
        "trace of swing on b.mml",
        "trace of velocity on b.mml",
    ]


def test_a_trace_is_notes_in_json(cli, write):
    done = cli("--trace --filter swing --diagnostics json", write("a.mml", "c"))
    assert {json.loads(line)["severity"] for line in done.err.splitlines()} == {"note"}


def test_a_failed_filter_is_traced_up_to_its_error(cli, write):
    write("a.mac", "event.type == NOTE_ON { print(1 / 0) }")
    done = cli("--trace --filter a.mac", write("a.mml", "c"))
    assert "  matched a.mac:1:1: event.type == NOTE_ON\na.mac:1:" in done.err


def test_a_trace_without_a_filter_says_so(cli, write):
    assert "no filter runs on a.mml" in cli("--trace", write("a.mml", "c").name).err


def test_settings_cannot_ask_for_a_trace(cli, write):
    write("midic.toml", "trace = true")
    assert "only the flag --trace" in cli("check", write("a.mml", "c")).err


@pytest.mark.parametrize(
    ("event", "text"),
    [
        ("NOTE_ON(1, 60, 90)", "NOTE_ON tick=0 channel=1 pitch=60 velocity=90"),
        ("PITCH_BEND(0, -5)", "PITCH_BEND tick=0 channel=0 value=-5"),
        (
            "CONTROL_CHANGE(0, 64, 127)",
            "CONTROL_CHANGE tick=0 channel=0 mpc=64 amount=127 value=true",
        ),
        ("TEMPO(90)", "TEMPO tick=0 bpm=90"),
        ('LYRICS("Là")', "LYRICS tick=0 text='Là'"),
    ],
)
def test_print_shows_the_fields_of_an_event(event, text):
    assert printed(f"BEGIN SEQUENCE {{ print({event}) }}") == [text]


def test_to_string_gives_only_the_type_of_an_event():
    assert printed("event.type == NOTE_ON { print(toString(event)) }") == ["NOTE_ON"]
