import random
from pathlib import Path

import pytest

from midic.views import rows
from tests.fuzz import targets


@pytest.fixture(autouse=True)
def small_rolls(monkeypatch):
    monkeypatch.setattr(rows, "ROLL_ALLOWANCE", 500)


@pytest.mark.slow
@pytest.mark.parametrize("target", targets.TARGETS)
def test_mutated_samples_give_a_valid_output_or_a_diagnostic(target):
    chance, pool = random.Random(0), targets.seeds(target)
    assert pool, f"targets.py has no seed for {target}"
    reached = set()
    for _ in range(60):
        reached |= targets.check(target, targets.mutate(chance.choice(pool), pool, chance))
    # A diagnostic is always allowed, so a stage that refused everything would pass unseen.
    assert reached >= set(targets.OUTPUTS)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("findings").glob("*")), ids=lambda path: path.name
)
def test_what_fuzzing_has_found(path):
    targets.check(path.name.split("-")[0], path.read_bytes())


@pytest.mark.slow
def test_a_mutated_font_gives_a_page_or_a_diagnostic():
    chance, [seed], outcomes = random.Random(0), targets.seeds("soundfont"), set()
    for _ in range(1000):
        data = bytearray(seed)
        for position in chance.sample(range(len(seed)), chance.randint(1, 4)):
            data[position] = chance.choice([0, 1, 2, 127, 128, 255, chance.randrange(256)])
        outcomes.add(bool(targets.check("soundfont", bytes(data))))
    assert outcomes == {True, False}
