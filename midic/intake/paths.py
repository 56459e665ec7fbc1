"""Shorter ways to write a path, which still mean the same file.

`os.path` drops `name/..` without looking, but after a symbolic link `..` leads elsewhere.
"""

import os

# No system opens a longer path, so a longer one is not worth a look at each of its folders.
_LONGEST = 4096


def tidied(path: str) -> str:
    """The path without `.` and `name/..`. A relative path stays relative."""
    if os.name == "nt":
        # Windows itself drops them before it follows any link.
        return os.path.normpath(path)
    names = path.split(os.sep)
    if len(path) > _LONGEST or {"", os.curdir, os.pardir}.isdisjoint(names[1:]):
        return path.removeprefix("./")
    kept = os.path.normpath(path.removesuffix(path.lstrip(os.sep)))
    for index, name in enumerate(names):
        if name in ("", os.curdir, os.pardir) and not os.path.isdir(kept):
            # This path leads nowhere, and a shorter one might lead to a file.
            return os.sep.join([kept, *names[index:]])
        if name == os.pardir and os.path.islink(kept):
            real = os.path.realpath(kept)
            kept = real if os.path.isabs(path) else os.path.relpath(real)
        kept = os.path.normpath(os.path.join(kept, name))
    return kept


def absolute(path: str) -> str:
    return os.path.abspath(tidied(path) if os.pardir in path else path)


def seen_from(folder: str, path: str) -> str:
    """The path as a relative one, unless it is on another drive or names a device."""
    try:
        return os.path.relpath(absolute(path), absolute(folder))
    except ValueError:
        return absolute(path)
