"""Sorts a score's elements, partwise or timewise, into its parts."""

from collections import Counter
from xml.etree.ElementTree import Element

from midic import ir
from midic.context import Context
from midic.diagnostics import Invalid
from midic.diagnostics.wording import quote
from midic.frontends.musicxml.document import ROOT, Branch, Clue, Document
from midic.frontends.musicxml.measure_reader import MeasureReader
from midic.frontends.musicxml.part_list import listing_of
from midic.frontends.musicxml.timekeeper import Grid
from midic.frontends.musicxml.values import one_line
from midic.frontends.musicxml.written import Listing, Part, Score

# A part's id, and how many before it have had that id.
PartName = tuple[str | None, int]

# The first of these that has text counts.
_TEXTS = {
    ir.TRACK_NAME: (("work", "work-title"), ("movement-title", ".")),
    ir.COPYRIGHT: (("identification", "rights"),),
}


def read_score(document: Document, context: Context) -> Score:
    return _Reader(document, context).score()


class _Reader:
    def __init__(self, document: Document, context: Context) -> None:
        self._document, self._options = document, context.options
        self._listings: dict[str | None, Listing] = {}
        self._readers: dict[PartName, MeasureReader] = {}
        self._heads: dict[str, Branch] = {}
        self._grid = Grid()
        self._container: Element | None = None
        self._measure = -1
        self._ids_seen: Counter[str | None] = Counter()

    def score(self) -> Score:
        for branch in self._document.branches():
            if branch.container is None:
                self._read_head(branch)
            elif {branch.container.tag, branch.element.tag} == {"part", "measure"}:
                self._read_measure(branch, branch.container)
        if self._measure < 0:
            self._document.fail("this score has no part with a measure", ROOT)
        for reader in self._readers.values():
            reader.finish()
        texts = {kind: text for kind, paths in _TEXTS.items() if (text := self._text(paths))}
        return Score(self._parts(), texts)

    def _read_head(self, branch: Branch) -> None:
        if branch.element.tag in ("work", "movement-title", "identification"):
            self._heads.setdefault(branch.element.tag, branch)
        if branch.element.tag == "part":
            self._ids_seen[branch.element.get("id")] += 1
            self._reader_of(branch.element, branch)
        for part in branch.element.findall("score-part"):
            try:
                self._listings.setdefault(part.get("id"), listing_of(part, branch.clues))
            except Invalid as fault:
                self._document.error(fault.message, branch.clues[part])
                self._listings.setdefault(part.get("id"), Listing(branch.clues[part]))

    def _read_measure(self, branch: Branch, container: Element) -> None:
        is_new, self._container = container is not self._container, container
        if container.tag == "part":
            part, measure = container, branch.element
            self._measure = 0 if is_new else self._measure + 1
            self._ids_seen[part.get("id")] += is_new
        else:
            part, measure = branch.element, container
            if is_new:
                self._measure += 1
                self._ids_seen.clear()
            self._ids_seen[part.get("id")] += 1
        reader, listing = self._reader_of(part, branch), self._listings.get(part.get("id"))
        label = (listing and listing.name) or part.get("id") or str(len(self._readers))
        self._document.name_measure(branch, label, measure.get("number") or str(self._measure + 1))
        reader.read(branch, self._measure)

    def _reader_of(self, part: Element, branch: Branch) -> MeasureReader:
        name = part.get("id"), self._ids_seen[part.get("id")] - 1
        if name not in self._readers:
            own = Part(Listing(branch.clues[part]))
            self._readers[name] = MeasureReader(own, self._grid, self._document, self._options)
        return self._readers[name]

    def _text(self, paths: tuple[tuple[str, str], ...]) -> tuple[str, Clue] | None:
        for tag, path in paths:
            element = self._heads[tag].element.find(path) if tag in self._heads else None
            if element is not None and (text := one_line(element.text)):
                return text, self._heads[tag].clues[element]
        return None

    def _parts(self) -> list[Part]:
        """In the order of the list."""
        found = {name: reader.part for name, reader in self._readers.items()}
        if list(found) == [(None, 0)]:
            [lone] = found.values()
            lone.listing = next(iter(self._listings.values()), lone.listing)
            return [lone]
        listed = []
        for name, listing in self._listings.items():
            if part := found.pop((name, 0), None):
                part.listing = listing
                listed.append(part)
        for (name, _), part in found.items():
            message = f"the part {quote(name or '')} is not in the part list; it plays last"
            self._document.warn(
                message, part.listing.clue, kind="unlisted part", code="unlisted-part"
            )
        return listed + list(found.values())
