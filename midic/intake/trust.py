"""What a folder of songs may make midic read, quote and write. What the user types is trusted."""

import errno
import os

from midic.diagnostics import Invalid, Report
from midic.diagnostics.wording import quote
from midic.intake.paths import seen_from

# Nothing private goes by these names, so such a file may be quoted wherever it is.
MUSIC_EXTENSIONS = (
    ".abc",
    ".kar",
    ".mabi",
    ".mac",
    ".madi",
    ".mid",
    ".midi",
    ".midilc",
    ".mlc",
    ".mmi",
    ".mml",
    ".mms",
    ".ms2mml",
    ".musicxml",
    ".mxl",
    ".play",
    ".rmi",
    ".smf",
)


class UntrustedPath(str):
    """A path that the user did not type: a file named it, or midic found it or made it up.

    `home` is the folder that it came from, and in which it is expected to stay.
    """

    home: str


def untrusted(path: str, home: str) -> UntrustedPath:
    marked = UntrustedPath(path)
    marked.home = home.home if isinstance(home, UntrustedPath) else home
    return marked


def stays_in(folder: str, path: str) -> bool:
    """Whether the path, with its links followed, is in the folder and in nothing hidden there."""
    inside, real = os.path.join(_real(folder), ""), os.path.join(_real(path), "")
    return real.startswith(inside) and f"{os.sep}." not in real[len(inside) - 1 :]


def check_is_local(name: str, folder: str) -> None:
    """Windows sends the user's credentials to any server at which it is merely asked to look."""
    if os.name != "nt":
        return
    drive, home_drive = (
        os.path.splitdrive(os.path.normcase(os.path.abspath(path)))[0]
        for path in (os.path.join(folder, name), folder)
    )
    if "?" in name or (drive.startswith("\\\\") and drive != home_drive):
        raise Invalid(
            f"{quote(name)} names a server or a device, which a song may not do",
            "give that folder a drive letter, and use that",
        )


def guard_reading(path: str, report: Report) -> None:
    """Raises OSError for a device or a pipe. A file that may be private is never quoted."""
    if isinstance(path, UntrustedPath):
        home = path.home
        if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            raise OSError(errno.EINVAL, "it is not a regular file", path)
    elif _extension(path) and os.path.islink(path):
        # The user has named the link, and may not know where it leads.
        home = os.path.dirname(path)
    else:
        return
    if _extension(_real(path)) not in MUSIC_EXTENSIONS and not stays_in(home, path):
        report.withhold(path)


def guard_writing(path: str) -> None:
    """Raises OSError if a link would turn an output of ours against another file."""
    if not isinstance(path, UntrustedPath) or _is_plainly_at_home(path):
        return
    real, below_home = _real(path), seen_from(path.home, path)
    if real == os.path.normcase(os.path.join(_real(path.home), below_home)):
        return
    if _extension(real) != _extension(path) or not stays_in(path.home, path):
        raise StrayLinkError(errno.EPERM, "a link there leads to another file", path)


def _is_plainly_at_home(path: UntrustedPath) -> bool:
    """Quicker than to follow every folder. On Windows not only a link stands for another name."""
    return os.name != "nt" and os.path.dirname(path) == path.home and not os.path.islink(path)


class StrayLinkError(OSError):
    pass


def _real(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()
