"""What the command line prints, and where: results to stdout, and all else to stderr."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import Any, NoReturn

from midic.diagnostics import CompileError, Diagnostic, Place
from midic.intake.files import noticing_a_closed_pipe, reason
from midic.project.jobs import Outcome

FAILED = 1
MISUSED = 2
STYLES = ("text", "json", "github")
STDOUT, STDERR = 1, 2
# ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING.
_VIRTUAL_TERMINAL_MODE = 0x0005

# The shared flags that the user gave, by field. They are read through `Settings.given`.
Flags = dict[str, Any]


def is_terminal(stream: int) -> bool:
    """Windows calls NUL a terminal too, but only a console has a size."""
    try:
        return os.isatty(stream) and (os.name != "nt" or bool(os.get_terminal_size(stream)))
    except OSError:
        return False


def wants_colour(stream: int) -> bool:
    is_wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return is_wanted and is_terminal(stream) and _enable_escape_codes(stream)


def _enable_escape_codes(stream: int) -> bool:
    """The old Windows console prints them as text, until it is put in virtual-terminal mode."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt
    from ctypes import wintypes

    kernel = ctypes.windll.kernel32
    handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(stream)), wintypes.DWORD()
    return bool(
        kernel.GetConsoleMode(handle, ctypes.byref(mode))
        and kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL_MODE)
    )


def style_asked_for(arguments: list[str]) -> str:
    """For when the command line cannot be parsed."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    named = [value for flag, value in pairwise(words) if flag == "--diagnostics"]
    return named[-1] if named and named[-1] in STYLES else "text"


class Console:
    """`style` is how diagnostics are written. Output is UTF-8, whatever the locale."""

    def __init__(self, style: str = "text") -> None:
        self.style = style

    def results(self, lines: Iterable[str]) -> None:
        if self.style == "github":
            from midic.cli.styles import defused

            lines = map(defused, lines)
        try:
            _write(STDOUT, lines)
        except BrokenPipeError:
            pass  # Whoever reads, such as `head`, has seen enough.
        except OSError as error:
            self.diagnostics(
                [Diagnostic("error", f"cannot write it: {reason(error)}", Place("<stdout>"))]
            )
            raise SystemExit(FAILED) from None

    def diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            from midic.cli.styles import styled

            with suppress(OSError):
                _write(STDERR, [styled(diagnostic, self.style, wants_colour(STDERR))])

    def outcome(self, outcome: Outcome) -> None:
        for text in outcome.printed:
            self.say(text)
        self.diagnostics(outcome.diagnostics)

    def say(self, text: str) -> None:
        """A remark. It keeps to the style, so that no song's text can pass for a diagnostic."""
        from midic.cli.styles import styled_remark

        with suppress(OSError):
            _write(STDERR, [styled_remark(text, self.style)])

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """An error that belongs to no one song ends the run."""
        try:
            yield
        except CompileError as error:
            self.diagnostics(error.diagnostics)
            raise SystemExit(FAILED) from None

    def refuse(self, message: str, help: str | None = None) -> NoReturn:
        """End the run because the command was used wrongly."""
        self.diagnostics([Diagnostic("error", message, Place(), help)])
        raise SystemExit(MISUSED)


def finish(failed: bool) -> None:
    if failed:
        raise SystemExit(FAILED)


def _write(stream: int, lines: Iterable[str]) -> None:
    with (
        noticing_a_closed_pipe(),
        open(stream, "w", encoding="utf-8", errors="backslashreplace", closefd=False) as file,
    ):
        file.writelines(f"{line}\n" for line in lines)
