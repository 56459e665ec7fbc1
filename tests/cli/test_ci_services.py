"""GitHub's action, and the hooks for pre-commit."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT
from tests.repository import commit, git, needs_git

YAML = pytest.importorskip("ruamel.yaml").YAML
needs_bash = pytest.mark.skipif(os.name == "nt", reason="the steps are run by bash")
ACTION = YAML(typ="safe").load(ROOT / "action.yml")
STEPS = {step["name"]: step for step in ACTION["runs"]["steps"] if "run" in step}
HOOKS = {hook["id"]: hook for hook in YAML(typ="safe").load(ROOT / ".pre-commit-hooks.yaml")}


def run_step(name, folder=".", **values):
    step = STEPS[name]
    assert values.keys() >= step["env"].keys()
    temporary = Path("temporary").absolute()
    temporary.mkdir(exist_ok=True)
    env = {**os.environ, "RUNNER_TEMP": str(temporary), "MIDIC_PYTHON": sys.executable, **values}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


def test_inputs_reach_the_shell_only_through_the_environment():
    assert [name for name, step in STEPS.items() if "${{" in step["run"]] == []


@needs_bash
def test_the_action_installs_its_own_checkout(write):
    values = {"GITHUB_ACTION_PATH": str(ROOT), "GITHUB_ENV": "env"}
    # The real pip would need the network, so the environment that is made has a stand-in.
    python = write("python", '#!/bin/sh\nmkdir -p "$4/bin"\ncp "$0.inner" "$4/bin/python"\n')
    inner = write("python.inner", '#!/bin/sh\necho "$@"\n')
    for each in (python, inner):
        each.chmod(0o755)
    done = run_step("Install midic", PYTHON=str(python), SOUNDFONT="auto", **values)
    assert done.stdout.startswith("-I -m pip install ")
    assert done.stdout.endswith(f" {ROOT}[sound]\n")
    assert Path("env").read_text() == f"MIDIC_PYTHON={Path.cwd()}/temporary/midic/bin/python\n"


@needs_git
@needs_bash
@pytest.mark.parametrize(
    ("against", "has_base", "status", "said"),
    [
        ("base", True, 1, "pitch C3 -> D3"),
        ("base", False, 0, "only checked"),
        ("golden", True, 1, "no usable golden file"),
        ("$(touch ran)", True, 2, "base or golden"),
    ],
)
def test_the_action_in_a_shallow_clone(write, against, has_base, status, said):
    folder = "-my $(touch ran) songs"
    write(f"origin/{folder}/a.mml", "c")
    write("origin/midic.py", "raise SystemExit(9)")
    base = commit("origin")
    write(f"origin/{folder}/a.mml", "d")
    commit("origin")
    git("clone", "--depth=1", Path("origin").absolute().as_uri(), "clone")
    values = {"SONGS": f"{folder}\n", "AGAINST": against, "SOUNDFONT": "none", "FROM": "mml"}
    done = run_step("Test the songs", "clone", BASE=base if has_base else "0" * 40, **values)
    assert (done.returncode, said in done.stdout) == (status, True)
    assert Path("temporary/midic-review.html").exists() == (status == 1)
    assert not Path("clone/ran").exists()


def test_the_hooks_take_the_songs_that_use_an_edited_file(run, write):
    def hook(name, *files):
        program, *arguments = shlex.split(HOOKS[name]["entry"])
        assert program == "midic"
        return run(*arguments, *HOOKS[name]["args"], *files)

    write("README.md", "Songs")
    assert [hook(name, "README.md").returncode for name in HOOKS] == [0, 0]
    write("songs/a.mml", "$tune = c;\n#include 'part.mml'")
    write("songs/part.mml", "$tune d")
    assert run("test", "songs", "--update").returncode == 0
    write("songs/draft.mml", "c5")
    assert [hook(name, "songs/part.mml", "README.md").returncode for name in HOOKS] == [0, 0]
    assert hook("midic-test", "songs/golden/a.mml.mid").out == "1 passed, 0 failed\n"
    write("songs/part.mml", "$tune e")
    assert "D3 -> E3" in hook("midic-test", "songs/part.mml").out
    write("songs/part.mml", "$tune e5")
    assert "part.mml:1:7: error" in hook("midic-check", "songs/part.mml").err
