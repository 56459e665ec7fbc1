import pytest

import midic
from tests.frontends.midilc.helpers import error, played
from tests.helpers import told, with_warnings


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("play(De + 1);", [(0, 62, 3)]),
        (
            "Chord c; c = (Ch as Chord) + E; play(c); play(c.length .+ 0);",
            [(0, 60, 8), (0, 64, 8), (0, 2, 4)],
        ),
        ("play((0 as Sequence) + C + new_chord(De, Fw));", [(0, 60, 4), (4, 62, 2), (4, 65, 2)]),
        ("Note n; play((n + 2 * 3 + nothing()) as Note);", [(0, 6, 4)]),
        ("Number x; x = new_chord(Ch, E); x[1] = Gs; play(x);", [(0, 60, 8), (0, 67, 8)]),
        ("Sequence s; s = new_sequence() + C; s[0].start = 8; spoil(s); play(s);", [(8, 60, 4)]),
        ("if (0) play(C - 1); play(C);", [(0, 60, 4)]),
    ],
)
def test_what_a_classic_program_plays(body, expected):
    assert (
        played(f"main() {{ {body} }} nothing() {{ }} spoil(s) {{ s[0] = new_chord(B); }}")
        == expected
    )


def test_adding_notes_lengthens_and_warns():
    song, [warning] = with_warnings(midic.loads, "main() {\nplay(C + De); }", "midilc")
    assert song.notes()[0].length == 720
    assert warning.startswith("<string>:2:8: warning")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("C - 1;", "expected a Number, found a Note"),
        ("1 + C;", "cannot add a Note to a Number"),
        ("if (C) ;", "expected a Number, found a Note"),
        ("C[0];", "expected a Chord or a Sequence"),
        ("(1).pitch;", "no attribute 'pitch'"),
        ('"a" < 1;', "cannot be compared"),
        ('play("a");', "expected a Sequence, found a string"),
    ],
)
def test_operations_are_checked_as_they_run(body, words):
    found = error(f"main() {{\n{body} }}")
    assert (found.line, words in found.message) == (2, True), found
    assert played(f"main() {{ if (0) {body} play(C); }}") == [(0, 60, 4)]


def test_a_call_cannot_change_an_operand_that_has_been_read():
    program = "Sequence g; f() { g[0] = new_chord(G); return D; }"
    program += "main() { g = new_sequence() + C; play(g + f()); }"
    assert played(program) == [(0, 60, 4), (4, 62, 4)]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("play(Eh + De);", [(0, 64, 10)]),
        ("play((setTempo(90) + setInstrument(1) + play(R) + 60) as Note);", [(0, 60, 4)]),
        ("s[1] = E; play(s);", [(0, 60, 4), (4, 64, 4)]),
        ("s[1] = new_chord(E); play(s);", [(0, 60, 4), (0, 64, 4)]),
        ("s[1] = E as Chord; play(s);", [(0, 60, 4), (0, 64, 4)]),
        ("s[1].duration = 1; play(s);", [(0, 60, 4), (4, 62, 1)]),
        ("Sequence t; t = get(); t[0] = E; play(s);", [(0, 60, 4), (4, 62, 4)]),
    ],
)
def test_sums_starts_and_copies(body, expected):
    program = f"Sequence s; get() {{ return s; }} main() {{ s = new_sequence() + C + D; {body} }}"
    assert played(program, on_warning=id) == expected


@pytest.mark.parametrize(
    ("body", "marked", "message", "help"),
    [
        (
            "C + (D, E);",
            "+",
            "a classic program cannot add a Chord to a Note",
            "to play one after the other, start with new_sequence() + ...",
        ),
        ("new_sequence() + 1;", "+", "a classic program cannot add a Number to a Sequence", None),
        ("(C, E) as Note;", "(C, E)", "expected a Note, found a Chord", None),
        ('"ab" as Note;', '"ab"', "expected a Note, found a string", None),
        (
            "C.current = 1;",
            "C.current",
            "a Note has no attribute 'current'",
            "it has pitch, duration",
        ),
        ("(C, E)[2] = G;", "(C, E)[2]", "index 2 is outside this Chord of length 2", None),
        (
            "new_sequence()[0] = (C, E);",
            "new_sequence()[0]",
            "index 0 is outside this Sequence of length 0",
            None,
        ),
    ],
)
def test_what_a_failed_operation_says(body, marked, message, help):
    assert told(error(f"main() {{ {body} }}")) == (marked, message, help)


def test_a_call_cannot_change_the_first_of_several_operands():
    program = "Sequence g; f() { g[0] = new_chord(G); return D; }"
    program += "main() { g = new_sequence() + C; play(g + f() + E); }"
    assert played(program) == [(0, 60, 4), (4, 62, 4), (8, 64, 4)]
