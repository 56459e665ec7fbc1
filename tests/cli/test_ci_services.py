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
    outer = {name: value for name, value in os.environ.items() if not name.startswith("GITHUB_")}
    env = {**outer, "RUNNER_TEMP": str(temporary), "MIDIC_PYTHON": sys.executable, **values}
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


@pytest.mark.slow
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


def clone(*flags):
    for setting in ("uploadpack.allowFilter", "uploadpack.allowAnySHA1InWant"):
        git("-C", "origin", "config", setting, "true")
    git("clone", *flags, Path("origin").absolute().as_uri(), "clone")


def compare_in_clone(base, **more):
    values = {"SONGS": "songs", "AGAINST": "base", "SOUNDFONT": "none", "FROM": "", "BASE": base}
    done = run_step("Test the songs", "clone", **values, **more)
    return [line for line in done.stdout.splitlines() if line.startswith("FAIL")], done


@pytest.fixture
def pull_request(write):
    """It changes ours.mml, while its base has moved on and changed theirs.mml.

    Gives the base that the event names, and the merge, which is the origin's HEAD.
    """
    write("origin/songs/ours.mml", "c")
    write("origin/songs/theirs.mml", "c")
    write("origin/art/cover.txt", "A cover")
    stale = commit("origin")
    write("origin/songs/ours.mml", "d")
    head = commit("origin")
    git("-C", "origin", "checkout", "-b", "merge", stale)
    write("origin/songs/theirs.mml", "e")
    commit("origin")
    git("-C", "origin", "merge", "--message", f"Merge\n\nparent {stale}", head)
    return stale, git("-C", "origin", "rev-parse", "HEAD").strip()


@pytest.mark.slow
@needs_git
@needs_bash
@pytest.mark.parametrize("depth", [[], ["--depth=1"], ["--depth=2"]])
@pytest.mark.parametrize("is_sparse", [False, True])
def test_a_pull_request_is_compared_with_what_it_was_merged_into(pull_request, depth, is_sparse):
    stale, merge = pull_request
    clone(*depth, *(["--sparse", "--filter=blob:none"] if is_sparse else []))
    if is_sparse:
        git("-C", "clone", "sparse-checkout", "set", "songs")
    failures, done = compare_in_clone(stale, GITHUB_EVENT_NAME="pull_request", GITHUB_SHA=merge)
    assert failures == ["FAIL songs/ours.mml"]
    assert "pitch C3 -> D3" in done.stdout
    objects = git("-C", "clone", "rev-list", "--objects", "--missing=allow-any", "--all")
    assert ("cover.txt" in objects) != is_sparse
    assert Path("clone/.git/shallow").exists() == bool(depth)


@pytest.mark.slow
@needs_git
@needs_bash
def test_a_merge_that_was_checked_out_by_its_ref_counts_too(pull_request):
    stale, merge = pull_request
    clone("--depth=1")
    git("-C", "clone", "update-ref", "refs/remotes/pull/7/merge", merge)
    failures, _ = compare_in_clone(stale, GITHUB_EVENT_NAME="pull_request_target", GITHUB_SHA=stale)
    assert failures == ["FAIL songs/ours.mml"]


@pytest.mark.slow
@needs_git
@needs_bash
@pytest.mark.parametrize("event", ["push", "pull_request"])
def test_any_other_merge_is_compared_with_the_base_of_the_event(pull_request, event):
    base, merge = pull_request
    clone("--depth=1")
    sha = merge if event == "push" else "1" * 40
    failures, _ = compare_in_clone(base, GITHUB_EVENT_NAME=event, GITHUB_SHA=sha)
    assert failures == ["FAIL songs/ours.mml", "FAIL songs/theirs.mml"]


@pytest.mark.slow
@needs_git
@needs_bash
def test_the_action_fetches_the_old_commit_of_a_submodule(write, monkeypatch):
    write("kit/part.mml", "c")
    commit("kit")
    write("origin/songs/a.mml", "#include '../my kit/part.mml'")
    commit("origin")
    git("-C", "origin", "submodule", "add", Path("kit").absolute().as_uri(), "my kit")
    base = commit("origin")
    write("kit/part.mml", "d")
    commit("kit")
    git("-C", "origin/my kit", "pull")
    commit("origin")
    clone("--depth=1", "--recurse-submodules", "--shallow-submodules")
    assert "pitch C3 -> D3" in compare_in_clone(base)[1].stdout


@pytest.mark.slow
@needs_git
@needs_bash
def test_the_action_reads_a_checkout_that_belongs_to_another_user(pull_request):
    clone()
    _, done = compare_in_clone(pull_request[0], GIT_TEST_ASSUME_DIFFERENT_OWNER="1")
    assert "pitch C3 -> D3" in done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has container jobs")
@pytest.mark.parametrize(("before", "after"), [("", ""), ("/own", ":/own")])
def test_both_steps_show_python_where_its_library_is(write, before, after):
    link = 'mkdir -p "$4/bin" && ln -s "$0" "$4/bin/python"'
    script = f'#!/bin/sh\necho "$LD_LIBRARY_PATH"\n[ "$3" != venv ] || {{ {link}; }}\n'
    python = write("tools/bin/python", script)
    python.chmod(0o755)
    values = {"SOUNDFONT": "none", "LD_LIBRARY_PATH": before}
    first = run_step("Install midic", PYTHON=str(python), GITHUB_ENV="env", **values)
    values |= [Path("env").read_text().strip().split("=")]
    second = run_step("Test the songs", SONGS=".", FROM="", AGAINST="golden", BASE="", **values)
    assert (first.stdout + second.stdout).split() == [f"{Path.cwd()}/tools/lib{after}"] * 3


def test_the_hooks_take_the_songs_that_use_an_edited_file(cli, write):
    def hook(name, *files):
        program, *arguments = shlex.split(HOOKS[name]["entry"])
        assert program == "midic"
        return cli(*arguments, *HOOKS[name]["args"], *files)

    write("README.md", "Songs")
    assert [hook(name, "README.md").status for name in HOOKS] == [0, 0]
    write("songs/a.mml", "$tune = c;\n#include 'part.mml'")
    write("songs/part.mml", "$tune d")
    assert cli("test", "songs", "--update").status == 0
    write("songs/draft.mml", "c5")
    assert [hook(name, "songs/part.mml", "README.md").status for name in HOOKS] == [0, 0]
    assert hook("midic-test", "songs/golden/a.mml.mid").out == "1 passed, 0 failed\n"
    write("songs/part.mml", "$tune e")
    assert "D3 -> E3" in hook("midic-test", "songs/part.mml").out
    write("songs/part.mml", "$tune e5")
    assert "part.mml:1:7: error" in hook("midic-check", "songs/part.mml").err
