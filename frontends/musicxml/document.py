"""Hands over a score's XML piece by piece, and knows where each element stands.

The tree is built by C code alone, and each piece is let go once it has been read. An element is
known by its number among all start tags. Only when a place is asked for does a second pass find
out where those are.
"""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import NamedTuple, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from midic.diagnostics import Place, Report
from midic.diagnostics.limits import (
    MAX_MEASURE_TAGS,
    MAX_NESTING,
    declared_entity,
    too_deep,
    too_large_a_measure,
)
from midic.diagnostics.warning_names import WarningName
from midic.diagnostics.wording import quote
from midic.frontends.musicxml.decoding import DECLARATION, ROOTS
from midic.intake.source import Source
from midic.ir.source_map import Locator, Origin, Site

# The number of an element, in the order of the file.
Clue = int
ROOT: Clue = 0

_CHUNK_BYTES = 2**18
_CONTAINERS = ("part", "measure")
_ALL_BUT_LINE_ENDS_BLANK = bytes(byte if byte in b"\r\n" else ord(" ") for byte in range(256))


class Branch(NamedTuple):
    """A child of the root; or, if that is a part or a measure, a child of that."""

    element: Element
    # Of it, of all inside it, and of its container.
    clues: dict[Element, Clue]
    container: Element | None


class _Markup(Source):
    is_for_people = False


