"""A diagnostic as text, as a line of JSON, or as a GitHub workflow annotation."""

from typing import Any

from midic.diagnostics import Diagnostic, Place
from midic.diagnostics.display import headline, render
from midic.diagnostics.wording import printable, printable_lines
from midic.intake.paths import absolute

_MESSAGE_ESCAPES = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY_ESCAPES = _MESSAGE_ESCAPES | str.maketrans({":": "%3A", ",": "%2C"})


def styled(diagnostic: Diagnostic, style: str, colour: bool) -> str:
    if style == "github":
        return _annotation(diagnostic)
    if style == "text":
        return render(diagnostic, colour)
    notes = [{"message": message, **_fields(place)} for message, place in diagnostic.place.notes]
    own = {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": diagnostic.message,
        **_fields(diagnostic.place),
    }
    return _json(own | {"help": diagnostic.help, "count": diagnostic.count, "notes": notes})


def styled_remark(text: str, style: str) -> str:
    if style == "json":
        return _json({"severity": "note", "message": text})
    lines = printable_lines(text)
    return defused(lines) if style == "github" else lines


def defused(text: str) -> str:
    """Text that GitHub's runner cannot take for a workflow command."""
    return text.replace("::", ": :").replace("##[", "# #[")


def _json(value: dict[str, Any]) -> str:
    import json

    return json.dumps(value)


def _fields(place: Place) -> dict[str, Any]:
    return {name: getattr(place, name) for name in ("file", "line", "column", "track", "offset")}


def _annotation(diagnostic: Diagnostic) -> str:
    place = diagnostic.place
    known = {
        # GitHub finds a file by its absolute path, whichever folder midic was run in.
        "file": place.file and place.file[0] != "<" and absolute(place.file),
        "line": place.line,
        "col": place.column,
    }
    properties = ",".join(
        f"{name}={printable(str(value).translate(_PROPERTY_ESCAPES))}"
        for name, value in known.items()
        if value
    )
    lines = [headline(diagnostic), *([f"help: {diagnostic.help}"] if diagnostic.help else [])]
    lines += [
        f"{origin}: note: {message}".removeprefix(": ") for message, origin in place.notes[:8]
    ]
    message = "\n".join(map(printable, lines)).translate(_MESSAGE_ESCAPES)
    return f"::{diagnostic.severity} {properties}".rstrip() + f"::{message}"
