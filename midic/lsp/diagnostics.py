"""Compiles after an edit, and publishes each diagnostic in the file where it stands."""

import asyncio
import os
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from midic.analysis.analyst import Analyst
from midic.analysis.compiling import Played, Texts
from midic.analysis.fixes import span_of
from midic.diagnostics import Diagnostic
from midic.lsp.documents import Document, Documents
from midic.lsp.watches import Watches
from midic.project.config import FILE_NAME
from midic.project.jobs import Outcome, is_filter

DEBOUNCE_SECONDS = 0.1
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


class Publisher:
    """Its state is touched only on the server's event loop."""

    def __init__(self, server: LanguageServer, documents: Documents) -> None:
        self._server, self._documents = server, documents
        self._loop = asyncio.get_running_loop()
        self._analyst = Analyst(
            partial(self._on_the_loop, self._receive),
            partial(self._on_the_loop, self._receive_played),
        )
        self._timer: asyncio.TimerHandle | None = None
        self._changed: dict[str, None] = {}
        self._outcomes: dict[str, Outcome] = {}
        # By the path of their file.
        self.shown: dict[str, list[Diagnostic]] = {}
        self.played: dict[str, Played] = {}
        # Set while no edit waits to be compiled.
        self.is_current = asyncio.Event()
        self._asked: set[str] = set()
        self._watches = Watches(server)

    def _on_the_loop(self, receive: Callable[..., None], *answer: object) -> None:
        # An answer may still come when the server is leaving, and its loop has closed.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(receive, *answer)

    def changed(self, path: str, delay: float = DEBOUNCE_SECONDS) -> None:
        users = [root for root, outcome in self._outcomes.items() if path in _drawn_in(outcome)]
        self._changed |= dict.fromkeys([path, *users])
        self.is_current.clear()
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(delay, self._ask)

    def changed_on_disk(self, paths: set[str], has_new_files: bool) -> None:
        """A new file may be the one that a song has failed to find."""
        paths = paths - self._documents.texts().keys() | set(filter(_is_settings, paths))
        has_settings = any(map(_is_settings, paths))
        for root, outcome in self._outcomes.items():
            if has_settings or (has_new_files and outcome.failed) or paths & _drawn_in(outcome):
                self.changed(root)

    def closed(self, path: str) -> None:
        self._outcomes.pop(path, None)
        self.played.pop(path, None)
        self.changed(path, 0)
        self._publish(path)

    def _ask(self) -> None:
        texts = self._documents.texts()
        paths, self._changed = [path for path in self._changed if path in texts], {}
        self._asked = (self._asked | set(paths)) & texts.keys()
        self._analyst.ask(paths, texts)
        self._note_if_current()

    def _receive(self, path: str, texts: Texts, outcome: Outcome) -> None:
        current = self._documents.texts()
        read = {path, *_drawn_in(outcome)}
        if path in current and all(texts.get(each) == current.get(each) for each in read):
            self._asked.discard(path)
            self._outcomes[path] = outcome
            self._watches.add(path, _drawn_in(outcome))
            self._publish(path)
        elif path in current and path not in self._changed and texts[path] == current[path]:
            # A file that it draws in was edited during the compile, and nothing has asked again.
            self.changed(path)

    def _receive_played(self, played: dict[str, Played]) -> None:
        self.played |= played
        self._note_if_current()
        workspace = self._server.client_capabilities.workspace
        if played and workspace and workspace.inlay_hint and workspace.inlay_hint.refresh_support:
            self._server.workspace_inlay_hint_refresh(None)

    def _note_if_current(self) -> None:
        if not self._asked and not self._changed:
            self.is_current.set()

    def _diagnostics_by_file(self) -> dict[str, list[Diagnostic]]:
        """A file that an open song includes is judged as a part of that song, and not alone."""
        drawn_in = {root: _drawn_in(outcome) - {root} for root, outcome in self._outcomes.items()}
        found: defaultdict[str, list[Diagnostic]] = defaultdict(list)
        for root, outcome in self._outcomes.items():
            is_part = any(
                root in parts and user not in drawn_in[root] for user, parts in drawn_in.items()
            )
            if not is_part or is_filter(root):
                for each in outcome.diagnostics:
                    home = os.path.realpath(each.file) if each.file and each.line else root
                    found[home].append(each)
        # Songs that share an include report its errors once each.
        return {path: list(dict.fromkeys(each)) for path, each in found.items()}

    def _publish(self, compiled: str) -> None:
        before, self.shown = self.shown, self._diagnostics_by_file()
        for path in {compiled, *before, *self.shown}:
            if path == compiled or before.get(path) != self.shown.get(path):
                document, shown = self._documents.at(path), self.shown.get(path, ())
                translated = [as_protocol(each, document, self._documents) for each in shown]
                parameters = types.PublishDiagnosticsParams(
                    document.uri, translated, document.version
                )
                self._server.text_document_publish_diagnostics(parameters)


def _is_settings(path: str) -> bool:
    return os.path.basename(path) == FILE_NAME


def _drawn_in(outcome: Outcome) -> set[str]:
    return set(map(os.path.realpath, outcome.dependencies))


def as_protocol(
    diagnostic: Diagnostic, document: Document, documents: Documents
) -> types.Diagnostic:
    here, related = document.range(*span_of(diagnostic.place, document.source)), []
    for words, place in diagnostic.place.notes:
        other = documents.at(place.file) if place.file else document
        span = other.range(*span_of(place, other.source)) if place.file else here
        related.append(types.DiagnosticRelatedInformation(types.Location(other.uri, span), words))
    message = diagnostic.message
    if diagnostic.file and os.path.realpath(diagnostic.file) != document.path:
        message = f"{diagnostic.file}: {message}"
    if diagnostic.count > 1:
        message += f" ({diagnostic.count:,} times)"
    return types.Diagnostic(
        range=here,
        message="\n".join(filter(None, [message, diagnostic.help])),
        severity=_SEVERITIES[diagnostic.severity],
        code=diagnostic.code,
        source="midic",
        related_information=related or None,
    )
