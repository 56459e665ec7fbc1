"""Takes the score out of an `.mxl` file, in memory."""

import io
import struct
import zlib
from contextlib import suppress
from typing import TYPE_CHECKING, NoReturn
from xml.parsers import expat

from midic.diagnostics import Invalid, Report
from midic.diagnostics.limits import MAX_FILE_BYTES, declared_entity, too_large_a_file
from midic.diagnostics.wording import quote

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

ARCHIVE_MARK = b"PK"
_CONTAINER = "META-INF/container.xml"
_ENCRYPTED = 0x41
_CHUNK_BYTES = 2**20


def score_in(data: bytes, report: Report) -> bytes:
    """The data itself, unless it is an archive."""
    if not data.startswith(ARCHIVE_MARK):
        return data
    from zipfile import BadZipFile, ZipFile

    try:
        with ZipFile(io.BytesIO(data)) as archive:
            return _unpacked(archive, _score_member(archive, report))
    except Invalid as fault:
        report.fail(fault.message)
    except (
        BadZipFile,
        zlib.error,
        struct.error,
        EOFError,
        NotImplementedError,
        OverflowError,
        ValueError,
    ) as error:
        report.fail(f"this zip archive is damaged: {quote(str(error) or 'it ends too soon')}")


def _score_member(archive: "ZipFile", report: Report) -> "ZipInfo":
    members = {member.filename: member for member in archive.infolist()}
    if _CONTAINER in members:
        paths = _root_files(_unpacked(archive, members[_CONTAINER]))
        if paths and paths[0] in members:
            return members[paths[0]]
    for name, member in members.items():
        is_aside = name.startswith(("META-INF/", "__MACOSX/"))
        if name.lower().endswith((".xml", ".musicxml")) and not is_aside:
            message = f"{_CONTAINER} names no score in this archive; took {quote(name)}"
            report.warn(message, code="damaged-file")
            return member
    raise Invalid("this zip archive holds no score")


def _root_files(container: bytes) -> list[str]:
    paths = []

    def enter(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "rootfile" and "full-path" in attributes:
            paths.append(attributes["full-path"])

    def refuse(*declaration: object) -> NoReturn:
        raise Invalid(f"{_CONTAINER}: {declared_entity()}")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = enter, refuse
    # The last two are for an encoding that expat lacks.
    with suppress(expat.ExpatError, LookupError, ValueError):
        parser.Parse(container.lstrip(), True)
    return paths


def _unpacked(archive: "ZipFile", member: "ZipInfo") -> bytes:
    """zipfile counts what it unpacks, and refuses a member that outgrows the size it claims."""
    from zipfile import ZIP_DEFLATED, ZIP_STORED

    name = f"{quote(member.filename)} in this archive"
    if member.flag_bits & _ENCRYPTED:
        raise Invalid(f"{name} has a password")
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise Invalid(f"{name} is neither stored nor deflated")
    if member.file_size > MAX_FILE_BYTES:
        raise Invalid(f"cannot read {name}: {too_large_a_file()}")
    with archive.open(member) as file:
        return b"".join(iter(lambda: file.read(_CHUNK_BYTES), b""))
