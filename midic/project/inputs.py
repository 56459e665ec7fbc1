"""The files that decide how a song sounds, as far as can be told without compiling it."""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from midic.context import Context, Options
from midic.diagnostics import CompileError
from midic.project.config import Settings
from midic.project.discovery import Entry, scanned


class Lookups(NamedTuple):
    drawn_in: list[str]
    # A file in one of these places would hide an include.
    passed_over: list[str]


class Inputs:
    def __init__(self) -> None:
        self._of_filters: dict[tuple[str, str], list[str]] = {}

    def drawn_into(self, entry: Entry) -> list[str]:
        """Includes, links, joined songs and filters; also where a missing one was looked for."""
        return self.lookups(entry).drawn_in

    def lookups(self, entry: Entry) -> Lookups:
        options = entry.options
        joined = [song for song in options.overlay + options.append if isinstance(song, str)]
        scans = [scanned(song, options) for song in (entry.source, *joined)]
        parts = [path for scan in scans for path in scan.dependencies]
        filters = [path for name in options.filters for path in self._filter(name, options)]
        passed_over = [path for scan in scans for path in scan.passed_over]
        return Lookups(joined + parts + filters, passed_over)

    def _filter(self, name: str, options: Options) -> list[str]:
        from midic.passes.macchiato.loader import load_modules
        from midic.passes.shipped import shipped_filter, shipped_text

        key = name, options.filter_dialect
        if key not in self._of_filters:
            context = Context(options)
            with suppress(CompileError):
                load_modules(name, context)
            is_shipped = not os.path.isfile(name) and shipped_filter(name)
            files = [path for path in context.dependencies if not (is_shipped and path == name)]
            self._of_filters[key] = [path for path in files if shipped_text(path) is None]
        return self._of_filters[key]


def affected_by(
    paths: list[str],
    entries: list[Entry],
    settings: Settings,
    golden_of: Callable[[Entry], str] = lambda entry: "",
) -> list[Entry]:
    """The entries that have one of these files as an input, or a file in one of these folders."""
    inputs = Inputs()
    named = tuple(os.path.join(os.path.normcase(os.path.realpath(path)), "") for path in paths)

    def is_named(path: str) -> bool:
        real = os.path.normcase(os.path.realpath(path))
        return bool(path) and os.path.join(real, "").startswith(named)

    edited = {
        source
        for source, entry in {entry.source: entry for entry in entries}.items()
        if any(map(is_named, (source, settings.config_for(source).path, *inputs.drawn_into(entry))))
    }
    return [entry for entry in entries if entry.source in edited or is_named(golden_of(entry))]
