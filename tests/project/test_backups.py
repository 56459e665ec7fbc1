"""No run destroys a file that could not be made again."""

import os
from pathlib import Path

import pytest

import midic
from midic.context import Options
from midic.intake import files
from midic.project import discovery
from tests.helpers import mml

SOURCE = "// my tune\n$riff = cde;\n$riff $riff"


def copies():
    return sorted(str(path) for path in Path().rglob("*~"))


def test_a_source_is_kept_under_the_next_free_number(cli, write):
    write("a.mml.~1~", "older")
    write("a.mml", SOURCE)
    cli("a.mml")
    done = cli("a.mid", "--to", "mml")
    assert (done.status, done.err[:63]) == (
        0,
        "a.mml: warning: replaced, and the old file is kept as a.mml.~2~",
    )
    assert [Path(name).read_text() for name in copies()] == ["older", SOURCE]


@pytest.mark.parametrize("format", ["mml", "madi", "json", "csv"])
def test_our_own_output_is_replaced_in_silence_even_after_a_checkout(cli, write, format):
    write("a.mml", "t90 [ce] d; r8 @ch2 e")
    cli("a.mml", "-o", f"b.{format}")
    assert cli("a.mml", "--transpose", "1", "-o", f"b.{format}").err == ""
    text = Path(f"b.{format}").read_bytes()
    os.remove(f"b.{format}")
    write(f"b.{format}", text.replace(b"\n", b"\r\n"))
    assert (cli("a.mml", "-o", f"b.{format}").err, copies()) == ("", [])


def test_a_game_score_is_rebuilt_with_nothing_left_beside_it(cli, write):
    for text in ("c", "d e", "f g a"):
        write("g.mml", text)
        assert cli("g.mml", "--to", "mabi").err == ""
    assert sorted(os.listdir()) == ["g.mabi", "g.mml"]


def test_a_cache_that_cannot_be_written_costs_only_a_copy(cli, write, monkeypatch):
    monkeypatch.setenv("MIDIC_CACHE_DIR", str(write("a.mml", "c")))
    assert cli("a.mml", "--to", "csv").err == ""
    assert cli("a.mml", "--to", "csv", "--transpose", "1").status == 0
    assert copies() == ["a.csv.~1~"]


@pytest.mark.parametrize("has_its_record", [True, False])
@pytest.mark.parametrize(
    ("format", "edit"),
    [
        ("mml", (b"@v100", b"@v99")),
        ("madi", (b"\n$TRACK", b"\n\n$TRACK")),
        ("csv", (b"48, 100", b"48, 99")),
        ("mabi", (b"c", b"d")),
    ],
)
def test_an_edited_output_is_kept(cli, write, monkeypatch, format, edit, has_its_record):
    write("a.mml", "c")
    cli("a.mml", "-o", f"b.{format}")
    if not has_its_record:
        monkeypatch.setenv("MIDIC_CACHE_DIR", "another")
    edited = write(f"b.{format}", Path(f"b.{format}").read_bytes().replace(*edit)).read_bytes()
    cli("a.mml", "-o", f"b.{format}")
    assert Path(f"b.{format}.~1~").read_bytes() == edited


def test_a_source_is_kept_whatever_is_written_over_it(cli, write):
    write("a.mml", "c")
    write("b.midilc", "play(C);")
    cli("a.mml", "--to", "mid", "-o", "b.midilc")
    assert copies() == ["b.midilc.~1~"]


def test_a_midi_file_is_kept_only_if_it_has_more_than_its_source_could(cli, write):
    original = write("a.mid", midic.dumps(mml("@vl9 c"))).read_bytes()
    write("a.mml", "d")
    assert cli("a.mml").err == ""
    write("a.mid", original)
    cli("a.mid", "--to", "madi")
    assert "(controller)" in cli("a.madi").err
    assert cli("a.madi", "--transpose", "1").err == ""
    assert (copies(), Path("a.mid.~1~").read_bytes()) == (["a.mid.~1~"], original)


@pytest.mark.parametrize(
    "arguments",
    [
        ["a.mml", "-o", "lib.mml"],
        ["a.mml", "--filter", "f.mac", "--to", "mid", "-o", "f.mac"],
        ["a.mml", "--to", "mid", "-o", "midic.toml"],
        ["p.midilc", "--link", "lib.midilc", "--to", "csv", "-o", "lib.midilc"],
        ["lib.madi", "sub/b.mml", "--to", "mml", "-o", "./"],
    ],
)
def test_a_file_that_was_read_is_never_written(cli, write, arguments):
    texts = {"lib.mml": "$k = c;", "f.mac": "", "midic.toml": "seed = 1", "lib.midilc": "Number n;"}
    for name, text in texts.items():
        write(name, text)
    write("a.mml", "#include 'lib.mml'\n$k")
    write("sub/b.mml", "#include '../lib.mml'\n$k")
    write("p.midilc", "play(C);")
    write("lib.madi", "$MADI")
    done = cli(*arguments)
    assert (done.status, "this run has read" in done.err) == (1, True)
    assert {name: Path(name).read_text() for name in texts} == texts


@pytest.mark.parametrize("name", ["a.mml", "a.MID", "f.mac"])
def test_junit_refuses_a_song(cli, write, name):
    write("b.mml", "c")
    done = cli("test", "--junit", name, "b.mml")
    assert (done.status, f"would write XML over {name}" in done.err) == (2, True)
    assert not Path(name).exists()


def test_names_that_differ_in_case_collide_only_where_they_would_merge(write, monkeypatch):
    entries = [discovery.Entry(name, "", name, Options()) for name in ("a.mml", "A.madi")]
    write("probe", "")
    assert files.ignores_case("not/there") == os.path.exists("PROBE")
    monkeypatch.setattr(discovery, "ignores_case", lambda folder: False)
    discovery.check_distinct(entries, ["a.mid", "A.mid"])
    monkeypatch.setattr(discovery, "ignores_case", lambda folder: True)
    with pytest.raises(midic.CompileError, match="would both be written"):
        discovery.check_distinct(entries, ["a.mid", "A.mid"])
