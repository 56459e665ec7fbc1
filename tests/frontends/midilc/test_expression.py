"""Velocity, gate, speed and drums."""

import pytest

from tests.frontends.midilc.helpers import error, holds, run
from tests.helpers import others


def velocities(text):
    return [note.velocity for note in run(text).notes()]


def spans(text):
    return [(note.start, note.length) for note in run(text).notes()]


def test_a_velocity_holds_for_later_plays_only():
    assert velocities("play(C); setVelocity(1); play(D); set_velocity(127); play(E);") == [
        90,
        1,
        127,
    ]


@pytest.mark.parametrize(
    ("music", "expected"),
    [
        ("withVelocity(C, 110) + D", [110, 50]),
        ("with_velocity(60, 110) .+ 2", [110]),
        ("withVelocity((C, E), 110) .- 2", [110, 110]),
        ("withVelocity(C + R + D, 110) .+ 2", [110, 110]),
        ("withVelocity(C + D, 110) .+ 200 .- 200", [110, 110]),
        ("withVelocity(C, 110) .- 200 .+ 200", [110]),
        ("withVelocity(C + (D, F), 110)[1][1]", [110]),
        ("(C, withVelocity(E, 110))", [50, 110]),
        ("withVelocity(withVelocity(C, 110) + D, 20)", [20, 20]),
        ("withVelocity(C, 110).pitch = 62", [110]),
        ("withVelocity(C, 110).duration = 3", [110]),
        ("withVelocity(C, 110).pitch", [50]),
    ],
)
def test_a_note_keeps_its_own_velocity(music, expected):
    assert velocities(f"setVelocity(50); play({music});") == expected


def test_a_velocity_leaves_the_original_sequence_alone():
    assert velocities("Sequence s = C + D; play(withVelocity(s, 9) + s);") == [9, 9, 90, 90]


def test_music_with_a_velocity_keeps_its_type():
    program = "Note n = withVelocity(C, 1); Chord c = withVelocity((n, E), 2); play(n + c);"
    assert velocities(program) == [1, 2, 2]


def test_equality_ignores_velocity():
    assert holds("withVelocity(C + (D, F), 1) == C + (F, D)")


def test_a_note_with_a_velocity_reaches_the_song_as_a_plain_number():
    assert type(run("play(withVelocity(C, 1));").tracks[1].events[0][2]) is int


def test_a_classic_program_has_velocities_and_drums():
    program = """hit(name) { return with_velocity(drum(name), 30) + 4; }
        main() { set_instrument("drums"); set_gate(50); play(new_sequence() + hit("Snare")); }"""
    assert run(program).notes() == [(0, 480, 9, 38, 30, 1)]


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("setGate(50); play(C + Dh);", [(0, 240), (480, 480)]),
        ("setGate(1); setSpeed(2, 1); play(Cs);", [(0, 1)]),
        ("setSpeed(3, 2); play(Ce + De + Ee);", [(0, 160), (160, 160), (320, 160)]),
        ("set_speed(1, 2); play((C + D).beginning = 1);", [(240, 960), (1200, 960)]),
        ("setSpeed(7, 1); play(C + D + E);", [(0, 68), (68, 69), (137, 68)]),
        ("setSpeed(3, 2); setGate(50); play(C + D);", [(0, 160), (320, 160)]),
        ("setSpeed(2, 1); setSpeed(1, 1); play(C);", [(0, 480)]),
        ("setSpeed(2147483647, 2147483647); play(C);", [(0, 480)]),
    ],
)
def test_gate_and_speed_shape_the_notes(program, expected):
    assert spans(program) == expected


def test_a_track_ends_at_its_speed_whatever_the_gate():
    assert run("setSpeed(2, 1); setGate(10); play(C + R);").tracks[1].end == 480


def test_drums_take_channel_10_and_no_program():
    song = run('setInstrument("Drums"); play(drum("kick") + drum("Open-Hat"));')
    assert [(note.channel, note.pitch) for note in song.notes()] == [(9, 36), (9, 46)]
    assert others(song) == []


def test_drums_leave_every_other_channel_free():
    program = """setInstrument("Drums"); play(C);
        for (Number i; i < 15; i = i + 1) { setInstrument(i); play(C); }"""
    assert sorted(note.channel for note in run(program).notes()) == list(range(16))


def test_a_programs_own_names_replace_the_built_in_ones():
    program = """Number print = 2; Note drum(Number n) { return n; }
        Void setVelocity(Note n) { play(n); } setVelocity(drum(print));"""
    assert run(program).notes() == [(0, 480, 0, 2, 90, 1)]


@pytest.mark.parametrize(
    ("call", "words", "help"),
    [
        ("setVelocity(0)", "velocity 0 is out of range (1 to 127)", "rest"),
        ("withVelocity(C, 128)", "velocity 128 is out of range", "softest"),
        ("setGate(101)", "gate 101 is out of range (1 to 100)", "percentage"),
        ("setSpeed(1, 0)", "at least 1, not 1/0", "triplets"),
        ("setSpeed(-1, 2)", "at least 1, not -1/2", "triplets"),
        ("setSpeed(2)", "takes 2 arguments, not 1", "setSpeed(3, 2)"),
        ('drum("snair")', "unknown drum 'snair'", "did you mean 'snare'?"),
        ("drum(38)", "expected a string, found a Number", "double quotes"),
        ('setInstrument("Percussion")', "unknown instrument", 'setInstrument("Drums")'),
    ],
)
def test_a_wrong_call_is_explained_at_its_line(call, words, help):
    found = error(f"\n{call};")
    assert found.line == 2
    assert words in found.message
    assert help in found.help


@pytest.mark.parametrize("main", ["main", "Void main"])
@pytest.mark.parametrize("call", ['withVelocity("C", 1)', "drum(C)", "setKey(1)", "setTitle(1)"])
def test_an_argument_of_the_wrong_type_is_refused_in_both_dialects(main, call):
    assert error(f"{main}() {{ {call}; }}").message.startswith("expected a")


@pytest.mark.parametrize(
    ("speed", "words"), [("481, 1", "shorter than a tick"), ("1, 2147483647", "longer than")]
)
def test_a_speed_that_a_midi_file_cannot_hold_is_refused(speed, words):
    assert words in error(f"setSpeed({speed}); play(C);").message
