"""What users stored with commit baa00c4. Never rewrite these files.

That commit wrote the golden files, and everything in written/ from scores/duet.musicxml.
"""

import pickle
import shutil
from pathlib import Path

import pytest

import midic
from midic.context import Context, Options
from tests.helpers import music

STORED = Path(__file__).with_name("version-3")


@pytest.mark.parametrize(("folder", "songs"), [("book", 2), ("edited", 1), ("scores", 1)])
def test_golden_files_still_pass_and_have_the_same_bytes(cli, folder, songs):
    shutil.copytree(STORED / folder, folder)
    assert cli("test", folder, "--strict", "--exact").out.strip() == f"{songs} passed, 0 failed"


@pytest.mark.parametrize("format", ["json", "madi", "csv", "mml"])
def test_written_files_open_whole(format):
    song, original = (midic.load(STORED / f"written/duet.{each}") for each in (format, "mid"))
    assert music(song) == music(original)


def test_pickles_load():
    song, options, warning = pickle.loads((STORED / "written/duet.pickle").read_bytes())
    assert song == midic.load(STORED / "written/duet.mid")
    assert Context(options).options._replace(further=()) == Options(
        trim=True, regrid="96", transpose=2
    )
    assert str(warning).startswith("<string>:1:3: warning: ")
