"""The record of the text that midic has written, by which it knows its own unedited output.

It is in the user's cache folder, with a small file for each output. Without its record, an output
counts as somebody's work.
"""

import os
from contextlib import suppress
from hashlib import sha256


def mark_as_own(path: str, data: bytes) -> None:
    record = _record_of(path)
    with suppress(OSError):
        os.makedirs(os.path.dirname(record), exist_ok=True)
        with open(record, "wb") as file:
            file.write(_fingerprint(data))


def is_marked_as_own(path: str, data: bytes) -> bool:
    try:
        with open(_record_of(path), "rb") as file:
            return file.read() == _fingerprint(data)
    except OSError:
        return False


def _record_of(path: str) -> str:
    name = sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()
    return os.path.join(_cache_folder(), "outputs", name)


def _cache_folder() -> str:
    if named := os.environ.get("MIDIC_CACHE_DIR"):
        return named
    from platformdirs import user_cache_dir

    return user_cache_dir("midic", appauthor=False)


def _fingerprint(data: bytes) -> bytes:
    """Line ends make no difference, since git may have changed them."""
    return sha256(data.replace(b"\r\n", b"\n")).digest()
