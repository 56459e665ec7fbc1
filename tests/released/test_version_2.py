"""What users stored with commit 48f5f7d. Never rewrite these files.

That commit wrote the golden files, and everything in written/ from book/duet.mabi.
"""

import pickle
import shutil
from pathlib import Path

import pytest

import midic
from midic.context import Options
from tests.helpers import music

STORED = Path(__file__).with_name("version-2")


@pytest.mark.parametrize(("folder", "songs"), [("book", 4), ("edited", 1), ("filtered", 1)])
def test_golden_files_still_pass_and_have_the_same_bytes(cli, folder, songs):
    shutil.copytree(STORED / folder, folder)
    assert cli("test", folder, "--strict", "--exact").out.strip() == f"{songs} passed, 0 failed"


@pytest.mark.parametrize("format", ["json", "madi", "csv", "mml", "mabi"])
def test_written_files_open_whole(format):
    song, original = (midic.load(STORED / f"written/duet.{each}") for each in (format, "mid"))
    assert music(song) == music(original)


def test_pickles_load():
    song, notes, options = pickle.loads((STORED / "written/duet.pickle").read_bytes())
    assert (song, notes) == (midic.load(STORED / "written/duet.mid"), song.notes())
    assert options == Options(transpose=2, no_source=True)
