"""Formats that other packages add."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import midic
from tests.helpers import DOCS, code_blocks, pitches

[PROJECT], [MODULE] = (code_blocks(DOCS / "plugins.md", language) for language in ("ini", "py"))


@pytest.fixture
def install(write, monkeypatch):
    """Lays a package out as an installer does."""
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("site"))

    def install(format, code):
        write(f"site/{format}_pkg-1.dist-info/METADATA", f"Name: {format}-pkg\nVersion: 1\n")
        points = f"[midic.formats]\n{format} = guest_{format}\n"
        write(f"site/{format}_pkg-1.dist-info/entry_points.txt", points)
        write(f"site/guest_{format}.py", code)

    return install


@pytest.mark.slow
@pytest.mark.skipif(
    not (find_spec("pip") and find_spec("setuptools")), reason="pip or setuptools is missing"
)
def test_the_manuals_example_installs_and_runs(cli_process, write, monkeypatch):
    write("package/pyproject.toml", PROJECT)
    write("package/midic_pitches.py", MODULE)
    flags = "--quiet", "--no-index", "--no-build-isolation", "--target", "site"
    subprocess.run([sys.executable, "-m", "pip", "install", *flags, "./package"], check=True)
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("site"))
    assert cli_process(write("tune.pitches", "60\n64\n")).err == ""
    assert pitches(midic.load("tune.mid")) == [60, 64]
    assert (
        cli_process(write("song.mml", "o3 c d"), "--to", "pitches", "-o", "-").stdout == b"60\n62\n"
    )


@pytest.mark.slow
def test_it_works_in_every_command_and_in_the_api(cli_process, write, install):
    install("pitches", MODULE)
    write("songs/a.PITCHES", "60\n" * 40_000)
    write("songs/b.pitches", "60\n62\n")
    write("c.txt", "60\n64\n")
    assert cli_process("songs", "-o", "out", "-j2", "--to", "pitches").err == "2 built, 0 failed\n"
    assert "2 updated" in cli_process("test", "songs", "--update").out
    assert "2 checked" in cli_process("check", "songs").err
    assert "D4 -> E4" in cli_process("diff", "songs/b.pitches", "c.txt", "--from", "pitches").out
    assert "D4" in cli_process("show", "songs/b.pitches", "--events").out
    code = "import midic; midic.save(midic.load('songs/b.pitches', max_events=9), 'd.pitches')"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert Path("d.pitches").read_bytes() == b"60\n62\n"


def test_a_mistake_in_its_input_is_shown_like_any_other(cli_process, write, install):
    install("pitches", MODULE)
    write("a.pitches", "60\nsixty\n")
    assert cli_process("a.pitches").err == (
        "a.pitches:2:1: error: expected a pitch from 0 to 127\n  2 | sixty\n    | ^\n"
    )


@pytest.mark.slow
def test_it_cannot_replace_ours_and_is_not_imported_for_them(cli_process, write, install):
    loud = "import sys; print('imported', file=sys.stderr)\n" + MODULE
    install("mml", loud)
    install("other", loud.replace('".pitches"', '".MML", ".mid", ".mac"'))
    write("songs/a.mml", "c")
    write("songs/f.mac", "")
    write("songs/midic.toml", "")
    for arguments in ("songs/a.mml", "songs/a.mid --from mid --to mml -o -", "check songs/f.mac"):
        assert cli_process(*arguments.split()).err == ""
    assert cli_process("songs").err == "1 built, 0 failed\n"
    code = (
        "import sys, midic; midic.load('songs/a.mml'); print('importlib.metadata' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import nothing_at_all", "nothing_at_all"),
        ("raise SystemExit(3)", "SystemExit"),
        ("def read(data, name): pass", "needs EXTENSIONS"),
        ("EXTENSIONS = ['.bad']", "neither read nor write"),
        ("EXTENSIONS = ['.bad']\ndef read(data, name): 1 / 0", "ZeroDivisionError"),
        ("EXTENSIONS = ['.bad']\ndef read(data, name): return []", "not a Song"),
        (MODULE.replace("pitches", "bad").replace("100))", "300))"), "track 0: the event"),
    ],
)
def test_a_broken_one_names_its_package(cli_process, write, install, code, words):
    install("bad", code)
    done = cli_process(write("a.bad", "60"))
    assert (done.status, "package bad-pkg" in done.err, words in done.err) == (1, True, True)
    assert cli_process(write("tune.txt", "MML@c;")).status == 0


@pytest.mark.slow
def test_a_broken_one_is_mentioned_where_it_may_have_been_meant(cli_process, write, install):
    install("bad", "?")
    install("text", "EXTENSIONS = ['.text']\ndef write(song): return 'words'")
    assert "package bad-pkg is broken" in cli_process(write("a.unknown", "60")).err
    assert "write gave str" in cli_process(write("a.mml", "c"), "--to", "text").err
    assert "cannot read the format" in cli_process("a.mml", "--from", "text").err
