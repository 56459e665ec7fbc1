"""What users stored with the first release, and the modules that it had. Never rewrite these files.

Commit ce2eb11 wrote the golden files and everything in written/, the latter from
humanized/waltz.mml without its settings.
"""

import pickle
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import midic
from midic.compat.old_paths import OLD_PATHS
from tests.helpers import music, quietly

STORED = Path(__file__).with_name("version-1")
MODULES = (STORED / "modules.txt").read_text(encoding="utf-8").split()


@pytest.mark.parametrize(("folder", "songs"), [("humanized", 2), ("swung", 1), ("optimized", 2)])
def test_golden_files_still_pass_and_have_the_same_bytes(cli, folder, songs):
    shutil.copytree(STORED / folder, folder)
    assert cli("test", folder, "--strict").out == f"{songs} passed, 0 failed\n"
    for golden in Path(folder, "golden").iterdir():
        assert cli(Path(folder, golden.stem), "-o", "-").stdout == golden.read_bytes()


@pytest.mark.parametrize("format", ["json", "madi", "csv", "mml"])
def test_written_files_open_whole(format):
    original = midic.load(STORED / "written/waltz.mid")
    song = midic.load(STORED / f"written/waltz.{format}")
    assert music(song) == music(original)
    if format in ("csv", "mml"):
        assert midic.diff(original, song) == []
    else:
        assert quietly(midic.dumps, song, format) == quietly(midic.dumps, original, format)


def test_pickles_load():
    song, notes, diagnostic = pickle.loads((STORED / "written/waltz.pickle").read_bytes())
    assert song == midic.load(STORED / "written/waltz.mid")
    assert notes == song.notes()
    assert type(notes[0]) is midic.Note
    assert str(diagnostic).startswith("<string>:1:1: error: note length 5")


@pytest.mark.slow
def test_every_module_path_imports_in_a_fresh_process():
    code = "import importlib, sys; [importlib.import_module(name) for name in sys.argv[1:]]"
    assert len(MODULES) > 140
    subprocess.run([sys.executable, "-W", "error", "-c", code, *MODULES], check=True)


def test_a_moved_module_is_the_very_same_module():
    from midic import limits, song
    from midic.passes.retime import quantize

    assert limits is import_module("midic.diagnostics.limits")
    assert song.Song is midic.Song is midic.song.Song
    assert quantize is import_module("midic.passes.quantize").quantize
    later = (STORED.with_name("version-2") / "surface.txt").read_text(encoding="utf-8").split()
    assert OLD_PATHS.keys() <= {*MODULES, *later}


def test_a_path_that_never_existed_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("midic.nothing")
    assert not hasattr(midic, "nothing")
