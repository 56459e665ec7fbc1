"""How earlier releases gave a warning that --strict spares, before its name decided that."""

from collections.abc import Callable

from midic.diagnostics import Place, Report
from midic.frontends.abc.fields import Doubtful


def advise(
    self: Report, message: str, place: Place | Callable[[], Place], help: str | None
) -> None:
    self.warn(message, place, help, code="unnamed-advice")


class Advisory(Doubtful):
    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message, help, code="unnamed-advice")
