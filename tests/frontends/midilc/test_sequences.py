import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.frontends.midilc.helpers import holds, pitches, played, run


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
