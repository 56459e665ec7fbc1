import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.frontends.midilc.helpers import error, holds, pitches, played, run


class Model:
    """A Sequence as a plain list of (start, pitch), each a quarter note."""

    def __init__(self):
        self.notes, self.current, self.beginning = [], 0, 0

    def plus(self, notes, advance):
        result = copy.deepcopy(self)
        result.notes += [(self.current + start, pitch) for start, pitch in notes]
        result.current += advance
        return result


names = st.sampled_from("abc")
actions = st.sampled_from(
    ["append", "append", "join", "alias", "put", "read", "move", "delay", "up"]
)


@settings(max_examples=200)
@given(
    st.lists(st.tuples(actions, names, names, names, st.integers(0, 40)), max_size=14),
    st.booleans(),
)
def test_agrees_with_a_plain_list_model(steps, classic):
    held = {name: Model() for name in "abc"}
    lines = [f"Sequence {name} = new_sequence();" for name in "abc"]
    for action, x, y, z, n in steps:
        if action == "append":
            held[x] = held[y].plus([(0, n)], 4)
            lines.append(f"{x} = {y} + (Note) {n};")
        elif action == "join":
            held[x] = held[y].plus(held[z].notes, held[z].current)
            lines.append(f"{x} = {y} + {z};")
        elif action == "alias":
            held[x] = copy.deepcopy(held[y]) if classic else held[y]
            lines.append(f"{x} = {y};")
        elif action == "up":
            held[x] = copy.deepcopy(held[y])
            held[x].notes = [(start, pitch + 1) for start, pitch in held[x].notes]
            lines.append(f"{x} = {y} .+ 1;")
        elif action in ("move", "delay"):
            attribute = "current" if action == "move" else "beginning"
            setattr(held[x], attribute, n)
            lines.append(f"{x}.{attribute} = {n};")
        elif held[x].notes:
            index = n % len(held[x].notes)
            if action == "put":
                held[x].notes[index] = (held[x].notes[index][0], n)
            lines.append(f"{x}[{index}][0].pitch{f' = {n}' if action == 'put' else ''};")
    song = run(
        f"{'' if classic else 'Void'} main() {{ {' '.join(lines)}"
        " play(a); play(b); play(c); play(0 .+ 0); }"
    )
    for track, model in enumerate(held.values(), 1):
        got = sorted(
            (note.start // 120, note.pitch) for note in song.notes() if note.track == track
        )
        assert got == sorted((model.beginning + start, pitch) for start, pitch in model.notes)


@pytest.mark.parametrize(
    "condition",
    [
        "(C + D) == (C + D) && (C + D) != (D + C)",
        "(C + D) > (Cq, Eq) && (C + D) < Cw",
        "(C + Dh + E)[2].start == 12",
        "(C + (D, E) + R).length == 3 && (C + Dh).current == 12",
    ],
)
def test_comparisons_and_attributes_of_sequences(condition):
    assert holds(condition)


def test_replacing_a_chord_moves_no_other():
    assert played("Sequence s = C + D; s[0] = (Eh, Gh); play(s);") == [
        (0, 64, 8),
        (0, 67, 8),
        (4, 62, 4),
    ]


def test_a_call_shares_the_sequence():
    assert pitches(
        "Void f(Sequence t) { t[0] = (Chord) G; } Sequence s = C + D; f(s); play(s);"
    ) == [67, 62]


@pytest.mark.slow
def test_a_melody_of_thousands_of_notes_in_one_expression():
    assert pitches("play(" + " + ".join(["C4s", "D4s"] * 3000) + ");") == [60, 62] * 3000


@pytest.mark.parametrize("main", ["Void main", "main"])
@pytest.mark.parametrize(
    "body",
    [
        "s = s + C; s[i] = s[i];",
        "s.current = i; s = s + C; s[i][0].pitch = 9;",
        "Note n = C; s = s + n; s[i] = s[i];",
        "t = s + D; s = s + C;",
        "s = s + C; last(s);",
        "s = new_sequence() + C + s;",
    ],
)
def test_growing_is_not_quadratic(main, body):
    """Copying is counted as steps, so a quadratic cost would pass this limit."""
    program = f"""Chord last(Sequence q) {{ return q[q.length - 1]; }}
        {main}() {{ Sequence s = new_sequence(); Sequence t;
        for (Number i = 0; i < 3000; i = i + 1) {{ {body} }} play(s); }}"""
    assert len(pitches(program, max_steps=12_000)) == 3000


@pytest.mark.parametrize(
    ("statements", "sixteenths"),
    [
        ("s = s + R;", 12),
        ("s.beginning = 3;", 11),
        ("s.current = 2;", 8),
        ("s.current = 10;", 10),
        ("s = s + R; s.current = 0; s = Ew + s;", 28),
        ("s[1] = (Chord) Rw;", 20),
        ("s = s + R; s.current = 0; s[0] = (Es, Gs);", 12),
        ("s = new_sequence();", 0),
        ("s = new_sequence(); s.beginning = -4;", 0),
    ],
)
def test_a_track_ends_at_the_latest_time_that_its_sequence_reached(statements, sixteenths):
    song = run(f"Sequence s = C + D; {statements} play(s); play(B);")
    assert song.tracks[1].end == 120 * sixteenths


@pytest.mark.parametrize("read", ["", "s[0];"])
def test_a_sequence_is_put_where_the_one_before_it_stands(read):
    assert played(f"Sequence s = D + E; {read} play(Ch + s);") == [
        (0, 60, 8),
        (8, 62, 4),
        (12, 64, 4),
    ]


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("Sequence u = s + F; t[0]; play(u);", [60, 62, 65]),
        ("t[0] = (Chord) G; play(s);", [60, 62]),
        ("s[0] = (Chord) G; play(t);", [60, 62, 64]),
        ("t[0]; s[0] = (Chord) G; play(t);", [60, 62, 64]),
    ],
)
def test_a_sum_and_its_operand_never_change_each_other(statements, expected):
    assert pitches(f"Sequence s = C + D; s[0]; Sequence t = s + E; {statements}") == expected


def test_sequences_differ_if_any_chord_does():
    assert not holds("C + D == C + E")


def test_there_is_no_chord_past_the_last_to_replace():
    found = error("Sequence s = C + D; s[2] = (E, G);")
    assert found.message == "index 2 is outside this Sequence of length 2"
