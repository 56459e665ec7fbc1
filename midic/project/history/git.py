"""Reads a repository's objects, and lists its files.

The commands used here never open a file of the work tree to compare it, so git runs no hook or
filter, and writes nothing. It is also allowed no file monitor, and no protocol, or it would fetch
what a partial clone lacks.
"""

import os
import subprocess
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, NoReturn

from midic.diagnostics import Place, Report
from midic.diagnostics.limits import MAX_FILE_BYTES
from midic.diagnostics.wording import quote
from midic.intake.paths import absolute
from midic.intake.programs import find_program

LINK, SUBMODULE = b"120000", b"160000"
# A hook inherits these, and they would make git take any folder for the top of the work tree.
_OF_A_HOOK = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")
_OFFLINE = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "none", "LC_ALL": "C"}
_BYTES_AT_ONCE = 16 * 2**20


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

    def files_of(self, commit: str, folder: str | None = None) -> Iterator[tuple[str, Stored]]:
        """By their paths below `folder`, which is the top unless a submodule has moved since.

        A submodule gives its files, or stands for itself if this clone lacks them.
        """
        done = self._git("ls-tree", "-r", "-z", "--full-tree", commit)
        if done.returncode:
            self._fail_for_want_of_objects()
        submodules = cache(self.submodules)
        for (mode, _, id), path in _rows(done.stdout, folder or self.top):
            stored = Stored(self, mode, id.decode())
            if mode == SUBMODULE:
                homes = [path] if is_checked_out(path) or path in submodules() else submodules()
                clones = map(Repository, filter(is_checked_out, homes))
                if inner := next((each for each in clones if each._find_commit(stored.id)), None):
                    yield from inner.files_of(stored.id, path)
                    continue
            yield path, stored

    def contents(self, ids: list[str]) -> Iterator[bytes | None]:
        """None stands for a file past the limit of size, which is never read."""
        answers = self._git("cat-file", "--batch-check=%(objectsize)", given=_lines(ids))
        sizes = answers.stdout.splitlines()
        if len(sizes) != len(ids) or not all(map(bytes.isdigit, sizes)):
            self._fail_for_want_of_objects()
        batch, total = list[str](), 0
        for id, size in zip(ids, map(int, sizes), strict=True):
            if total + size > _BYTES_AT_ONCE or size > MAX_FILE_BYTES:
                yield from self._read(batch)
                batch, total = [], 0
            if size > MAX_FILE_BYTES:
                yield None
            else:
                batch.append(id)
                total += size
        yield from self._read(batch)

    def _read(self, ids: list[str]) -> Iterator[bytes]:
        if not ids:
            return
        done = self._git("cat-file", "--batch", given=_lines(ids))
        answer, start = done.stdout, 0
        for _ in ids:
            end = answer.find(b"\n", start)
            heading = answer[start:end].split()
            if done.returncode or end < 0 or len(heading) != 3:
                self._fail_for_want_of_objects()
            start = end + 1 + int(heading[2]) + 1
            yield answer[end + 1 : start - 1]

    def submodules(self) -> list[str]:
        """The folders of those that it has now, whether or not they are checked out."""
        return [path for (_, mode, *_), path in self._index() if mode == SUBMODULE]

    def left_out(self) -> list[str]:
        """The files that a sparse checkout keeps out of the work tree."""
        return [path for (tag, *_), path in self._index() if tag == b"S"]

    def _index(self) -> Iterator[tuple[list[bytes], str]]:
        return _rows(self._answer("ls-files", "-z", "-t", "--stage"), self.top)

    def ignored(self) -> list[str]:
        """A folder stands for all that is in it."""
        flags = "--others", "--ignored", "--exclude-standard", "--directory"
        names = self._answer("ls-files", "-z", *flags).split(b"\0")[:-1]
        return [_path_below(self.top, name) for name in names]

    def git_folder(self) -> str:
        """The one that all its work trees share."""
        name = self._answer("rev-parse", "--git-common-dir").removesuffix(b"\n")
        return os.path.join(self.top, os.fsdecode(name))

    def _answer(self, *arguments: str) -> bytes:
        done = self._git(*arguments)
        if done.returncode:
            self._fail("git cannot read this repository", f"git says: {_complaint(done)}")
        return done.stdout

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
    folder = absolute(path)
    while not os.path.isdir(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    done = Repository(folder)._git("rev-parse", "--show-toplevel")
    top = os.fsdecode(done.stdout.removesuffix(b"\n"))
    if done.returncode or not top:
        said = _complaint(done)
        if said and "not a git repository" not in said:
            Report().fail("git cannot open this repository", Place(path), f"git says: {said}")
        Report().fail(
            "--since needs a git repository, and this is in none",
            Place(path),
            "run git init and commit the songs, or leave --since out to use golden files",
        )
    return Repository(os.path.realpath(top))


def is_checked_out(folder: str) -> bool:
    """Whether the folder is the top of a work tree."""
    return os.path.exists(os.path.join(folder, ".git"))


def _rows(listing: bytes, folder: str) -> Iterator[tuple[list[bytes], str]]:
    """The words before each name, and its path. A name that leaves the folder is dropped."""
    for row in listing.split(b"\0")[:-1]:
        details, _, name = row.partition(b"\t")
        if (path := _path_below(folder, name)).startswith(os.path.join(folder, "")):
            yield details.split(), path


def _path_below(folder: str, name: bytes) -> str:
    return os.path.normpath(os.path.join(folder, os.fsdecode(name)))


def _lines(ids: list[str]) -> str:
    return "".join(f"{id}\n" for id in ids)


def _complaint(done: subprocess.CompletedProcess[bytes]) -> str:
    return " ".join(done.stderr.decode(errors="replace").removeprefix("fatal:").split())
