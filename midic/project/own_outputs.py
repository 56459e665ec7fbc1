"""The record of the text that midic has written, by which it knows its own unedited output.

It is in the user's cache folder, with a small file for each output. Without its record, a song
counts as somebody's work, and a page, a piano roll or a report is judged by how it begins.
"""

import os
import re
from contextlib import suppress
from hashlib import sha256

from midic.intake.stamp import has_valid_stamp

_OWN_BEGINNINGS = (
    rb'<!doctype html>\s+<html lang="en">\s+<head>(\s+<meta [^>]*>)*'
    rb'\s+<meta name="generator" content="midic">',
    rb'<svg xmlns="http://www.w3.org/2000/svg" width="(\d+)" height="(\d+)" viewBox="0 0 \1 \2"'
    rb' font-family="sans-serif" font-size="12">\s+<title>[^<]*</title>'
    rb'\s+<rect width="\1" height="\2" fill="#fff"/>',
    rb'<\?xml [^>]*>\s+<testsuites [^>]*>\s+<testsuite name="midic" ',
)


def is_own_output(path: str, data: bytes) -> bool:
    if has_valid_stamp(data) or is_marked_as_own(path, data):
        return True
    # Or else a fresh container would keep a copy of every page, in every run.
    is_unrecorded = not os.path.exists(_record_of(path))
    return is_unrecorded and any(re.match(each, data) for each in _OWN_BEGINNINGS)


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
