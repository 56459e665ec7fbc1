import pytest

import midic
from tests.helpers import SAMPLES, read_by_mido


@pytest.mark.parametrize("name", ["night-drive.mml", "greensleeves.mml"])
def test_the_parts_of_a_sample_end_together(name):
    _, *parts = read_by_mido(midic.dumps(midic.load(SAMPLES / name)))
    assert len(parts) >= 3
    assert len({part[-1][0] for part in parts}) == 1
