"""A tidied path means the same file."""

import ntpath
import os
from itertools import product

import pytest

from midic.intake import paths
from midic.intake.paths import absolute, seen_from, tidied
from tests.intake.systems import pretend
from tests.platforms import native, needs_symlinks, posix_only

follows_links_first = posix_only("Windows drops .. before it follows a link")


@pytest.mark.parametrize(
    ("path", "tidy"),
    [
        ("cues/swung/../../lib", "lib"),
        ("cues/swung/../../lib/missing.mml", "lib/missing.mml"),
        ("./cues/./swung//a.mml", "cues/swung/a.mml"),
        ("./a.mml", "a.mml"),
        ("cues/..", "."),
        ("cues/../../a.mml", "../a.mml"),
    ],
)
def test_needless_steps_are_dropped(write, path, tidy):
    write("cues/swung/a.mml", "")
    assert tidied(path) == native(tidy)


@needs_symlinks
@follows_links_first
def test_every_short_path_leads_where_it_did_or_still_nowhere(write):
    def end_of(path):
        return os.path.realpath(path) if os.path.exists(path) else None

    for folder in (".", "a", "a/a"):
        write(f"{folder}/file", "")
    os.symlink("a/a", "link")
    os.symlink("nowhere", "a/link")
    for names in product(["a", "link", "file", "..", ".", ""], repeat=4):
        for path in ("./" + "/".join(names), "/".join([os.getcwd(), *names])):
            assert end_of(tidied(path)) == end_of(path), path
            assert os.path.isabs(tidied(path)) == os.path.isabs(path)


@needs_symlinks
@follows_links_first
def test_a_link_is_followed_only_to_leave_it(write):
    write("shared/kit/drums/a.mml", "")
    os.symlink("shared/kit", "kit")
    assert tidied("kit/drums/../a.mml") == "kit/a.mml"
    assert tidied("kit/../a.mml") == "shared/a.mml"
    assert absolute("kit/../a.mml") == os.path.abspath("shared/a.mml")


@pytest.mark.parametrize(
    ("path", "seen"),
    [("C:/songs/a/b.mml", "a\\b.mml"), ("D:/b.mml", "D:\\b.mml"), ("//nas/x/b", "\\\\nas\\x\\b")],
)
def test_a_path_on_another_drive_stays_absolute(monkeypatch, path, seen):
    pretend(monkeypatch, paths, name="nt", path=ntpath)
    assert seen_from("C:/songs", path) == seen
