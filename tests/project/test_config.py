import os

import pytest

import midic
from tests.helpers import mml


@pytest.fixture
def project(write):
    write(
        "p/midic.toml",
        'include = ["lib"]\nfilters = ["humanize", "up.mac"]\nseed = 4\n'
        'optimize = true\nexclude = ["lib", "songs/draft*"]',
    )
    write("p/up.mac", "event.patch >= 0 { emit PROGRAM_CHANGE(0, 9); next; }")
    write("p/lib/k.mml", "$k = @pc1 cde;")
    write("p/songs/a.mml", "#include 'k.mml'\n$k")
    write("p/songs/draft1.mml", "?")


def expected(seed):
    return midic.apply_filter(mml("@pc10 cde"), "humanize", seed=seed)


def test_found_above_the_input_whatever_the_working_folder(run, project):
    wanted = midic.dumps(midic.optimize(expected(4)))
    assert run("p/songs/a.mml", "-o", "-").stdout == wanted
    assert run("a.mml", "-o", "-", cwd="p/songs").stdout == wanted


def test_flags_win(run, project):
    assert run("p/songs/a.mml", "-o", "-", "--seed", "0", "--no-optimize").stdout == midic.dumps(
        expected(0)
    )


def test_no_config_ignores_the_file(run, project):
    assert "cannot find" in run("p/songs/a.mml", "--no-config").err


def test_excluded_paths(run, project):
    assert run("p", "-o", "out").returncode == 0
    assert os.listdir("out/songs") == ["a.mid"]


def test_a_built_file_is_not_filtered_again_when_compared(run, project):
    run("p/songs/a.mml")
    assert run("diff", "p/songs/a.mid", "p/songs/a.mml").returncode == 0
    assert run("p/songs/a.mid", "-o", "-").stdout == midic.dumps(midic.optimize(expected(4)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("optimise = true", "did you mean 'optimize'?"),
        ('seed = "1"', "must be a whole number"),
        ("include = [1]", "must be a list of folders"),
        ("seed = = 1", "not valid TOML"),
        ('filters = ["humanise"]', "did you mean 'humanize'?"),
        ("[build]", "unknown key 'build'"),
    ],
)
def test_errors(run, write, text, words):
    write("midic.toml", "# Settings\n" + text)
    write("a.mml", "c")
    done = run("a.mml")
    assert (done.returncode, done.err[:13], words in done.err) == (1, "midic.toml:2:", True)
