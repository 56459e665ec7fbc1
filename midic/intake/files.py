"""Reading and writing files, so that a failure never leaves half of one."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.limits import MAX_FILE_BYTES, too_large_a_file
from midic.diagnostics.wording import printable_lines, quote
from midic.intake.paths import seen_from, tidied
from midic.intake.source import Source, decode_source
from midic.intake.trust import check_is_local, guard_reading, untrusted

_STANDARD_OUTPUT = 1
_CHUNK = 2**20
_IS_A_FOLDER = "it is a folder, not a file"


def read_file(path: str | int) -> bytes:
    with open(path, "rb", closefd=isinstance(path, str)) as file:
        return read_stream(file, path)


def read_stream(file: IO[bytes], name: str | int) -> bytes:
    chunks, size = [], 0
    # In pieces, because a device may never end.
    while chunk := file.read(_CHUNK):
        chunks.append(chunk)
        if (size := size + len(chunk)) > MAX_FILE_BYTES:
            raise OSError(errno.EFBIG, too_large_a_file(), name)
    return b"".join(chunks)


def read_current(path: str, context: Context) -> bytes:
    """As an editor holds it, if one does."""
    unsaved = context.unsaved.get(os.path.realpath(path)) if context.unsaved else None
    if unsaved is not None:
        return unsaved
    guard_reading(path, context.report)
    return read_file(path)


def read_dependency(path: str, context: Context) -> Source:
    """Read a text file that the input refers to, and remember that it does."""
    context.dependencies.append(path)
    try:
        return decode_source(read_current(path, context), path, context)
    except OSError as error:
        raise Invalid(f"cannot read {quote(path)}: {reason(error)}") from None


def path_in(folder: str, name: str) -> str:
    """The path for a name found in a source. On disk it is UTF-8, whatever the locale."""
    name = os.fsdecode(name.replace("\0", "\ufffd").encode())
    check_is_local(name, folder)
    return untrusted(tidied(os.path.join(folder, name)), folder)


def from_working_folder(path: str) -> str:
    """The path as a relative one, unless it is on another drive."""
    return seen_from(os.curdir, path)


def reason(error: OSError) -> str:
    """Why a file operation failed, to follow a colon."""
    if isinstance(error, PermissionError) and os.name == "nt":
        return _why_windows_denies(error.filename2 or error.filename)
    if isinstance(error, IsADirectoryError):
        return _IS_A_FOLDER
    if isinstance(error, FileExistsError | NotADirectoryError) or _leads_through_a_file(error):
        return "a file stands where a folder should"
    return (error.strerror or str(error)).lower()


def _leads_through_a_file(error: OSError) -> bool:
    """Windows says of such a path only that it was not found."""
    if not (isinstance(error, FileNotFoundError) and isinstance(error.filename, str)):
        return False
    return os.path.isfile(_nearest_existing(os.path.dirname(error.filename)))


def _nearest_existing(path: str) -> str:
    """The path or one above it. On Windows even the root may be missing, and is then the answer."""
    path = os.path.abspath(path)
    while not os.path.exists(path) and path != os.path.dirname(path):
        path = os.path.dirname(path)
    return path


def _why_windows_denies(path: object) -> str:
    """It gives one error for all of these."""
    if not isinstance(path, str) or not os.path.exists(path):
        return "permission denied"
    if os.path.isdir(path):
        return _IS_A_FOLDER
    if not os.access(path, os.W_OK):
        return "permission denied; it is marked read-only"
    return "permission denied; it is probably open in another program, such as a player or a game"


def write_file(path: str, data: bytes) -> None:
    """Replace a file all at once, keeping its permissions and any link that leads to it."""
    try:
        existing = os.stat(path)
    except FileNotFoundError:
        existing = None
    if existing and (not stat.S_ISREG(existing.st_mode) or is_standard_output(path)):
        # A device, a pipe or a redirection cannot be replaced, only written to.
        _write_through(_STANDARD_OUTPUT if is_standard_output(path) else path, data)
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


def write_standard_output(data: bytes) -> None:
    _write_through(_STANDARD_OUTPUT, data)


def _write_through(target: str | int, data: bytes) -> None:
    with noticing_a_closed_pipe(), open(target, "wb", closefd=isinstance(target, str)) as file:
        if file.isatty():
            # A song's text must not steer the terminal.
            data = printable_lines(data.decode(errors="backslashreplace")).encode()
        file.write(data)


@contextmanager
def noticing_a_closed_pipe() -> Iterator[None]:
    """Windows calls it an invalid argument."""
    try:
        yield
    except OSError as error:
        if os.name == "nt" and error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, "Broken pipe") from None
        raise


def is_standard_output(path: str) -> bool:
    try:
        status = os.stat(path)
        # On Windows every device, NUL included, has the file number 0.
        return status.st_ino != 0 and os.path.samestat(status, os.fstat(_STANDARD_OUTPUT))
    except OSError:
        return False


def is_same_file(first: str, second: str) -> bool:
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):
        return False


def ignores_case(folder: str) -> bool:
    """Whether its file system takes `a.mid` and `A.mid` for one file. The folder need not exist."""
    folder = _nearest_existing(folder)
    try:
        names = set(os.listdir(folder))
    except OSError:
        names = set()
    if name := next((each for each in names if each.swapcase() != each), None):
        return name.swapcase() not in names and os.path.lexists(
            os.path.join(folder, name.swapcase())
        )
    parent = os.path.dirname(folder)
    return parent != folder and ignores_case(parent)
