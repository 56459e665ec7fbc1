"""A git repository in the working folder."""

import os
import shutil
import subprocess

import pytest

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def git(*arguments):
    settings = ("user.name=test", "user.email=test@example.com", "protocol.file.allow=always")
    command = ["git", *(word for each in settings for word in ("-c", each)), *arguments]
    env = {**os.environ, "GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    return subprocess.run(command, env=env, capture_output=True, check=True, text=True).stdout


def commit(folder="."):
    git("init", "--quiet", folder)
    git("-C", folder, "add", "--all")
    git("-C", folder, "commit", "--quiet", "--allow-empty", "--message", "Songs")
    return git("-C", folder, "rev-parse", "HEAD").strip()
