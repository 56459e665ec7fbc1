import sys

import pytest

import midic
from midic.frontends.midilc import built_ins
from tests.frontends.midilc.helpers import error, pitches, run
from tests.helpers import told


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("while (1) { }", "--max-steps"),
        ("for (;;) continue;", "--max-steps"),
        ("Void f(Number n) { if (n) { f(n - 1); f(n - 1); } } f(99);", "--max-steps"),
        ("Void f() { f(); } f();", "depth 10,000"),
        ("Sequence s = C + D; while (1) s = s + s;", "--max-events"),
        ("Sequence s = C + D; while (s == s) ;", "--max-steps"),
        ("while (1) play(C + D);", "--max-events"),
        ("for (Number i;; i = i + 1) setTempo(60, i);", "--max-events"),
        ("while (1) setTempo(60, 4);", "--max-steps"),
        ("while (1) print(1);", "--max-steps"),
        ("Sequence s = C + D; while (1) print(s);", "--max-steps"),
        ("play(" + "-(" * 200 + "1" + ")" * 200 + ");", "100 levels"),
        ("{" * 5000 + "}" * 5000, "100 levels"),
    ],
)
def test_refused_at_its_line(text, words):
    before = sys.getrecursionlimit()
    found = error("\n" + text, max_steps=50_000, max_events=10_000)
    assert (found.line, words in found.message) == (2, True)
    assert sys.getrecursionlimit() == before


def test_the_step_limit_is_exact():
    program = "for (Number i; i < 10; i = i + 1) ; play(1);"
    assert pitches(program, max_steps=10) == [1]
    assert "9 loop rounds" in error(program, max_steps=9).message


def test_the_deepest_nesting_that_is_allowed_compiles():
    assert pitches("Number n; play(" + "(n * n * n * " * 95 + "1" + ")" * 95 + ");") == [0]


def test_parentheses_count_toward_the_limit_of_nesting():
    assert midic.loads(f"Note n = {'(' * 100}C{')' * 100}; play(n);", "midilc").notes()
    assert "100 levels" in error(f"Note n = {'(' * 101}C{')' * 101};").message


@pytest.mark.parametrize(
    ("program", "events"),
    [
        ("play(C + D);", 4),
        ("play(C + R + D + R);", 4),
        ("setInstrument(1); play(C + D);", 5),
        ("play(E); play(C + D);", 6),
    ],
)
def test_the_play_that_passes_the_limit_on_events_is_refused(program, events):
    assert run(program, max_events=events) == run(program)
    assert told(error(program, max_events=events - 1)) == (
        program[program.rindex("play") : -1],
        f"the song would pass the limit of {events - 1} events (--max-events)",
        None,
    )


def test_a_sequence_may_have_1000_more_chords_than_could_be_played():
    program = "Sequence s; for (Number i; i < %d; i = i + 1) s = s + R; play(C);"
    assert pitches(program % 1005, max_events=10) == [60]
    assert error(program % 1006, max_events=10).message.endswith("10 events (--max-events)")


def test_the_tempo_track_counts_toward_the_limit_on_tracks(monkeypatch):
    monkeypatch.setattr(built_ins, "MAX_TRACKS", 3)
    assert len(run("play(C); play(D);").tracks) == 3
    assert told(error("play(C); play(D); play(E);")) == (
        "play(E)",
        "the song has more than the 65,535 tracks that a MIDI file can hold",
        None,
    )


CHORD = "Chord c = (" + ", ".join("C" * 80) + ");"


def melody(length):
    return "Sequence s = " + " + ".join("C" * length) + "; s[0];"


@pytest.mark.parametrize(
    ("main", "setup", "work", "steps"),
    [
        ("Void main", CHORD, "c .+ 1;", 11),
        ("Void main", CHORD, "c == c;", 12),
        ("Void main", CHORD, "c[0] = D;", 11),
        ("main", CHORD, "c + D;", 11),
        ("Void main", melody(80), "s .+ 1;", 91),
        ("Void main", melody(80), "withVelocity(s, 1);", 171),
        ("Void main", "", "print(1);", 102),
        ("Void main", melody(80), "s == s;", 101),
        ("Void main", melody(80), "(s + s)[0];", 13),
        ("Void main", melody(320), "(s + C)[0];", 6),
        ("Void main", "Sequence s = C + D;", "(s + s + s + s)[0];", 5),
    ],
    ids=lambda value: str(value)[:20],
)
def test_about_how_many_steps_a_round_of_work_takes(main, setup, work, steps):
    program = f"{main}() {{ {setup} for (Number i = 0; i < 100; i = i + 1) {work} play(C); }}"
    assert pitches(program, max_steps=110 * steps) == [60]
    assert error(program, max_steps=90 * steps).message.endswith("(--max-steps)")


def test_eight_items_are_exactly_one_step():
    program = f"{CHORD} c .+ 1; play(C);"
    assert pitches(program, max_steps=10) == [60]
    assert told(error(program, max_steps=9)) == (
        ".+",
        "the program has passed the limit of 9 loop rounds and calls (--max-steps)",
        None,
    )
