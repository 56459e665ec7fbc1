"""Comparing two files, as music or as bytes."""

from dataclasses import dataclass, field

from midic.compare import compare
from midic.compare.difference import Difference, tally
from midic.diagnostics import Diagnostic, Place
from midic.diagnostics.wording import printable
from midic.driver.formats import MIDI
from midic.driver.pipeline import input_format, read_song, run_passes, write_song
from midic.project.jobs import Outcome, attempt, load_song, read_input
from midic.project.origins import Compiled, find_origins


@dataclass
class Comparison(Outcome):
    # The differences that are shown, each with the place of its note if that is known.
    findings: list[tuple[str, Place | None]] = field(default_factory=list)
    # Empty if the two are the same.
    verdict: str = ""

    @property
    def is_quiet(self) -> bool:
        return super().is_quiet and not self.verdict

    def record(
        self, differences: list[Difference], old: Compiled | None, new: Compiled, limit: int
    ) -> None:
        shown = differences[: limit or None]
        self.findings = list(zip(map(str, shown), find_origins(shown, old, new), strict=True))
        more = f" (the first {len(shown):,} are shown)" if len(shown) < len(differences) else ""
        self.verdict = tally(differences) + more if differences else ""

    def lines(self) -> list[str]:
        found = [_located(text, place) for text, place in self.findings]
        return [*found, self.verdict] if self.verdict else []

    def as_diagnostics(self, source: str) -> list[Diagnostic]:
        findings = self.findings or ([(self.verdict, None)] if self.verdict else [])
        return [
            Diagnostic("error", text, _outermost(place) if place else Place(source))
            for text, place in findings
        ]


def _outermost(place: Place) -> Place:
    """The use in the song itself, for a note that comes from a macro or an included file."""
    return place.notes[-1][1] if place.notes else place


def _located(text: str, place: Place | None) -> str:
    if place is None:
        return text
    return printable(
        f"{place}: {text}" + (f" (through {_outermost(place)})" if place.notes else "")
    )


def compare_files(old: Compiled, new: Compiled, limit: int) -> Comparison:
    comparison = Comparison()
    songs = []
    for source, options in (old, new):
        with attempt(source, options, comparison) as context:
            songs.append(load_song(source, context))
    if not comparison.failed:
        with attempt(*new, comparison) as context:
            comparison.record(compare(songs[0], songs[1], context), old, new, limit)
    return comparison


def compare_bytes(old: Compiled, new: Compiled) -> Comparison:
    """Of a MIDI file as it is, and of any other input as it compiles."""
    comparison = Comparison()
    files = []
    for source, options in (old, new):
        with attempt(source, options, comparison) as context:
            data = read_input(source, context)
            if input_format(data, source, context) != MIDI:
                data = write_song(
                    run_passes(read_song(data, source, context), context), MIDI, context
                )
            files.append(data)
    if not comparison.failed and files[0] != files[1]:
        sizes = " and ".join(f"{len(data):,}" for data in files)
        first = next(
            (at for at, (a, b) in enumerate(zip(*files, strict=False)) if a != b),
            min(map(len, files)),
        )
        comparison.verdict = f"the files differ from byte {first:,} on; they have {sizes} bytes"
    return comparison
