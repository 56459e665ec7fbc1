"""Runs the tests in `logic/`, of those modules of the page that need no browser."""

import subprocess

import pytest

from tests.helpers import ROOT, needs

pytestmark = [
    needs("node", "--version"),
    pytest.mark.skipif(not (ROOT / "backends").exists(), reason="this is not a checkout"),
]
FILES = sorted((ROOT / "tests/page/logic").glob("*.test.js"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_node_passes_the_tests_of_a_module(file):
    done = subprocess.run(["node", "--test", file], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
