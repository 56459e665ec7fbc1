"""Prints each figure beside its baseline, measured in the same run. It fails nothing.

python -m tests.benchmarks.run [WORD...]    only the sections whose name holds a word
"""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import commands, formats, passes  # noqa: F401  (they add their sections)
from tests.benchmarks.measure import row
from tests.benchmarks.sections import SECTIONS


def main(words):
    row("path", "midic", "baseline", "", "ratio", "target")
    for measure in SECTIONS:
        if not words or any(word in measure.__name__ for word in words):
            with tempfile.TemporaryDirectory() as folder:
                measure(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
