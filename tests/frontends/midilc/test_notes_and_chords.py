import pytest

from tests.frontends.midilc.helpers import error, holds, pitches, played


def test_literals():
    assert played("play(C4 + Ab3h + F#5s + Rq + G + Be + Cb0w);") == [
        (0, 60, 4), (4, 56, 8), (12, 78, 1), (17, 67, 4), (21, 71, 2), (23, 11, 16),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "condition",
    [
        "C7 .+ 4 == E7",
        "60 .- 1 == B3",
        "C4 == 60 && C4 != C4h",
        "C4w < D4s && R < C0",
        "(R .+ 70).pitch == -1 && (Note) -1 == R",
        "(C0 .- 13) .+ 13 == C0",
        "(C7.pitch = C7.pitch + 1) == C#7",
        "(C4, E4) .+ 2 == (D4, F#4)",
        "(C4, E4) == (E4, C4) && (C4, E4) != (C4h, E4h)",
        "(C4h, E4h) > G9",
        "(Ab6, Ab7, C4)[1] == Ab7 && (C, D, E).length == 3",
        "((C4, E4)[0] = D4) == (D4, E4)",
        "(60 as Chord).duration == 4",
    ],
)
def test_operators_and_attributes_of_notes_and_chords(condition):
    assert holds(condition)


def test_assignment_copies_notes_and_chords():
    program = """Note a = C4; Note b = a; b.pitch = 61; b.duration = 2;
        Chord c = (C4, E4); Chord d = c; d[1] = F4; d[0].pitch = 59; play(a + b + c[1] + d);"""
    assert played(program) == [(0, 60, 4), (4, 61, 2), (6, 64, 4), (10, 59, 4), (10, 65, 4)]


@pytest.mark.parametrize(
    "name", ["Abc", "VOID", "pitch", "length", "as", "None", "class", "depth", "_", "step"]
)
def test_any_name_works(name):
    assert pitches(
        f"Note f(Note {name}) {{ return {name} .+ 1; }} Note {name} = C4; play(f({name}));"
    ) == [61]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("play((C4h, E4q));", "one duration"),
        ("Chord c = (C, E); c[0] = Dh;", "one duration"),
        ("play((C, E)[2]);", "index 2"),
        ("play((C, E)[-1]);", "index -1"),
        ("Note n; play(n);", "before it has been given a value"),
        ("Chord c = (C, E); c.length = 1;", "read-only"),
        ("play(C4.length);", "no attribute"),
    ],
)
def test_errors(text, words):
    assert words in error(text).message


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("C < C", False),
        ("C >= C", True),
        ("C# > C", True),
        ("(C, E) == (C, G)", False),
        ("(C, R) .+ 2 == (D, R)", True),
        ("((C, E) .+ 2147483647)[0].pitch == -2147483589", True),
        ("(C .+ 2147483647).pitch == -2147483589", True),
        ("new_chord(C).start == 0 && (C as Chord).start == 0", True),
    ],
)
def test_the_edges_of_comparing_and_transposing(condition, expected):
    assert holds(condition) == expected


def test_assigning_to_part_of_a_variable_gives_what_was_assigned():
    assert pitches("Note n = C; Number k = n.pitch = 62; play(k + 1); play(n);") == [63, 62]
