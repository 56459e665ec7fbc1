"""Reads a repository's objects.

The commands used here never look at the index or the work tree, so git runs no hook, filter or file
monitor. It is also allowed no protocol, or it would fetch what a partial clone lacks.
"""

import os
import subprocess
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from midic.diagnostics import Place, Report
from midic.diagnostics.wording import quote
from midic.intake.programs import find_program

LINK, SUBMODULE = b"120000", b"160000"
# A hook inherits these, and they would make git take any folder for the top of the work tree.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_OFFLINE = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "none", "LC_ALL": "C"}


class Stored(NamedTuple):
    """A file, a link or a submodule in a commit."""

    repository: "Repository"
    mode: bytes
    id: str


class Repository(NamedTuple):
    top: str

    def commit_named(self, revision: str) -> str:
        commit = self._find_commit(revision)
        if commit is None:
            self._fail_for_want_of(revision)
        return commit

    def _find_commit(self, revision: str) -> str | None:
        # A colon may make git read the index, and a dash would make a flag.
        if revision.startswith(("-", ":", "^")) or "\0" in revision:
            return None
        done = self._git("rev-parse", "--quiet", "--verify", f"{revision}^{{commit}}")
        return done.stdout.decode().strip() if done.returncode == 0 else None

    def files_of(self, commit: str) -> Iterator[tuple[str, Stored]]:
        """With those of its submodules, where they are checked out."""
        done = self._git("ls-tree", "-r", "-z", "--full-tree", commit)
        if done.returncode:
            self._fail_for_want_of_objects()
        for row in done.stdout.split(b"\0")[:-1]:
            details, _, name = row.partition(b"\t")
            mode, _, id = details.split()
            path = os.path.normpath(os.path.join(self.top, os.fsdecode(name)))
            if not path.startswith(os.path.join(self.top, "")):
                continue
            if mode != SUBMODULE:
                yield path, Stored(self, mode, id.decode())
            elif os.path.exists(os.path.join(path, ".git")):
                inner = Repository(path)
                yield from inner.files_of(inner.commit_named(id.decode()))

    def contents(self, ids: list[str]) -> Iterator[bytes]:
        done = self._git("cat-file", "--batch", given="".join(f"{id}\n" for id in ids))
        answer, start = done.stdout, 0
        for _ in ids:
            end = answer.find(b"\n", start)
            heading = answer[start:end].split()
            if end < 0 or len(heading) != 3:
                self._fail_for_want_of_objects()
            start = end + 1 + int(heading[2]) + 1
            yield answer[end + 1 : start - 1]

    def _git(self, *arguments: str, given: str = "") -> subprocess.CompletedProcess[bytes]:
        program = find_program("git")
        if program is None:
            Report().fail("--since needs git, which is not on PATH", help="install git")
        kept = {name: value for name, value in os.environ.items() if name not in _OF_A_HOOK}
        command = [program, "-C", self.top, "-c", "core.fsmonitor=false", *arguments]
        return subprocess.run(
            command, input=given.encode(), capture_output=True, env=kept | _OFFLINE, check=False
        )

    def _fail_for_want_of(self, revision: str) -> NoReturn:
        if self._git("rev-parse", "--is-shallow-repository").stdout.strip() == b"true":
            self._fail(
                f"this clone is shallow, and lacks the revision {quote(revision)}",
                "run git fetch --unshallow, or give actions/checkout the input fetch-depth: 0",
            )
        self._fail(
            f"git knows no revision {quote(revision)}",
            "name a commit, a tag or a branch, such as HEAD or origin/main; git fetch gets more",
        )

    def _fail_for_want_of_objects(self) -> NoReturn:
        self._fail(
            "this clone lacks some files of that revision",
            "clone without --filter, or run git fetch --refetch --no-filter",
        )

    def _fail(self, message: str, help: str) -> NoReturn:
        Report().fail(message, help=help)


def repository_of(path: str) -> Repository:
    folder = os.path.abspath(path)
    while not os.path.isdir(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    done = Repository(folder)._git("rev-parse", "--show-toplevel")
    top = os.fsdecode(done.stdout.removesuffix(b"\n"))
    if done.returncode or not top:
        said = " ".join(done.stderr.decode(errors="replace").removeprefix("fatal:").split())
        if said and "not a git repository" not in said:
            Report().fail("git cannot open this repository", Place(path), f"git says: {said}")
        Report().fail(
            "--since needs a git repository, and this is in none",
            Place(path),
            "run git init and commit the songs, or leave --since out to use golden files",
        )
    return Repository(os.path.realpath(top))
