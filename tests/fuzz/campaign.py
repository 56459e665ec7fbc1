"""A long, coverage-guided run. Needs `pip install atheris`.

python -m tests.fuzz.campaign TARGET -max_total_time=300 [further libFuzzer flags]

An input that fails belongs in findings/, named TARGET-what-it-showed.
"""

import random
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["midic"]):
    from midic.driver.formats import FORMATS
    from midic.driver.passes import PASSES
    from midic.views import rows
    from tests.fuzz import targets

    for format in FORMATS:
        format.frontend and format.reader()
        format.backend and format.writer()
    for row in PASSES:
        row.load()


def main(target, *flags):
    pool = targets.seeds(target)
    # A lower limit reaches the same code, and leaves the time for other inputs.
    rows.ROLL_ALLOWANCE = 500

    def try_input(data):
        targets.check(target, data)

    def mutator(data, most, seed):
        chance = random.Random(seed)
        return (
            atheris.Mutate(data, most)
            if chance.random() < 0.3
            else targets.mutate(data, pool, chance)[:most]
        )

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(pool):
            Path(corpus, str(number)).write_bytes(seed)
        arguments = [
            sys.argv[0],
            corpus,
            "-max_len=2000",
            "-timeout=20",
            "-rss_limit_mb=2000",
            *flags,
        ]
        atheris.Setup(arguments, try_input, custom_mutator=mutator)
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
