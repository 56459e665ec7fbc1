"""Comparing two files, as music or as bytes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from midic.compare import compare
from midic.compare.difference import Difference, tally
from midic.compare.findings import Finding, findings
from midic.compare.places import origins_of
from midic.context import Context, Options
from midic.diagnostics import Diagnostic, Place
from midic.diagnostics.warning_names import WarningPolicy
from midic.diagnostics.wording import printable
from midic.driver.formats import MIDI
from midic.driver.pipeline import input_format, read_song, run_passes, write_song
from midic.ir.song import Song
from midic.ir.source_map import SourceMap
from midic.project.common_prefix import common_prefix_length
from midic.project.exiting import leave_until_exit
from midic.project.jobs import Outcome, attempt, load_song, read_input

if TYPE_CHECKING:
    from midic.backends.html.review import Review, ReviewPage

Compiled = tuple[str, Options]

LINES_IN_A_TEST = 20
_LINES_ON_A_PAGE = 200


@dataclass
class Comparison(Outcome):
    # The lines that are shown, each with its place if that is known.
    findings: list[tuple[str, Place | None]] = field(default_factory=list)
    # Empty if the two are the same.
    verdict: str = ""
    # What is worth a line and is no failure, such as that the song is new.
    remark: str = ""
    review: "Review | None" = None

    @property
    def is_quiet(self) -> bool:
        return super().is_quiet and not (self.verdict or self.remark)

    def record(
        self,
        differences: list[Difference],
        limit: int,
        page_for: Context | None = None,
        old_place: Callable[[Place], Place] | None = None,
    ) -> None:
        """`old_place` is for an old song whose files have the names of the new one's."""

        def line_of(finding: Finding) -> tuple[str, Place | None]:
            text, place = _text(finding), finding.origin and finding.origin.place()
            if old_place and place and finding.difference and not origins_of(finding.difference)[1]:
                return f"{text} (in the old text)", old_place(place)
            return text, place

        if page_for and differences:
            self._prepare_review(differences, lambda each: _located(*line_of(each)), page_for)
        shown, count = findings(differences, limit)
        self.findings = list(map(line_of, shown))
        lines = "line is" if len(shown) == 1 else f"{len(shown):,} lines are"
        more = f" (the first {lines} shown)" if len(shown) < count else ""
        self.verdict = tally(differences) + more if differences else ""

    def _prepare_review(
        self, differences: list[Difference], words: Callable[[Finding], str], song: Context
    ) -> None:
        from midic.project.review import review_of

        with self._for_the_page(song) as context:
            listed, count = findings(differences, _LINES_ON_A_PAGE)
            self.review = review_of(differences, listed, words, context, count - len(listed))

    def review_as_new(self, song: Song, page_for: Context) -> None:
        """Lets the page play a song that has nothing to be compared with."""
        from midic.project.review import review_of_new

        with self._for_the_page(page_for) as context:
            self.review = review_of_new(song, context)

    @contextmanager
    def _for_the_page(self, song: Context) -> Iterator[Context]:
        """The page's troubles are warnings, and only --fail-on lets them change a verdict."""
        troubles, options = Outcome(), song.options._replace(strict=False, ignore=(), fail_on=())
        with attempt(song.report.file or "", options, troubles) as own:
            yield own
        policy = WarningPolicy(ignore=song.options.ignore, fail_on=song.options.fail_on)
        for each in troubles.diagnostics:
            code = each.code or "incomplete-report"
            if severity := policy.severity_of(code):
                self.diagnostics.append(replace(each, severity=severity, code=code))
        self.dependencies += troubles.dependencies

    def add_to(
        self,
        page: "ReviewPage",
        name: str,
        errors: list[str],
        old_name: str | None = None,
        is_accepted: bool = False,
    ) -> None:
        """`is_accepted` says that a difference is no failure, as when golden files are updated."""
        is_heard = bool(self.review and self.review.data["changes"])
        if reasons := errors or ([] if is_heard or is_accepted else self.lines()):
            page.add_failure(name, "\n".join(reasons), old_name)
        if self.review:
            verdict = self.verdict.partition(" (")[0] if is_heard else ""
            said = "; ".join(filter(None, (verdict, self.remark))) or "new"
            page.add(name, said, self.review, old_name)
        elif not reasons and (remarks := self.lines() or list(filter(None, [self.remark]))):
            page.add_remark(name, "\n".join(remarks))

    def lines(self) -> list[str]:
        found = [_located(text, place) for text, place in self.findings]
        return [*found, printable(self.verdict)] if self.verdict else []

    def as_diagnostics(self, source: str) -> list[Diagnostic]:
        found = self.findings or ([(self.verdict, None)] if self.verdict else [])
        return [Diagnostic("error", text, place or Place(source)) for text, place in found]


def _text(finding: Finding) -> str:
    settings = ", ".join(str(origin.site.place()) for origin in finding.settings)
    return f"{finding.text} (see also {settings})" if settings else finding.text


def _located(text: str, place: Place | None) -> str:
    if place is None:
        return printable(text)
    # The outermost use is the one in the song itself.
    through = f" (through {place.notes[-1][1]})" if place.notes else ""
    return printable(f"{place}: {text}{through}")


def compare_files(
    old: Compiled, new: Compiled, limit: int, is_last: bool = False, is_for_page: bool = False
) -> Comparison:
    """`is_last` says that the process will end after this comparison."""
    comparison = Comparison()
    songs = []
    for source, options in (old, new):
        with attempt(source, options, comparison) as context:
            context.source_map = SourceMap()
            songs.append(load_song(source, context))
    if not comparison.failed:
        with attempt(*new, comparison) as context:
            differences = compare(songs[0], songs[1], context)
            comparison.record(differences, limit, context if is_for_page else None)
            if is_last:
                leave_until_exit((songs, differences))
    return comparison


def compare_bytes(old: Compiled, new: Compiled) -> Comparison:
    """A MIDI file is taken as it is, and any other input is compiled to one."""
    comparison = Comparison()
    files = []
    for source, options in (old, new):
        with attempt(source, options, comparison) as context:
            data = read_input(source, context)
            if input_format(data, source, context) != MIDI:
                song = run_passes(read_song(data, source, context), context)
                data = write_song(song, MIDI, context)
            files.append(data)
    if not comparison.failed:
        comparison.verdict = byte_verdict(*files)
    return comparison


def byte_verdict(old: bytes, new: bytes) -> str:
    if old == new:
        return ""
    first = common_prefix_length(old, new)
    return f"the files differ from byte {first:,} on; they have {len(old):,} and {len(new):,} bytes"
