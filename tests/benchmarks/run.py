"""Prints each figure beside its baseline, measured in the same run. It fails nothing."""

import argparse
import tempfile
from pathlib import Path

from tests.benchmarks import commands, formats, passes, real_music  # noqa: F401
from tests.benchmarks.measure import row
from tests.benchmarks.sections import SECTIONS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the sections whose name holds one of these")
    parser.add_argument("--music", type=Path, action="append", default=[], help="a further folder")
    options = parser.parse_args()
    for folder in options.music:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    real_music.FOLDERS += options.music
    row("path", "midic", "baseline", "", "ratio", "target")
    for measure in sorted(SECTIONS, key=lambda each: each.__module__ != real_music.__name__):
        if not options.words or any(word in measure.__name__ for word in options.words):
            with tempfile.TemporaryDirectory() as folder:
                measure(Path(folder))


if __name__ == "__main__":
    main()
