"""The name of every warning, and what --strict, --ignore and --fail-on make of it.

A released name never changes, and never moves to the other list. docs/warnings.md explains each.
"""

from collections.abc import Collection
from typing import Literal, get_args

FailedByStrict = Literal[
    "ambiguous-precedence",
    "backup-overrun",
    "bar-check",
    "basic-control-flow",
    "blank-line-in-header",
    "constant-condition",
    "damaged-file",
    "damaged-track",
    "dangling-tie",
    "deferred-error",
    "dropped-events",
    "dropped-notes",
    "duplicate-tune-number",
    "empty-selection",
    "extra-syllables",
    "guessed-duration",
    "guessed-encoding",
    "ignored-jump",
    "ignored-sound-bank",
    "invalid-directive",
    "invalid-header",
    "invalid-metre",
    "invalid-number",
    "invalid-part-order",
    "invalid-tempo",
    "microtone",
    "missing-chord-pattern",
    "missing-tempo",
    "multiple-ports",
    "no-notes",
    "no-soundfont",
    "note-plus-note",
    "note-range",
    "orphan-golden-file",
    "out-of-channels",
    "overlay-conflict",
    "page-missing-instrument",
    "program-zero",
    "rounded-times",
    "score-too-long",
    "shortened-song",
    "signed-velocity",
    "skipped-play",
    "stray-bytes",
    "stray-note-off",
    "stray-text",
    "swallowed-note",
    "tempo-range",
    "unassigned-variable",
    "unclosed-delimiter",
    "unclosed-repeat",
    "unknown-chord",
    "unknown-directive",
    "unknown-field",
    "unknown-mode",
    "unlisted-part",
    "unmapped-drum",
    "unnamed",
    "unnumbered-ending",
    "unrendered-events",
    "unsupported-field",
    "unused-argument",
    "unused-instrument",
    "unused-track-name",
    "volume-range",
]
# A new warning about input that an earlier release passed in silence belongs here.
SparedByStrict = Literal[
    "climbing-repeat",
    "duplicate-track-name",
    "foreign-dialect",
    "ignored-setting",
    "incomplete-report",
    "invalid-voice-overlay",
    "music-outside-tune",
    "replaced-file",
    "reversed-octaves",
    "shared-channel",
    "shifted-drums",
    "stuck-note",
    "unknown-event",
    "unknown-voice",
    "unnamed-advice",
]
WarningName = Literal[FailedByStrict, SparedByStrict]

NAMES: tuple[str, ...] = get_args(WarningName)
SPARED: tuple[str, ...] = get_args(SparedByStrict)
ALL = "all"

Severity = Literal["error", "warning"]


class WarningPolicy:
    """Which warnings the user wants as errors, and which not at all."""

    def __init__(
        self, strict: bool = False, ignore: Collection[str] = (), fail_on: Collection[str] = ()
    ) -> None:
        self._strict, self._ignore, self._fail_on = strict, ignore, fail_on

    def severity_of(self, code: str | None) -> Severity | None:
        """An ignored warning has none. Its own name outranks `all`, which outranks `strict`."""
        for word in (code, ALL):
            if word in self._fail_on:
                return "error"
            if word in self._ignore:
                return None
        return "error" if self._strict and code not in SPARED else "warning"


def with_name(text: str, code: str | None) -> str:
    return f"{text} [{code}]" if code else text
