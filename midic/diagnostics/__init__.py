"""Errors and warnings: what they hold, and the Report that gathers them."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import NoReturn

from midic.compat.old_names import keep_old_names
from midic.diagnostics.limits import MAX_ERRORS
from midic.diagnostics.place import Place
from midic.diagnostics.warning_names import SPARED, Severity, WarningName, WarningPolicy

__all__ = ["CompileError", "Diagnostic", "Invalid", "Place", "Report", "SourceError"]

_WITHHELD = "this file has a mistake, which is not shown, since the file may be private"
_HOW_TO_SEE_IT = "to see it, move the file to the song's folder, or give it a song's extension"


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning. `str()` gives it as the command line shows it."""

    severity: Severity
    message: str
    place: Place
    help: str | None = None
    count: int = 1
    # A warning's name, which it keeps as an error. Old programs compare diagnostics without it.
    code: str | None = field(default=None, compare=False)

    @property
    def file(self) -> str | None:
        return self.place.file

    @property
    def line(self) -> int | None:
        return self.place.line

    @property
    def column(self) -> int | None:
        return self.place.column

    def __str__(self) -> str:
        from midic.diagnostics.display import render

        return render(self)


class CompileError(Exception):
    """The input has errors; `diagnostics` lists them."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = list(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class SourceError(Exception):
    """A mistake in the input of a format from another package. Lines and columns count from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.message, self.line, self.column = message, line, column


class Invalid(Exception):
    """Bad input, found by code that does not know its place. The caller adds that."""

    # Other places that have to do with it.
    notes: tuple[tuple[str, Place], ...] = ()

    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.help = help


class Report:
    """The diagnostics of one compilation. One without a place belongs to `file` as a whole."""

    def __init__(
        self,
        file: str | None = None,
        strict: bool = False,
        ignore: Collection[str] = (),
        fail_on: Collection[str] = (),
    ) -> None:
        self.file = file
        self.policy = WarningPolicy(strict, ignore, fail_on)
        self._errors: dict[tuple[str, str], Diagnostic] = {}
        # By name and kind. Ignored ones are here too, so that `has_warned` still saves work.
        self._warnings: dict[tuple[str, str], Diagnostic] = {}
        self._repeats: dict[tuple[str, str], int] = {}
        self._kinds: set[str] = set()
        self._withheld: set[str] = set()

    def withhold(self, file: str) -> None:
        """No diagnostic may show this file's text. An error in it ends the compilation."""
        self._withheld.add(file)

    def _diagnostic(
        self, severity: Severity, message: str, place: Place, help: str | None, code: str | None
    ) -> Diagnostic:
        if self._withheld:
            notes = tuple(note for note in place.notes if note[1].file not in self._withheld)
            place = place._replace(notes=notes)
            if place.file in self._withheld:
                place = Place(place.file, place.line, notes=notes)
                message, help = _WITHHELD, _HOW_TO_SEE_IT
        return Diagnostic(severity, message, place, help, code=code)

    def error(
        self,
        message: str,
        place: Place | None = None,
        help: str | None = None,
        *,
        code: str | None = None,
    ) -> None:
        """Record an error and go on, unless there are too many."""
        place = place or Place(self.file)
        error = self._diagnostic("error", message, place, help, code)
        self._errors.setdefault((message, str(place)), error)
        if len(self._errors) >= MAX_ERRORS or place.file in self._withheld:
            raise CompileError(self.errors)

    def fail(self, message: str, place: Place | None = None, help: str | None = None) -> NoReturn:
        """Record an error that leaves no way to go on."""
        self.error(message, place, help)
        raise CompileError(self.errors)

    def warn(
        self,
        message: str,
        place: Place | Callable[[], Place] | None = None,
        help: str | None = None,
        kind: str | None = None,
        *,
        code: WarningName = "unnamed",
    ) -> None:
        """Record a warning. Later ones of its name and `kind`, or message, add to its count."""
        key = code, kind or message
        self._repeats[key] = self._repeats.get(key, 0) + 1
        if key not in self._warnings:
            place = place() if callable(place) else place or Place(self.file)
            self._warnings[key] = self._diagnostic("warning", message, place, help, code)
            self._kinds.add(kind or message)

    def fail_instead(self, message: str, place: Place, help: str | None = None) -> NoReturn:
        """Record the one error that explains all that has been said so far."""
        self._errors, self._warnings, self._kinds = {}, {}, set()
        self.fail(message, place, help)

    def has_warned(self, kind: str) -> bool:
        return kind in self._kinds

    @property
    def warning_kinds(self) -> int:
        return len(self._kinds)

    def check(self) -> None:
        """Stop here if there has been an error."""
        if errors := self.errors:
            raise CompileError(errors)

    @property
    def errors(self) -> list[Diagnostic]:
        errors = [*self._errors.values(), *self._warnings_as("error")]
        if not errors:
            return errors
        # Stages find errors out of order; people read them file by file, top to bottom.
        files = [error.file for error in errors]
        return sorted(errors, key=lambda e: (files.index(e.file), e.line or 0, e.column or 0))

    @property
    def warnings(self) -> list[Diagnostic]:
        """Those that `strict` spares come first."""
        return sorted(self._warnings_as("warning"), key=lambda each: each.code not in SPARED)

    def _warnings_as(self, severity: Severity) -> list[Diagnostic]:
        return [
            replace(first, severity=severity, count=self._repeats[key])
            for key, first in self._warnings.items()
            if self.policy.severity_of(first.code) == severity
        ]


keep_old_names(__name__)
