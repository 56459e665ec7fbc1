"""The server's handlers in this process, with a clock and a compiler that move only when told."""

import asyncio
import os
from pathlib import Path
from types import SimpleNamespace

from lsprotocol import types
from pygls.workspace import Workspace

from midic.analysis.compiling import diagnose, played_in
from midic.lsp import server as handlers
from midic.lsp.documents import real_path_of


def uri_of(name):
    return Path(name).resolve().as_uri()


def name_of(uri):
    return os.path.basename(real_path_of(uri))


class Editor(handlers.Server):
    """Keeps what the server would send. Files go by their names in the working folder."""

    client_capabilities = workspace = None

    def __init__(self):
        super().__init__()
        self.offer()
        self.published, self.registered, self.refreshes, self.compiles = [], [], 0, []
        self.runner, self.seconds = asyncio.Runner(loop_factory=asyncio.SelectorEventLoop), 0
        self.runner.get_loop().time = lambda: self.seconds

    def offer(self, encoding=None, **workspace):
        offered = types.WorkspaceClientCapabilities(**workspace) if workspace else None
        self.client_capabilities = types.ClientCapabilities(workspace=offered)
        self.workspace = Workspace(None, types.TextDocumentSyncKind.Full, None, encoding)

    def text_document_publish_diagnostics(self, parameters):
        self.published.append(parameters)

    def client_register_capability(self, parameters):
        self.registered += parameters.registrations

    def workspace_inlay_hint_refresh(self, parameters):
        self.refreshes += 1

    def analyst(self, on_outcome, on_played):
        def ask(paths, texts):
            self.compiles += [(path, texts) for path in paths]

        self.on_outcome, self.on_played = on_outcome, on_played
        return SimpleNamespace(ask=ask)

    def tell(self, handler, parameters=None):
        async def call():
            handler(parameters)

        self.runner.run(call())

    def wait(self, seconds=0):
        self.seconds += seconds
        self.runner.run(asyncio.sleep(0))

    def open(self, name, text):
        item = types.TextDocumentItem(uri_of(name), "", 1, text)
        self.workspace.put_text_document(item)
        self.tell(handlers.did_open, types.DidOpenTextDocumentParams(item))

    def edit(self, name, text):
        named = types.VersionedTextDocumentIdentifier(version=2, uri=uri_of(name))
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.workspace.update_text_document(named, change)
        self.tell(handlers.did_change, types.DidChangeTextDocumentParams(named, [change]))

    def close(self, name):
        named = types.TextDocumentIdentifier(uri_of(name))
        self.tell(handlers.did_close, types.DidCloseTextDocumentParams(named))

    def notice(self, change, *names):
        events = [types.FileEvent(uri_of(name), change) for name in names]
        self.tell(handlers.did_change_files, types.DidChangeWatchedFilesParams(events))

    def compile(self, after=1):
        """Finishes the compiles that have been asked for by then, and gives their names."""
        self.wait(after)
        compiles, self.compiles = self.compiles, []
        for path, texts in compiles:
            outcome, songs = diagnose(path, texts)
            self.on_outcome(path, texts, outcome)
            self.on_played(played_in(songs, texts))
        self.wait()
        return sorted(os.path.basename(path) for path, _ in compiles)

    def news(self):
        """For each file that has been published since the last call: the lines with a mistake."""
        published, self.published = self.published, []
        return {
            name_of(each.uri): [found.range.start.line for found in each.diagnostics]
            for each in published
        }