class Document:
    def __init__(self, xml: bytes, name: str, report: Report) -> None:
        self._xml, self._name, self.report = xml, name, report
        self.locator = Locator(lambda clue: Origin(self.site(clue)))
        self._next_clue = ROOT + 1
        self._container: tuple[Element, Clue] | None = None
        self._has_prefixes = b"xmlns:" in xml
        # For messages: the first and the last element of each measure, its part and its number.
        self._measures: list[tuple[Clue, Clue, str, str]] = []

    def branches(self) -> Iterator[Branch]:
        builder = TreeBuilder()
        holder, parser = builder.start("", {}), self._parser()
        parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
        parser.CharacterDataHandler, parser.buffer_text = builder.data, True
        tags_held = 0
        for chunk in self._chunks():
            try:
                parser.Parse(chunk, not chunk)
            except expat.ExpatError as error:
                message = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
                self.report.fail(message, self._place_at(error.lineno, error.offset))
            tags_held += chunk.count(b"<")
            for branch in self._finished(holder[0], is_whole=not chunk) if len(holder) else ():
                tags_held = 0
                yield branch
            if tags_held > MAX_MEASURE_TAGS:
                self.report.fail(too_large_a_measure(), self._place_of(parser))

    def _parser(self) -> expat.XMLParserType:
        """expat reads no DTD or other file, since it is given no way to."""

        def refuse(*declaration: object) -> NoReturn:
            self.report.fail(declared_entity(), self._place_of(parser))

        def refuse_unknown(name: str, is_parameter: bool) -> None:
            if not is_parameter:
                self.report.fail(f"unknown entity {quote(f'&{name};')}", self._place_of(parser))

        def stand_in_for_the_dtd(context: str | None, *address: object) -> int:
            reader = parser.ExternalEntityParserCreate(context)
            reader.EntityDeclHandler = None
            return reader.Parse(self._html_entities, True)

        parser = expat.ParserCreate("utf-8")
        parser.EntityDeclHandler, parser.SkippedEntityHandler = refuse, refuse_unknown
        parser.specified_attributes = True
        if self._html_entities:
            parser.ExternalEntityRefHandler = stand_in_for_the_dtd
            parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
        return parser

    @cached_property
    def _html_entities(self) -> str:
        """Declarations of those of HTML's names that the file uses."""
        names = set(re.findall(rb"&(?!(?:amp|lt|gt|quot|apos);)(\w{1,32});", self._xml))
        if not names:
            return ""
        from html.entities import html5

        texts = {name: html5.get(f"{name};", "") for name in map(bytes.decode, names)}
        # The ampersand is itself escaped, so that no character is taken for markup.
        codes = {name: "".join(f"&#38;#{ord(c)};" for c in text) for name, text in texts.items()}
        return "".join(f'<!ENTITY {name} "{code}">' for name, code in codes.items() if code)

    def _chunks(self) -> Iterator[bytes]:
        """The declaration is blanked, so that blanks may precede it. The last chunk is empty."""
        xml, declaration = self._xml, DECLARATION.match(self._xml)
        if declaration:
            yield declaration[0].translate(_ALL_BUT_LINE_ENDS_BLANK)
        for start in range(declaration.end() if declaration else 0, len(xml), _CHUNK_BYTES):
            yield xml[start : start + _CHUNK_BYTES]
        yield b""

    def _finished(self, root: Element, is_whole: bool) -> Iterator[Branch]:
        """Takes them out of the tree. Until the file ends, a last child may still grow."""
        self._has_prefixes |= ":" in root.tag
        if _local(root.tag) not in ROOTS:
            message = f"this is no score: its root is {quote(root.tag)}"
            self.fail(message, ROOT, f"the root of MusicXML is {' or '.join(ROOTS)}")
        children = root[:]
        for child in children:
            is_open = child is children[-1] and not is_whole
            child.tag = _local(child.tag)
            is_begun = self._container and self._container[0] is child
            if child.tag in _CONTAINERS and (len(child) or is_begun):
                yield from self._branches_in(child, is_open)
            elif not is_open:
                yield Branch(child, self._numbered(child, depth=2), None)
        del root[:-1]

    def _branches_in(self, container: Element, is_open: bool) -> Iterator[Branch]:
        if self._container is None or self._container[0] is not container:
            self._container = container, self._next_clue
            self._next_clue += 1
        finished = container[:-1] if is_open else container[:]
        del container[: len(finished)]
        for element in finished:
            clues = self._numbered(element, depth=3)
            clues[container] = self._container[1]
            yield Branch(element, clues, container)

    def _numbered(self, branch: Element, depth: int) -> dict[Element, Clue]:
        clues = dict(zip(branch.iter(), count(self._next_clue)))
        self._next_clue += len(clues)
        level = [branch] if len(clues) + depth > MAX_NESTING else []
        while level := [child for parent in level if len(parent) for child in parent[:]]:
            depth += 1
            if depth > MAX_NESTING:
                self.fail(too_deep("elements"), clues[level[0]])
        if self._has_prefixes:
            for element in clues:
                element.tag = _local(element.tag)
        return clues

    def name_measure(self, branch: Branch, part: str, number: str) -> None:
        """Call this for each in turn. A file may be one long line, so messages name the measure."""
        first = branch.clues[branch.element]
        self._measures.append((first, first + len(branch.clues) - 2, part, number))

    def warn(
        self,
        message: str,
        clue: Clue,
        help: str | None = None,
        kind: str = "",
        *,
        code: WarningName = "unnamed",
    ) -> None:
        kind = kind or message
        if not self.report.has_warned(kind):
            message += self._whereabouts(clue)
        self.report.warn(message, lambda: self.site(clue).place(), help, kind, code=code)

    def error(self, message: str, clue: Clue, help: str | None = None) -> None:
        self.report.error(message + self._whereabouts(clue), self.site(clue).place(), help)

    def fail(self, message: str, clue: Clue, help: str | None = None) -> NoReturn:
        self.report.fail(message + self._whereabouts(clue), self.site(clue).place(), help)

    def _whereabouts(self, clue: Clue) -> str:
        index = bisect_right(self._measures, clue, key=lambda measure: measure[0]) - 1
        if index < 0 or clue > self._measures[index][1]:
            return ""
        _, _, part, number = self._measures[index]
        return f" (part {quote(part)}, measure {quote(number)[1:-1]})"

    def site(self, clue: Clue) -> Site:
        """Of an element's start tag."""
        lines, columns = self._start_tags
        start = self._source.offset(lines[clue], columns[clue] + 1)
        return Site(self._source, start, self._source.text.find(">", start) + 1)

    def _place_of(self, parser: expat.XMLParserType) -> Place:
        return self._place_at(parser.CurrentLineNumber, parser.CurrentColumnNumber)

    def _place_at(self, line: int, column_from_0: int) -> Place:
        return self._source.place(self._source.offset(line, column_from_0 + 1))

    @cached_property
    def _source(self) -> Source:
        return _Markup(self._name, self._xml.decode())

    @cached_property
    def _start_tags(self) -> tuple[Sequence[int], Sequence[int]]:
        lines, columns, parser = array("L"), array("L"), self._parser()

        def enter(tag: str, attributes: object) -> None:
            lines.append(parser.CurrentLineNumber)
            columns.append(parser.CurrentColumnNumber)

        parser.StartElementHandler = enter
        # The first pass reports whatever is wrong.
        with suppress(expat.ExpatError):
            for chunk in self._chunks():
                parser.Parse(chunk, not chunk)
        return lines, columns


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]
