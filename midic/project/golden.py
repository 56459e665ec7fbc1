"""Golden files: where they are, and how a song compares with its own."""

import os
from pathlib import Path

from midic.compare import compare
from midic.context import Options
from midic.driver.formats import MIDI
from midic.driver.pipeline import write_song
from midic.ir.song import Song
from midic.project.comparison import Comparison
from midic.project.discovery import GOLDEN_FOLDER, Entry
from midic.project.jobs import Outcome, attempt, load_song

_DIFFERENCES_SHOWN = 20


def golden_path(entry: Entry, folder: str | None, was_named: bool) -> str:
    """Where a song has no golden folder of its own, one further up may be meant."""
    own = folder or os.path.join(entry.root, GOLDEN_FOLDER)
    path = os.path.normpath(os.path.join(own, entry.relative + ".mid"))
    if os.path.exists(path if folder else own):
        return path
    for root in Path(os.path.abspath(entry.root)).parents:
        above = Path(folder or root / GOLDEN_FOLDER)
        there = above / (os.path.relpath(entry.source, root) + ".mid")
        if os.path.exists(there) or (was_named and not folder and os.path.isdir(above)):
            return os.path.relpath(there)
    return path


def orphans(folder: str, goldens: list[str]) -> list[str]:
    """The golden files below a folder that belong to no song."""
    known = set(map(os.path.abspath, goldens))
    paths = (os.path.join(parent, name) for parent, _, names in os.walk(folder) for name in names)
    return sorted(
        os.path.normpath(p) for p in paths if p.endswith(".mid") and os.path.abspath(p) not in known
    )


def compare_with_golden(goldens: dict[str, str], updates: bool, entry: Entry) -> Comparison:
    """When updating, the output is the new golden file, if one is needed."""
    comparison, golden = Comparison(), goldens[entry.source]
    with attempt(entry.source, entry.options, comparison) as context:
        song = load_song(entry.source, context)
        data = write_song(song, MIDI, context)
        expected = _golden_song(golden, entry.options, Outcome() if updates else comparison)
        if expected is None:
            comparison.verdict = f"no usable golden file at {golden}; --update writes it"
        else:
            differences = compare(expected, song, context)
            comparison.record(differences, None, (entry.source, entry.options), _DIFFERENCES_SHOWN)
        if updates and comparison.verdict:
            comparison.output = data
    return comparison


def _golden_song(path: str, options: Options, outcome: Outcome) -> Song | None:
    if os.path.exists(path):
        with attempt(path, Options(max_events=options.max_events), outcome) as context:
            return load_song(path, context)
    return None
