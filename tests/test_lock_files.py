"""npm's lock files fix what is installed, and say nothing of where it comes from."""

import json

import pytest

from tests.helpers import ROOT

FOLDERS = [".", "editors/vscode", "editors/vscode/tests/code-server"]

pytestmark = pytest.mark.skipif(not (ROOT / "editors").exists(), reason="this is not a checkout")


def packages_locked_in(folder):
    lock = json.loads((ROOT / folder / "package-lock.json").read_text(encoding="utf-8"))
    return {path: package for path, package in lock["packages"].items() if path}


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_lock_file_holds_no_registry_address(folder):
    packages = packages_locked_in(folder)
    assert [path for path in packages if "resolved" in packages[path]] == []


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_lock_file_has_a_checksum_for_every_package(folder):
    packages = packages_locked_in(folder)
    assert [path for path in packages if "integrity" not in packages[path]] == []


@pytest.mark.parametrize("folder", FOLDERS)
def test_npm_is_told_to_keep_addresses_out_of_a_lock_file(folder):
    settings = (ROOT / folder / ".npmrc").read_text(encoding="utf-8").splitlines()
    assert "omit-lockfile-registry-resolved=true" in settings
