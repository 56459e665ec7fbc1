import re
import shutil
import subprocess
import sys

import pytest

import midic
from tests.helpers import ROOT, mml


def test_the_same_music_is_silent_unless_exact(run, write):
    write("a.mml", "cde")
    write("a.mid", midic.dumps(midic.optimize(mml("cde"))))
    write("b.mid", midic.dumps(mml("cde")))
    assert (run("diff", "a.mid", "a.mml").returncode, run("diff", "a.mid", "a.mml").out) == (0, "")
    assert run("diff", "--exact", "b.mid", "a.mml").returncode == 0
    assert run("diff", "--exact", "a.mid", "b.mid").returncode == 1


def test_notes_are_traced_to_where_they_were_typed(run, write):
    write("old.madi", "$MADI\n$TRACK\n[N=C3 T=0 D=90]\n[N=D3 T=96 D=90]\n  [N=G3 T=960 D=90]")
    write("lib.mml", "$x =\n  e;")
    write("new.mml", "#include 'lib.mml'\nc $x")
    done = run("diff", "old.madi", "new.mml")
    assert done.returncode == 1
    assert done.out.splitlines() == [
        "lib.mml:2:3: 1:2 channel 1: note D3 changed: pitch D3 -> E3 (through new.mml:2:3)",
        "old.madi:5:3: 3:3 channel 1: note G3 removed: 0.9375 beats, velocity 100",
        "2 differences: 1 changed, 1 removed",
    ]


def test_a_long_list_is_cut(run, write):
    write("a.mml", "c" * 5)
    write("b.mml", "d" * 5)
    lines = run("diff", "a.mml", "b.mml", "--limit", "2").out.splitlines()
    assert lines[2:] == ["5 differences: 5 changed (the first 2 are shown)"]


def test_the_errors_of_both_inputs_are_reported(run, write):
    write("a.mml", "c5")
    done = run("diff", "a.mml", "none.mid")
    assert (done.returncode, done.err.count("error:")) == (1, 2)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_git_setting_in_the_docs(write):
    def git(*arguments):
        identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        return subprocess.run(
            ["git", *identity, *arguments], capture_output=True, text=True, check=True
        ).stdout

    page = (ROOT / "docs/ci.md").read_text(encoding="utf-8")
    write(".gitattributes", re.search("echo '(.*)' >> .gitattributes", page)[1])
    key, converter = re.search(r'git config (\S+) "midic (.*)"', page).groups()
    git("init")
    git("config", key, f"'{sys.executable}' -m midic {converter}")
    write("a.mid", midic.dumps(mml("cde")))
    git("add", ".")
    git("commit", "-m", "First")
    write("a.mid", midic.dumps(mml("cfe")))
    assert re.search(r"(?m)^-1:2 .* note-on D3.*\n(.*\n)?\+1:2 .* note-on F3", git("diff"))
