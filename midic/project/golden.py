"""How a song compares with its golden file."""

import os

from midic.compare import compare
from midic.compat.old_names import keep_old_names
from midic.context import Options
from midic.driver.formats import MIDI
from midic.driver.pipeline import write_song
from midic.intake.files import read_file
from midic.ir.song import Song
from midic.ir.source_map import SourceMap
from midic.project.comparison import LINES_IN_A_TEST, Comparison, byte_verdict
from midic.project.discovery import Entry
from midic.project.jobs import Outcome, attempt, load_entry, load_song


def compare_with_golden(
    goldens: dict[str, str],
    updates: bool,
    entry: Entry,
    is_exact: bool = False,
    is_for_page: bool = False,
) -> Comparison:
    """When updating, the output is the new golden file, if one is needed."""
    comparison, golden = Comparison(), goldens[entry.source + entry.suffix]
    with attempt(entry.source, entry.options, comparison) as context:
        context.source_map = SourceMap()
        song, _ = load_entry(entry, context)
        data = write_song(song, MIDI, context)
        expected = _golden_song(golden, entry.options, Outcome() if updates else comparison)
        if expected is None:
            comparison.verdict = f"no usable golden file at {golden}; --update writes it"
            if is_for_page:
                comparison.review_as_new(song, context)
        else:
            differences = compare(expected, song, context)
            comparison.record(differences, LINES_IN_A_TEST, context if is_for_page else None)
            if is_exact and not differences:
                comparison.verdict = byte_verdict(read_file(golden), data)
        if updates and comparison.verdict:
            comparison.output = data
    return comparison


def _golden_song(path: str, options: Options, outcome: Outcome) -> Song | None:
    if os.path.exists(path):
        with attempt(path, Options(max_events=options.max_events), outcome) as context:
            return load_song(path, context)
    return None


keep_old_names(__name__)
