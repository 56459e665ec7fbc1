"""The bytes of a stored file, also if Git LFS keeps them."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import suppress

from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_FILE_BYTES, too_large_a_file
from midic.diagnostics.wording import printable
from midic.intake.files import from_working_folder, read_file
from midic.project.history.git import Repository, Stored

_SHA1_DIGITS = 40
_LFS_POINTER = re.compile(
    rb"version https://git-lfs\.github\.com/spec/v1\n(?:ext-.*\n)*"
    rb"oid sha256:([0-9a-f]{64})\nsize ([0-9]{1,20})\n"
)


class TooLarge(Invalid):
    """The file is past the limit of size, so it is no fault of ours that it cannot be read."""


def read_stored(
    repository: Repository, ids: dict[str, str]
) -> Iterator[tuple[str, bytes | Invalid]]:
    """`ids` are by path. Each path comes with its bytes, or with why they cannot be had."""
    for path, data in zip(ids, repository.contents(list(ids.values())), strict=True):
        pointer = _LFS_POINTER.fullmatch(data or b"")
        if data is None or (pointer and int(pointer[2]) > MAX_FILE_BYTES):
            yield path, TooLarge(f"{shown(path)}: {too_large_a_file()}")
        else:
            yield path, _from_lfs(repository, path, pointer[1].decode()) if pointer else data


def _from_lfs(repository: Repository, path: str, id: str) -> bytes | Invalid:
    def homes() -> Iterator[str]:
        yield path
        yield os.path.join(repository.git_folder(), "lfs", "objects", id[:2], id[2:4], id)

    for home in filter(os.path.isfile, homes()):
        with suppress(OSError):
            if hashlib.sha256(data := read_file(home)).hexdigest() == id:
                return data
    message = f"the old {shown(path)} is in Git LFS, and this clone lacks it"
    return Invalid(message, "run git lfs fetch origin, with that revision as a further argument")


def link_target(path: str, link: Stored) -> str:
    """Most links are as they were, and git need not be asked."""
    if os.path.islink(path) and _has_id(os.fsencode(target := os.readlink(path)), link.id):
        return target
    return os.fsdecode(next(link.repository.contents([link.id])) or b"")


def holds(path: str, stored: Stored) -> bool:
    """Whether the file has these bytes, but for the line ends that git gives a text on Windows."""
    try:
        data = read_file(path)
    except OSError:
        return False
    forms = {data} if b"\0" in data else {data, data.replace(b"\r\n", b"\n")}
    return any(_has_id(each, stored.id) for each in forms)


def _has_id(data: bytes, id: str) -> bool:
    digest = hashlib.sha1 if len(id) == _SHA1_DIGITS else hashlib.sha256
    return digest(b"blob %d\0%b" % (len(data), data)).hexdigest() == id


def shown(path: str) -> str:
    """The path of an old file, for a message."""
    return printable(from_working_folder(path))
