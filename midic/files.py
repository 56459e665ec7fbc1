"""Reading and writing files, so that a failure never leaves half of one."""

import errno
import os
import stat
from contextlib import suppress

from midic.context import Context
from midic.diagnostics import Invalid
from midic.limits import MAX_FILE_BYTES, too_large_a_file
from midic.source import Source, decode_source
from midic.wording import quote

_STANDARD_OUTPUT = 1
_CHUNK = 2**20


def read_file(path: str | int) -> bytes:
    with open(path, "rb", closefd=isinstance(path, str)) as file:
        chunks = []
        # In pieces, because a device may never end.
        while chunk := file.read(_CHUNK):
            chunks.append(chunk)
            if len(chunks) * _CHUNK > MAX_FILE_BYTES:
                raise OSError(errno.EFBIG, too_large_a_file(), path)
    return b"".join(chunks)


def read_dependency(path: str, context: Context) -> Source:
    """Read a text file that the input refers to, and remember that it does."""
    context.dependencies.append(path)
    try:
        return decode_source(read_file(path), path, context)
    except OSError as error:
        raise Invalid(f"cannot read {quote(path)}: {reason(error)}") from None


def reason(error: OSError) -> str:
    """Why a file operation failed, to follow a colon."""
    if isinstance(error, IsADirectoryError):
        return "it is a folder, not a file"
    return (error.strerror or str(error)).lower()


def write_file(path: str, data: bytes) -> None:
    """Replace a file all at once, keeping its permissions and any link that leads to it."""
    try:
        existing = os.stat(path)
    except FileNotFoundError:
        existing = None
    if existing and (not stat.S_ISREG(existing.st_mode) or is_standard_output(path)):
        # A device, a pipe or a redirection cannot be replaced, only written to.
        with open(path, "ab") as file:
            file.write(data)
        return
    if existing and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".midic-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            file.write(data)
        if existing:
            os.chmod(temporary, stat.S_IMODE(existing.st_mode))
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def is_standard_output(path: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(_STANDARD_OUTPUT))
    except OSError:
        return False
