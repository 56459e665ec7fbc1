"""Finds a format by its name, a path or a file's content. Other packages are asked last."""

import os
import re

from midic.diagnostics.wording import quote
from midic.driver.format import HEAD_BYTES, Format, Reader, Role, Writer, plain_text
from midic.driver.format_table import FORMATS, MIDI

__all__ = ["FORMATS", "MIDI", "Format", "Reader", "Role", "Writer"]

FILTER_EXTENSION = ".mac"
_LINE = r"(?m)^[^\S\n]*+"
# No format has these, and no other package may.
_RESERVED_EXTENSIONS = ("", FILTER_EXTENSION, ".toml")


def format_names(role: Role) -> list[str]:
    """midic's own."""
    return [format.name for format in FORMATS if format.can(role)]


def format_choices(role: Role) -> str:
    """For an error: every name, and what is wrong with any package that should have added one."""
    from midic.driver.guest_formats import guest_formats, problems

    guests = [format.name for format in guest_formats() if format.can(role)]
    return "; ".join([", ".join(format_names(role) + guests), *problems()])


def format_named(name: str, role: Role) -> Format:
    """The format with this name or extension. Raises ValueError if it cannot play the role."""
    word = name.lower().removeprefix(".")
    named = (format for format in FORMATS if format.name == word and format.can(role))
    format = next(named, None) or _own_format(f".{word}")
    if format is None and word not in (each.name for each in FORMATS):
        from midic.driver.guest_formats import guest_named

        format = guest_named(word) or format_of_path(f"_.{word}")
    if format is None or not format.can(role):
        choices = format_choices(role)
        raise ValueError(f"midic cannot {role} the format {quote(name)}; choose from {choices}")
    return format


def format_of_path(path: str) -> Format | None:
    """None if its extension leaves that open."""
    extension = os.path.splitext(path)[1].lower()
    if (format := _own_format(extension)) or extension in _RESERVED_EXTENSIONS:
        return None if format and extension in format.shared_extensions else format
    from midic.driver.guest_formats import guest_with_extension

    return guest_with_extension(extension)


def sharing_format(path: str) -> Format | None:
    """The format that a file such as `a.xml` is in, unless its content tells of another."""
    extension = os.path.splitext(path)[1].lower()
    return next((format for format in FORMATS if extension in format.shared_extensions), None)


def _own_format(extension: str) -> Format | None:
    return next((format for format in FORMATS if extension in format.extensions), None)


def format_of_content(data: bytes) -> Format | None:
    if format := next((format for format in FORMATS if format.recognises(data)), None):
        return _or_its_dialect(format, data)
    text = plain_text(data)
    told = (f for f in FORMATS if f.telling_line and re.search(_LINE + f.telling_line, text))
    return next((_or_its_dialect(format, data) for format in told), None)


def _or_its_dialect(format: Format, data: bytes) -> Format:
    return next((f for f in FORMATS if f.dialect_of == format.name and f.owns(data)), format)


def format_of_file(path: str, data: bytes) -> Format | None:
    """The format in which to read a file."""
    named = format_of_path(path)
    if named is None or not named.can("read"):
        return format_of_content(data) or sharing_format(path)
    # This first look spares most runs the compiling of each dialect's pattern.
    may_be_misnamed = named.is_mml and plain_text(data[:HEAD_BYTES]).lstrip()[:1] in ("m", "[", "<")
    dialects = (format for format in FORMATS if may_be_misnamed and format.is_mml)
    return next((f for f in dialects if f.recognises(data)), _or_its_dialect(named, data))


def chooses_a_dialect(name: str, path: str) -> bool:
    """Whether `--from` with this name says what the path's extension leaves open."""
    own, named = format_of_path(path), format_named(name, "read")
    return own is not None and any(
        each.dialect_of == own.name and named in (each, own) for each in FORMATS
    )


def song_extensions() -> tuple[str, ...]:
    """The extensions of the files in a folder that count as songs."""
    return tuple(e for format in FORMATS if format.in_folders for e in format.folder_extensions)


def tested_song_extensions() -> tuple[str, ...]:
    """The extensions of the files in a folder that count as songs if they have a golden file."""
    return tuple(e for format in FORMATS if format.in_folders_if_tested for e in format.extensions)


def is_guest_song(path: str) -> bool:
    """Whether another package reads it."""
    format = format_of_path(path)
    return bool(format and format.package and format.can("read"))


def output_format(name: str | None, path: str | None) -> Format:
    """The format named, else that of the path's extension, else MIDI."""
    return format_named(name or os.path.splitext(path or "")[1] or "mid", "write")
