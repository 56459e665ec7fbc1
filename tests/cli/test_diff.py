import json
import re
import subprocess

import pytest

import midic
from tests.helpers import DOCS, code_blocks, mml, needs, with_midic_on_the_path


def test_the_same_music_is_silent_unless_exact(cli, write):
    write("a.mml", "cde")
    write("a.mid", midic.dumps(midic.optimize(mml("cde"))))
    write("b.mid", midic.dumps(mml("cde")))
    assert (cli("diff", "a.mid", "a.mml").status, cli("diff", "a.mid", "a.mml").out) == (0, "")
    assert cli("diff", "--exact", "b.mid", "a.mml").status == 0
    assert cli("diff", "--exact", "a.mid", "b.mid").status == 1


def test_notes_are_traced_to_where_they_were_typed(cli, write):
    write("old.madi", "$MADI\n$TRACK\n[N=C3 T=0 D=90]\n[N=D3 T=96 D=90]\n  [N=G3 T=960 D=90]")
    write("lib.mml", "$x =\n  e;")
    write("new.mml", "#include 'lib.mml'\nc $x")
    done = cli("diff", "old.madi", "new.mml")
    assert done.status == 1
    assert done.out.splitlines() == [
        "lib.mml:2:3: bar 1:2 channel 1: note D3 changed: pitch D3 -> E3 (through new.mml:2:3)",
        "old.madi:5:3: bar 3:3 channel 1: note G3 removed: 0.9375 beats, velocity 100",
        "2 differences: 1 changed, 1 removed",
    ]


def test_a_long_list_is_cut(cli, write):
    write("a.mml", "c" * 5)
    write("b.mml", "defga")
    lines = cli("diff", "a.mml", "b.mml", "--limit", "2").out.splitlines()
    assert lines[2:] == ["5 differences: 5 changed (the first 2 lines are shown)"]
    assert cli("diff", "a.mml", "b.mml", "--limit", "1").out.endswith("(the first line is shown)\n")


def test_the_errors_of_both_inputs_are_reported(cli, write):
    write("a.mml", "c5")
    done = cli("diff", "a.mml", "none.mid")
    assert (done.status, done.err.count("error:")) == (1, 2)


def report(cli, write, old, new, *flags):
    write("a.mml", old)
    write("b.mml", new)
    return cli("diff", "a.mml", "b.mml", *flags).out.splitlines()[:-1]


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        (
            "$h = f+;\n/:60 c $h :/",
            "$h = g+;\n/:60 c $h :/",
            "b.mml:1:6: bar 1:2 channel 1: note F#3 changed: pitch F#3 -> G#3"
            " (60 like changes, to bar 30:4) (through b.mml:2:8)",
        ),
        (
            "c [ceg] [ceg]",
            "c ns4 [ceg] [ceg]",
            "b.mml:1:8: bar 1:2 channel 1: 6 notes transposed up 4 semitones, to bar 1:3"
            " (see also b.mml:1:3)",
        ),
        (
            "cd; @ch2 ef",
            "ns-1 cd; @ch2 ef",
            "b.mml:1:6: bar 1:1: 4 notes on 2 channels transposed down 1 semitone, to bar 1:2"
            " (see also b.mml:1:1)",
        ),
        (
            "v9 c d ( e",
            "v7 c d ( e",
            "b.mml:1:4: bar 1:1 channel 1: 3 notes softer, the first with velocity 79 -> 63,"
            " to bar 1:3 (see also b.mml:1:1)",
        ),
        ("c t112 d", "c t120 d", "b.mml:1:3: bar 1:2: tempo changed: value 112 bpm -> 120 bpm"),
    ],
)
def test_one_edit_is_one_line(cli, write, old, new, line):
    assert report(cli, write, old, new) == [line]


def test_keyed_humanize_leaves_the_other_notes_alone(cli, write):
    songs = "c /:50 d e :/", "c8 c8 /:50 d e :/", "--filter", "humanize"
    assert len(report(cli, write, *songs, "--arg", "keyed=1")) == 2
    assert len(report(cli, write, *songs)) > 4


def test_usage_errors_keep_to_the_style(cli):
    done = cli("diff", "a.mml", "--limit", "x", "--diagnostics=json")
    assert (done.status, json.loads(done.err)["severity"]) == (2, "error")
    assert cli("a.mml", "--diagnostics", "github", "--nope").err.startswith("::error::No such")


@pytest.fixture
def git(write):
    """A repository that is set up as docs/ci.md says."""

    def git(*arguments):
        identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        command = ["git", *identity, *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True, env=env).stdout

    env = with_midic_on_the_path()
    [setting] = code_blocks(DOCS / "ci.md", "sh")
    git("init")
    subprocess.run(["sh", "-ec", setting], check=True)
    return git


@pytest.mark.slow
@needs("git", "--version")
def test_the_git_setting_in_the_docs(git, write):
    names = ["-x.mid", "B.MID", "c.midi", "d.kar"]
    pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:%s\n"
    for tune, oid in (("cde", "1"), ("cfe r1", "2")):
        for name in names:
            write(name, midic.dumps(mml(tune)))
        write("empty.mid", "")
        write("large.mid", pointer % oid)
        git("add", ".")
        git("commit", "-m", tune)
    log = git("log", "-p")
    assert len(re.findall(r"(?m)^-1:2 .* note-on D3.*\n(?:.*\n)?\+1:2 .* note-on F3", log)) == 4
    assert len(re.findall(r"(?m)^\+2:4 .* end of track", log)) == 4
    assert log.count("+++ b/large.mid") == 2
