"""Errors and warnings: what they hold, and the Report that gathers them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal, NoReturn

from midic.diagnostics.limits import MAX_ERRORS
from midic.diagnostics.place import Place

__all__ = ["CompileError", "Diagnostic", "Invalid", "Place", "Report", "SourceError"]

Severity = Literal["error", "warning"]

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

    def __init__(self, file: str | None = None, strict: bool = False) -> None:
        self.file = file
        self._strict = strict
        self._errors: dict[tuple[str, str], Diagnostic] = {}
        self._warnings: dict[str, Diagnostic] = {}
        self._repeats: dict[str, int] = {}
        self._advice: dict[str, Diagnostic] = {}
        self._withheld: set[str] = set()

    def withhold(self, file: str) -> None:
        """No diagnostic may show this file's text. An error in it ends the compilation."""
        self._withheld.add(file)

    def _diagnostic(
        self, severity: Severity, message: str, place: Place, help: str | None
    ) -> Diagnostic:
        if self._withheld:
            notes = tuple(note for note in place.notes if note[1].file not in self._withheld)
            place = place._replace(notes=notes)
            if place.file in self._withheld:
                place = Place(place.file, place.line, notes=notes)
                message, help = _WITHHELD, _HOW_TO_SEE_IT
        return Diagnostic(severity, message, place, help)

    def error(self, message: str, place: Place | None = None, help: str | None = None) -> None:
        """Record an error and go on, unless there are too many."""
        place = place or Place(self.file)
        error = self._diagnostic("error", message, place, help)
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
    ) -> None:
        """Record a warning. Later ones of the same `kind`, or message, only add to its count."""
        kind = kind or message
        self._repeats[kind] = self._repeats.get(kind, 0) + 1
        if kind not in self._warnings:
            place = place() if callable(place) else place or Place(self.file)
            self._warnings[kind] = self._diagnostic("warning", message, place, help)

    def advise(self, message: str, place: Place | Callable[[], Place], help: str | None) -> None:
        """Record a warning that stays one under `strict`, as it is of input that once passed."""
        if first := self._advice.get(message):
            self._advice[message] = replace(first, count=first.count + 1)
        else:
            place = place() if callable(place) else place
            self._advice[message] = self._diagnostic("warning", message, place, help)

    def fail_instead(self, message: str, place: Place, help: str | None = None) -> NoReturn:
        """Record the one error that explains all that has been said so far."""
        self._errors, self._warnings, self._advice = {}, {}, {}
        self.fail(message, place, help)

    def has_warned(self, kind: str) -> bool:
        return kind in self._warnings

    @property
    def warning_kinds(self) -> int:
        return len(self._warnings)

    def check(self) -> None:
        """Stop here if there has been an error."""
        if errors := self.errors:
            raise CompileError(errors)

    @property
    def errors(self) -> list[Diagnostic]:
        errors = list(self._errors.values())
        if self._strict:
            errors += [replace(warning, severity="error") for warning in self._counted_warnings()]
        if not errors:
            return errors
        # Stages find errors out of order; people read them file by file, top to bottom.
        files = [error.file for error in errors]
        return sorted(errors, key=lambda e: (files.index(e.file), e.line or 0, e.column or 0))

    @property
    def warnings(self) -> list[Diagnostic]:
        return [*self._advice.values(), *([] if self._strict else self._counted_warnings())]

    def _counted_warnings(self) -> list[Diagnostic]:
        return [replace(first, count=self._repeats[kind]) for kind, first in self._warnings.items()]
