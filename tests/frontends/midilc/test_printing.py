import pytest

from tests.frontends.midilc.helpers import run


@pytest.fixture
def printed(capsys):
    def printed(values, main="Void main"):
        run(f"{main}() {{ print({values}); play(C); }}")
        return capsys.readouterr().err.removesuffix("\n")

    return printed


@pytest.mark.parametrize(
    ("values", "line"),
    [
        ('"bar", 2 + 3, -1', "bar 5 -1"),
        ("Db3e, Rw, C", "C#3e Rw C4"),
        ("(C4h, E4h)", "(C4h, E4h)"),
        ("C + (D, F) + Rs", "C4 + (D4, F4) + Rs"),
        ("new_sequence()", "new_sequence()"),
        ("withVelocity(C, 110)", "withVelocity(C4, 110)"),
        ("C.duration = 6", "(C4.duration = 6)"),
    ],
)
def test_values_are_printed_as_they_are_typed(printed, values, line):
    assert printed(values) == line


@pytest.mark.parametrize("main", ["main", "Void main"])
@pytest.mark.parametrize(
    "music",
    [
        "new_sequence() + C + D + (E, G)",
        "new_sequence() + (C0e .- 12) + (R.duration = 5) + withVelocity(G9.duration = 3, 7)",
        "((new_sequence() + C + D).current = 2) + E",
        "((new_sequence() + C).current = 9).beginning = 3",
        "(new_sequence().current = 3) + C",
    ],
)
def test_printed_music_plays_as_the_original(printed, main, music):
    program = main + "() { play(%s); }"
    assert run(program % printed(music, main)) == run(program % music)


def test_lines_that_were_printed_before_an_error_are_shown(cli, write):
    song = write("a.midilc", 'print("so far"); play(200);')
    assert "so far\n" in cli("check", song).err
