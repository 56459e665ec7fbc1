"""Where a diagnostic stands in a text, and its "did you mean" as an edit."""

import re
from difflib import SequenceMatcher

from midic.diagnostics import Diagnostic, Place
from midic.intake.source import Source

_SUGGESTION = re.compile(r"""did you mean (['"])(.+)\1\?""")


def span_of(place: Place, source: Source) -> tuple[int, int]:
    start = source.offset(place.line or 1, place.column or 1)
    return start, start + len(place.excerpt[1] if place.excerpt else "")


def fix_for(diagnostic: Diagnostic, source: Source) -> tuple[int, int, str] | None:
    """A span, and what to put there. It may be just one word of the diagnostic's own span."""
    suggestion = _SUGGESTION.search(diagnostic.help or "")
    if not suggestion or not diagnostic.place.line:
        return None
    (start, end), meant = span_of(diagnostic.place, source), suggestion[2]
    quoted = [match[2] for match in re.finditer(r"""(['"])(.+?)\1""", diagnostic.message)]
    candidates = [
        match
        for pattern in (*map(re.escape, quoted), r"[$@#%]?[^\W0-9]\w*")
        for match in re.compile(pattern, re.IGNORECASE).finditer(source.text, start, end)
    ]
    if not candidates:
        return None
    typed = max(
        candidates, key=lambda m: SequenceMatcher(None, m[0].lower(), meant.lower()).ratio()
    )
    return *typed.span(), meant
