"""`System.Read` and `System.Write`: only in the folders that are allowed, and held back."""

import os
from pathlib import Path

from midic.context import Context
from midic.diagnostics import Invalid, Place
from midic.diagnostics.limits import MAX_FILE_BYTES, too_much_held_text
from midic.diagnostics.wording import quote
from midic.intake.files import path_in, read_file, reason

_IS_PRECIOUS = "this would write over a song, a ruleset or an output of this run"


def read_text(name: str, context: Context) -> str:
    path, files = _allowed(name, context.options.allow_read, "--allow-read"), context.data_files
    if path in files.held:
        return files.held[path][0].decode()
    files.read.append(path)
    try:
        _check_regular(name, path)
        return read_file(path).decode("utf-8-sig")
    except OSError as error:
        raise Invalid(f"cannot read {quote(name)}: {reason(error)}") from None
    except UnicodeDecodeError:
        raise Invalid(f"cannot read {quote(name)}: it is not UTF-8") from None


def hold_text(name: str, text: str, place: Place, context: Context) -> None:
    path, files = _allowed(name, context.options.allow_write, "--allow-write"), context.data_files
    _check_regular(name, path)
    if not os.path.isdir(os.path.dirname(path)):
        raise Invalid(f"cannot write {quote(name)}: its folder does not exist")
    if path not in files.held and _is_precious(path, context):
        raise Invalid(_IS_PRECIOUS)
    data = text.encode(errors="replace")
    files.held_bytes += len(data) - len(files.held[path][0] if path in files.held else b"")
    if files.held_bytes > MAX_FILE_BYTES:
        raise Invalid(too_much_held_text())
    files.held[path] = data, place


def check_held_files(context: Context) -> None:
    """A later filter may have drawn in a file that an earlier one means to write."""
    for path, (_, place) in context.data_files.held.items():
        if _is_precious(path, context):
            context.report.error(_IS_PRECIOUS, place)


def _allowed(name: str, folders: tuple[str, ...], flag: str) -> str:
    path = Path(os.path.realpath(path_in("", name)))
    if not any(path.is_relative_to(os.path.realpath(folder)) for folder in folders):
        raise Invalid(f"{quote(name)} is in no folder that {flag} allows", f"pass {flag} FOLDER")
    return str(path)


def _check_regular(name: str, path: str) -> None:
    if os.path.lexists(path) and not os.path.isfile(path):
        raise Invalid(f"{quote(name)} is not a regular file")


def _is_precious(path: str, context: Context) -> bool:
    read = (context.report.file or "", *context.dependencies, *context.options.filters)
    return path in context.data_files.protected or path in map(os.path.realpath, set(read))
