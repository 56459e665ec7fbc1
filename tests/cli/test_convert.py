from pathlib import Path

import pytest

import midic
from tests.helpers import mml, music

MADI = "$MADI\n$TRACK\n[N=C4 T=0 D=96]\n"


def test_to_puts_the_output_beside_the_input(cli, write):
    write("x.madi", MADI)
    assert cli("x.madi", "--to", "mid").status == 0
    assert midic.load("x.mid").notes() == [(0, 96, 0, 60, 100, 1)]


def test_an_input_is_overwritten_only_when_named(cli, write):
    write("x.madi", MADI)
    assert cli("x.madi", "--to", "madi").status == 2
    assert Path("x.madi").read_text() == MADI
    assert cli("x.madi", "-o", "x.madi").status == 0


@pytest.mark.parametrize("format", ["mid", "madi", "json", "csv"])
def test_stdin_is_recognised_by_content(cli, format):
    done = cli("-", stdin=midic.dumps(mml("cd"), format))
    assert music(midic.loads(done.stdout)) == music(mml("cd"))


def test_unrecognised_content_asks_for_the_format(cli):
    done = cli("-", stdin=b"cde")
    assert (done.status, "--from" in done.err) == (1, True)


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        (["--keep", "note,tempo"], "t90 c"),
        (["--drop", "program, control", "--drop", "text"], "t90 bt3,4 pb1 c"),
        (["--keep", "meta,bend,note", "--drop", "bend"], "bt3,4 c"),
    ],
)
def test_keep_and_drop(cli, flags, kept):
    done = cli("-", "--from", "mml", *flags, stdin=b"#title 'a'\nt90 bt3,4 @pc2 p pb1 c")
    assert done.stdout == midic.dumps(mml(kept))


def test_an_unknown_kind_lists_the_known_ones(cli):
    done = cli("-", "--keep", "notes")
    assert (done.status, "pressure" in done.err) == (2, True)
