"""Asks the editor to tell of changes on disk, if it offers that."""

import os
import re
from pathlib import Path

from lsprotocol import types
from pygls import uris
from pygls.lsp.server import LanguageServer

from midic.project.config import FILE_NAME


def watch_the_workspace(server: LanguageServer) -> None:
    """All of it, since an include may have any name."""
    offer = _offer_of(server)
    if offer and offer.dynamic_registration:
        _register(server, "workspace", ["**/*"])


class Watches:
    """On each file that a song needs, which may be outside the workspace or excluded from it."""

    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._watched: set[str] = set()

    def add(self, song: str, drawn_in: set[str]) -> None:
        offer = _offer_of(self._server)
        if not (offer and offer.dynamic_registration and offer.relative_pattern_support):
            return
        files = drawn_in | {str(folder / FILE_NAME) for folder in Path(song).parents}
        if new := sorted(files - self._watched):
            self._watched.update(new)
            _register(self._server, f"files-{len(self._watched)}", list(map(_pattern_for, new)))


def _pattern_for(path: str) -> types.RelativePattern:
    folder, name = os.path.split(path)
    return types.RelativePattern(
        uris.from_fs_path(folder) or folder, re.sub(r"[\[\]{}]", "?", name)
    )


def _offer_of(server: LanguageServer) -> types.DidChangeWatchedFilesClientCapabilities | None:
    workspace = server.client_capabilities.workspace
    return workspace.did_change_watched_files if workspace else None


def _register(server: LanguageServer, name: str, patterns: list[types.GlobPattern]) -> None:
    options = types.DidChangeWatchedFilesRegistrationOptions(
        list(map(types.FileSystemWatcher, patterns))
    )
    registration = types.Registration(name, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
    server.client_register_capability(types.RegistrationParams([registration]))
