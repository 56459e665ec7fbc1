"""The warnings and errors that a text gets, as tuples that a test can spell out."""

import midic
from tests.helpers import errors


def placed(diagnostics):
    return [(each.line, each.column, each.message) for each in diagnostics]


def warned(text, format, **options):
    """(line, column, message) of each warning."""
    warnings = []
    midic.loads(text, format, on_warning=warnings.append, **options)
    return placed(warnings)


def refused(text, format, **options):
    """(line, column, message) of each error."""
    return placed(errors(text, format, **options))


def past_the_limit(events):
    return f"the song would pass the limit of {events:,} events (--max-events)"
