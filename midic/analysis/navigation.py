"""Definitions, completions and help, from the outlines of a file and of those that it draws in."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from midic.analysis.compiling import Texts
from midic.context import Context, Options
from midic.diagnostics import CompileError, Invalid
from midic.driver.formats import format_of_file
from midic.intake.files import path_in, read_dependency
from midic.intake.outline import Offer, Outline, Symbol, Word
from midic.project.config import Settings
from midic.project.jobs import is_filter


class File(NamedTuple):
    path: str
    text: str
    outline: Outline


@lru_cache(maxsize=16)
def outline_of(path: str, text: str) -> Outline:
    """`path` says what language it is in."""
    if is_filter(path):
        from midic.passes.macchiato.outline import outline

        return outline(text)
    format = format_of_file(path, text.encode(errors="replace"))
    return format.outline(text) if format and not format.binary else Outline()


def word_at(path: str, text: str, offset: int) -> Word | None:
    return next((w for w in outline_of(path, text).words if w.start <= offset < w.end), None)


def definition(path: str, offset: int, texts: Texts) -> tuple[File, int, int] | None:
    """The file, and the span in it."""
    outline = outline_of(path, texts[path])
    for symbol in outline.symbols:
        if symbol.path and symbol.start <= offset < symbol.end:
            file = _drawn_in(path, symbol.path, path, texts)
            return file and (file, 0, 0)
    word = word_at(path, texts[path], offset) or word_at(path, texts[path], offset - 1)
    if not (word and (name := word.refers_to)):
        return None
    before = texts[path][: word.start].rstrip()
    candidates = [
        (file, symbol)
        for file, symbol in _symbols(path, texts)
        if symbol.name == name or (outline.has_open_names and name.startswith(symbol.name))
    ]
    if not candidates:
        return None

    def merit(candidate: tuple[File, Symbol]) -> tuple[int, bool]:
        file, symbol = candidate
        return len(symbol.name), _is_named_by(before, symbol, file, outline)

    # Of equally good ones this takes the first, which is in the nearest file.
    file, symbol = max(candidates, key=merit)
    return file, symbol.start, symbol.end


def _is_named_by(before: str, symbol: Symbol, file: File, outline: Outline) -> bool:
    """Whether the text before a use, such as `lib.`, means this symbol and not a namesake."""
    for link in outline.symbols:
        if link.path and re.search(rf"\b{re.escape(link.name)}\s*\.$", before[-200:]):
            return os.path.basename(link.path) == os.path.basename(file.path)
    return before.endswith(".") == (symbol.kind == "method")


def completions(path: str, offset: int, texts: Texts) -> tuple[int, list[Offer]]:
    """Where the text starts that they replace, and the offers."""
    text, outline = texts[path], outline_of(path, texts[path])
    line = text[text.rfind("\n", 0, offset) + 1 : offset][-200:]
    if outline.instruments and (typed := re.search(outline.instruments[0] + r"([\w -]*)$", line)):
        return offset - len(typed[1]), outline.instruments[1]
    own = {s.name: Offer(s.name, s.kind) for _, s in _symbols(path, texts) if s.kind != "file"}
    offers = [*own.values(), *outline.offers]
    word = next(re.finditer(r"(?:[$@#]|%%)?\w*$", line))[0]
    sigil = word[: len(word) - len(word.lstrip("$@#%"))]
    return offset - len(word), [offer for offer in offers if offer.label.startswith(sigil)]


def _symbols(path: str, texts: Texts) -> Iterator[tuple[File, Symbol]]:
    """A file's own first. Then those of what it draws in, and of the open files that draw it in."""
    files = {path: File(path, texts[path], outline_of(path, texts[path]))}
    linked = [(path, os.path.abspath(link)) for link in _options(path).link]
    users = [(path, other) for other in texts if path in _links(other, texts)]
    waiting = [*_wanted_by(files[path]), *linked, *users]
    for beside, name in waiting:
        if (file := _drawn_in(beside, name, path, texts)) and file.path not in files:
            files[file.path] = file
            waiting += _wanted_by(file)
    return ((file, symbol) for file in files.values() for symbol in file.outline.symbols)


def _wanted_by(file: File) -> list[tuple[str, str]]:
    return [(file.path, symbol.path) for symbol in file.outline.symbols if symbol.path]


def _links(path: str, texts: Texts) -> Iterable[str]:
    names = (symbol.path for symbol in outline_of(path, texts[path]).symbols if symbol.path)
    return filter(None, (_find(path, name, path) for name in names))


def _drawn_in(beside: str, name: str, root: str, texts: Texts) -> File | None:
    """The file that `beside` asks for by `name`, read in the language of `root`."""
    if path := _find(beside, name, root):
        with suppress(Invalid, CompileError):
            text = texts[path] if path in texts else read_dependency(path, Context(Options())).text
            return File(path, text, outline_of(root, text))
    return None


def _find(beside: str, name: str, root: str) -> str | None:
    paths = (path_in(folder, name) for folder in (os.path.dirname(beside), *_options(root).include))
    with suppress(Invalid):
        return next(map(os.path.realpath, filter(os.path.isfile, paths)), None)
    return None


def _options(path: str) -> Options:
    with suppress(CompileError):
        return Settings({}).options_for(path)
    return Options()
