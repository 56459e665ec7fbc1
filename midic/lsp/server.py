"""Answers an editor over stdio."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from midic import __version__
from midic.analysis import navigation
from midic.analysis.fixes import fix_for, span_of
from midic.analysis.played import line_positions, sounding_at
from midic.analysis.saved import song_at
from midic.intake.outline import WORD_KINDS, Outline
from midic.lsp.diagnostics import Publisher, as_protocol
from midic.lsp.documents import Document, Documents, real_path_of
from midic.lsp.tokens import packed
from midic.lsp.watches import watch_the_workspace

# A hover or a hint waits this long for the compile of the latest edit.
_WAIT_SECONDS = 0.5
_SYMBOL_KINDS = {
    "macro": types.SymbolKind.Constant,
    "function": types.SymbolKind.Function,
    "method": types.SymbolKind.Method,
    "class": types.SymbolKind.Class,
    "part": types.SymbolKind.Module,
    "section": types.SymbolKind.Namespace,
    "file": types.SymbolKind.File,
}

Answer = TypeVar("Answer")


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("midic", __version__, types.TextDocumentSyncKind.Full)
        self.documents = Documents()
        self.was_shut_down = self.has_left_abruptly = False
        self._turns: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    @cached_property
    def publisher(self) -> Publisher:
        return Publisher(self, self.documents)

    def document(self, named: types.TextDocumentIdentifier) -> Document:
        return self.documents.by_uri.get(named.uri) or Document(named.uri, "", "", "utf-16")

    def texts_with(self, document: Document) -> dict[str, str]:
        return {**self.documents.texts(), document.path: document.text}

    async def aside(
        self, document: Document, work: Callable[..., Answer], *arguments: Any
    ) -> Answer:
        """Works on a thread, so that a long text holds up no other answer.

        A document's requests take turns, and one that is cancelled while it waits costs nothing.
        """
        turn = self._turns[document.uri]
        await turn.acquire()
        working = asyncio.ensure_future(asyncio.to_thread(work, *arguments))
        working.add_done_callback(lambda _: turn.release())
        return await asyncio.shield(working)

    async def outline(self, document: Document) -> Outline:
        return await self.aside(document, navigation.outline_of, document.path, document.text)

    async def caught_up(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self.publisher.is_current.wait(), _WAIT_SECONDS)


server = Server()


@server.feature(types.INITIALIZED)
def initialized(_: types.InitializedParams) -> None:
    watch_the_workspace(server)


@server.feature(types.SHUTDOWN)
def shut_down(_: None) -> None:
    server.was_shut_down = True


@server.feature(types.EXIT)
def leave(_: None) -> None:
    server.has_left_abruptly = not server.was_shut_down


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_files(parameters: types.DidChangeWatchedFilesParams) -> None:
    if server.documents.by_uri:
        paths = {real_path_of(change.uri) for change in parameters.changes}
        kinds = {change.type for change in parameters.changes}
        server.publisher.changed_on_disk(paths, types.FileChangeType.Created in kinds)


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(parameters: types.DidOpenTextDocumentParams) -> None:
    opened = parameters.text_document
    encoding = server.workspace.position_encoding or "utf-16"
    server.documents.encoding = getattr(encoding, "value", encoding)
    document = server.documents.open(opened.uri, opened.text, opened.language_id, opened.version)
    server.publisher.changed(document.path, delay=0)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(parameters: types.DidChangeTextDocumentParams) -> None:
    uri = parameters.text_document.uri
    text = server.workspace.get_text_document(uri).source
    server.publisher.changed(
        server.documents.open(uri, text, version=parameters.text_document.version).path
    )


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(_: types.DidSaveTextDocumentParams) -> None:
    """A midic.toml, or a file that is not open, may have changed too."""
    for path in server.documents.texts():
        server.publisher.changed(path)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(parameters: types.DidCloseTextDocumentParams) -> None:
    if document := server.documents.by_uri.pop(parameters.text_document.uri, None):
        server.publisher.closed(document.path)


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def hover(parameters: types.HoverParams) -> types.Hover | None:
    await server.caught_up()
    document = server.document(parameters.text_document)
    offset = document.offset(parameters.position)
    played = server.publisher.played.get(document.path)
    found = sounding_at(played, document.text, offset) if played else None
    looking = server.aside(document, navigation.word_at, document.path, document.text, offset)
    word = None
    # What is played does not wait long for the outline of a large book.
    with suppress(TimeoutError):
        word = await asyncio.wait_for(looking, _WAIT_SECONDS if found else None)
    if word and word.help and not (found and found[:2] == word[:2]):
        found = word.start, word.end, [word.help]
    if found is None:
        return None
    content = types.MarkupContent(types.MarkupKind.PlainText, "\n".join(found[2]))
    return types.Hover(content, document.range(*found[:2]))


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
async def inlay_hints(parameters: types.InlayHintParams) -> list[types.InlayHint]:
    await server.caught_up()
    document, wanted = server.document(parameters.text_document), parameters.range
    played = server.publisher.played.get(document.path)
    positions = line_positions(played, document.text) if played else {}
    by_line = {document.source.line_of(offset)[0] - 1: label for offset, label in positions.items()}
    return [
        types.InlayHint(types.Position(line, 0), label, padding_right=True)
        for line, label in sorted(by_line.items())
        if wanted.start.line <= line <= wanted.end.line
    ]


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def definition(parameters: types.DefinitionParams) -> types.Location | None:
    document = server.document(parameters.text_document)
    offset = document.offset(parameters.position)
    texts = server.texts_with(document)
    if found := await server.aside(document, navigation.definition, document.path, offset, texts):
        home = server.documents.at(found[0].path)
        return types.Location(home.uri, home.range(*found[1:]))
    return None


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def symbols(parameters: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    document = server.document(parameters.text_document)
    return [
        types.DocumentSymbol(
            name=symbol.name,
            kind=_SYMBOL_KINDS[symbol.kind],
            range=document.range(symbol.start, symbol.end),
            selection_range=document.range(symbol.start, symbol.end),
        )
        for symbol in sorted((await server.outline(document)).symbols, key=lambda s: s.start)
        if symbol.name.strip()
    ]


@server.feature(
    types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[*"$@#.!'\""])
)
async def completions(parameters: types.CompletionParams) -> list[types.CompletionItem]:
    document = server.document(parameters.text_document)
    offset = document.offset(parameters.position)
    texts = server.texts_with(document)
    start, offers = await server.aside(
        document, navigation.completions, document.path, offset, texts
    )
    span = document.range(start, offset)
    return [
        types.CompletionItem(
            label,
            detail=help,
            # An open list outlives the next keys, and the 1 of `@pc1` must not find Piano 1.
            filter_text=re.sub("[0-9]", "", label) if text else None,
            text_edit=types.TextEdit(span, text or label),
        )
        for label, help, text in offers
    ]


@server.feature("midic/songAt")
async def song_at_a_line(parameters: Any) -> dict[str, Any]:
    """For our own extension, which runs commands on the song at the cursor."""
    song = await asyncio.to_thread(song_at, real_path_of(parameters.uri), parameters.line + 1)
    return song._asdict()


@server.feature(
    types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix])
)
async def quick_fixes(parameters: types.CodeActionParams) -> list[types.CodeAction]:
    only = parameters.context.only
    if only and not {types.CodeActionKind.QuickFix, types.CodeActionKind.Empty} & set(only):
        return []
    await server.caught_up()
    document, actions = server.document(parameters.text_document), []
    first, last = map(document.offset, (parameters.range.start, parameters.range.end))
    for diagnostic in server.publisher.shown.get(document.path, ()):
        start, end = span_of(diagnostic.place, document.source)
        fix = fix_for(diagnostic, document.source)
        if fix and start <= last and first <= end:
            edit = types.TextEdit(document.range(*fix[:2]), fix[2])
            actions.append(
                types.CodeAction(
                    f"Change to {fix[2]}",
                    kind=types.CodeActionKind.QuickFix,
                    diagnostics=[as_protocol(diagnostic, document, server.documents)],
                    is_preferred=True,
                    edit=types.WorkspaceEdit({document.uri: [edit]}),
                )
            )
    return actions


@server.feature(
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensLegend(list(WORD_KINDS), [])
)
async def semantic_tokens(parameters: types.SemanticTokensParams) -> types.SemanticTokens:
    document = server.document(parameters.text_document)
    words = (await server.outline(document)).words
    return types.SemanticTokens(await server.aside(document, packed, words, document))
