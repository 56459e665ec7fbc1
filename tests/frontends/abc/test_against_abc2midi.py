"""Generated tunes, within what both programs play alike."""

import random
import subprocess

import pytest

import midic
from tests.helpers import needs, quietly

FIGURES = ["{}{}", "{}2", "{}>{}", "{}<{}", "(3{}{}{}", "{}/{}/{}", "z{}", "[{}{}]2", "{0}-{0}"]


def tune(seed):
    chance = random.Random(seed)

    def figure():
        names = (
            chance.choice(["", "", "", "^", "_", "="]) + n for n in chance.sample("CDEFGAb", 3)
        )
        return chance.choice(FIGURES).format(*names)

    def bars():
        return "|".join(" ".join(figure() for _ in range(3)) for _ in range(2))

    forms = ["|:{}:|", "|:{}|1{}:|2{}||", "{}||"]
    key = chance.choice(["C", "G", "Bb", "F#m", "Ador", "EMix", "Dphr"])
    parts = (f"P:{name}\n" + chance.choice(forms).format(bars(), bars(), bars()) for name in "AB")
    order = chance.choice(["AB", "BA", "(AB)2", "A2B"])
    return (
        f"X:1\n%%MIDI chordattack 0\nM:3/4\nL:1/8\nP:{order}\nK:{key}\n" + "\n".join(parts) + "\n"
    )


def strikes(song):
    """abc2midi starts each note a tick late."""
    return sorted((note.start // 10, note.pitch) for note in song.notes())


@needs("abc2midi", "-ver")
@pytest.mark.parametrize("seed", range(40))
def test_the_same_pitches_at_the_same_times(write, seed):
    source = write("a.abc", tune(seed))
    subprocess.run(["abc2midi", source, "-o", "a.mid"], check=True, capture_output=True)
    assert strikes(quietly(midic.load, source)) == strikes(quietly(midic.load, "a.mid"))
