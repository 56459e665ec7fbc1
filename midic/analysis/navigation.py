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
from midic.intake.outline import Offer, Outline, Slot, Symbol, Word, slot_for_names
from midic.project.config import Settings
from midic.project.jobs import is_filter

_LONGEST_LOOK_BACK = 200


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
    word = word_at(path, text, offset - 1)
    start = max(text.rfind("\n", 0, offset) + 1, offset - _LONGEST_LOOK_BACK)
    for slot in outline.slots or _default_slots(outline):
        is_barred = word and word.kind in ("comment", *slot.not_in)
        pattern = re.compile(rf"{slot.pattern}\Z", re.MULTILINE)
        if not is_barred and (typed := pattern.search(text, start, offset)):
            own = _own_names(slot.own_kinds, path, offset, texts)
            offers = {offer.label: offer for offer in (*own, *slot.offers)}
            return typed.start(1), list(offers.values())
    return offset, []


def _default_slots(outline: Outline) -> list[Slot]:
    """An outline without slots, such as an older plug-in's, has its offers at any word."""
    instruments = [slot_for_names(*outline.instruments)] if outline.instruments else []
    kinds = ("macro", "function", "class", "method")
    return [*instruments, Slot(r"((?<!\S)[$@#%]*\w*|\w+)", outline.offers, kinds)]


def _own_names(kinds: tuple[str, ...], path: str, offset: int, texts: Texts) -> Iterator[Offer]:
    symbols = (symbol for _, symbol in _symbols(path, texts)) if kinds else ()
    yield from (Offer(symbol.name, symbol.kind) for symbol in symbols if symbol.kind in kinds)
    for word in outline_of(path, texts[path]).words if "variable" in kinds else ():
        if word.kind == "variable" and word.refers_to and not word.start <= offset <= word.end:
            yield Offer(word.refers_to, word.kind)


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
