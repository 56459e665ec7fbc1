import pytest

from midic.diagnostics.display import display_width
from tests.cli.helpers import into_a_closed_pipe, on_a_terminal, refusal
from tests.helpers import SAMPLES
from tests.platforms import needs_pty


def test_summary_and_roll(cli, write):
    write("a.mml", "#title 'Tune'\nt60 bt2,4\n#track 'Lead'\n@pc41 o3 c d8 r8 <c2; @ch10 o1 l16 cc")
    assert cli("show", "a.mml").out == (
        "Title:    Tune\n"
        "Duration: 0:04.0 (2 bars, 480 PPQ)\n"
        "Tempo:    60 bpm\n"
        "Metre:    2/4\n"
        "Key:      not given\n"
        "\n"
        "track  channel    notes  instrument              name\n"
        "    1        1        3  Violin                  Lead\n"
        "    2       10        2  Drums\n"
        "\n"
        "          |1       2\n"
        "===========================\n"
        "Ch1  C5   |.       x-------\n"
        "     D4   |.   x-  .\n"
        "     C#4  |.       .\n"
        "     C4   |x---    .\n"
        "---------------------------\n"
        "Ch10 C2   |xx      .\n"
    )


@pytest.mark.parametrize("columns", [20, 47, 80, 200])
def test_fits_the_terminal_and_loses_no_note(cli, write, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    write("a.mml", f"#title '{'歌' * 150}'\nbt7,4 /:60 c8 d4. :/")
    lines = cli("show", "a.mml").out.splitlines()
    assert max(map(display_width, lines)) <= columns
    assert sum(line.count("x") for line in lines) == 120


def test_bars_and_channel_narrow_it(cli, write):
    write("a.mml", "l1 c d e f; @ch2 gggg")
    for more in ([], ["--events"]):
        shown = cli("show", "a.mml", "--bars", "2-3", "--channel", "1", *more).out
        assert [name for name in ("C3", "D3", "E3", "F3", "G3") if name in shown] == ["D3", "E3"]


def test_a_range_of_bars_may_leave_out_its_start(cli, write):
    shown = cli("show", write("a.mml", "c1 d1 e1"), "--events", "--bars", "-2").out
    assert ("C3" in shown, "D3" in shown, "E3" in shown) == (True, True, False)
    assert cli("show", "a.mml", "--bars", "-").status == 2


def test_a_backward_range_of_bars_is_refused(cli, write):
    done = cli("show", write("a.mml", "c"), "--bars", "3-2")
    assert (done.status, "such as 5-8" in done.err) == (2, True)


def test_events_are_listed_with_their_text_escaped(cli, write):
    write("a.mml", "r8\n#marker '\x1b[2J'\n@vl9")
    assert cli("show", "a.mml", "--events").native.out.splitlines()[1:] == [
        '1:1.5           240      0           marker: "\\x1b[2J"',
        "1:1.5           240      1        1  controller 7 (volume): 9",
    ]


@needs_pty
@pytest.mark.parametrize(("no_colour", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(write, no_colour, coloured):
    shown = on_a_terminal("stdout", "show", write("a.mml", "c"), NO_COLOR=no_colour)
    assert ("\x1b[" in shown) == coloured


def test_a_closed_pipe_ends_it_quietly():
    assert into_a_closed_pipe("show", SAMPLES / "night-drive.mml") == (0, b"")


@pytest.mark.parametrize("view", ["", "--events"])
@pytest.mark.parametrize(
    ("flags", "names"),
    [
        ("--bars 2", "D3 A3"),
        ("--bars 2-", "D3 E3 A3"),
        ("--bars -2", "C3 D3 G3 A3"),
        ("--channel 2", "G3 A3"),
    ],
)
def test_each_way_to_narrow_it(cli, write, view, flags, names):
    write("a.mml", "l1 c d e; @ch2 l1 g a")
    shown = cli(f"show a.mml {flags} {view}").out
    assert [name for name in ("C3", "D3", "E3", "G3", "A3") if name in shown] == names.split()


@pytest.mark.parametrize("bars", ["x", "-", "0"])
def test_what_is_no_range_of_bars_is_refused(cli, bars):
    assert cli(f"show a.mml --bars {bars}") == refusal(
        f"--bars takes a range such as 5-8, not '{bars}'"
    )


def test_a_song_that_cannot_be_shown_fails(cli):
    assert cli("show a.mml") == (1, "", "a.mml: error: cannot read it: no such file or directory\n")
