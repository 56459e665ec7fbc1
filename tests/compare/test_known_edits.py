"""Make one known edit to a song, and the report says that edit and nothing else."""

import random
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import midic
from tests.compare.edits import KINDS, both_versions, faults_in_the_report, random_edit
from tests.helpers import SAMPLES, mml, quietly

OPENMSX = Path("/usr/share/games/openttd/baseset/openmsx")
REPETITIVE = {
    "one bar": "/:24 c e g e :/; @ch10 /:96 c8 f+8 :/",
    "a sequence": " ".join(f"ns{step} c d e c" for step in range(16)),
    "a scale in whole tones": "o1 " + " ".join(f"ns{2 * step} c" for step in range(32)),
    "A A B A": "$a = ccgg aag2 ffee ddc2; $b = /: ggff eed2 :/; /: $a $a $b $a :/; @ch2 /:32 c1 :/",
    "chords that share notes": "/:6 [ceg] [egb] [gb<d>] [ceg] l2 [dfa] [fa<c>] l4 :/",
}
REAL = [SAMPLES / "greensleeves.mml", SAMPLES / "night-drive.mml"]
REAL += sorted(OPENMSX.glob("*.mid"))[::10]


@cache
def song_named(name):
    return mml(REPETITIVE[name]) if name in REPETITIVE else quietly(midic.load, name)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", [*REPETITIVE, *REAL], ids=lambda name: Path(name).name)
def test_one_edit_is_reported_as_that_edit(name, kind):
    song = song_named(name)
    for seed in range(6 if name in REPETITIVE else 2):
        edit = random_edit(song, random.Random(seed), kind)
        assert faults_in_the_report(*both_versions(song, edit), edit) == [], edit


@pytest.mark.parametrize("times", [2, 3, 8])
def test_a_bar_that_is_cut_from_a_repeat_is_removed_each_time(times):
    bars = ["c d e f", "g a g e", "f2 d2", "e c d g", "c1"]
    old, new = (mml(f"/:{times} {' '.join(each)} :/") for each in (bars, bars[:3] + bars[4:]))
    found = midic.diff(old, new)
    assert Counter(each.kind for each in found) == {"removed": 4 * times, "moved": times}
    assert [each.position for each in found if each.kind == "removed"][::4] == [
        f"{5 * time + 4}:1" for time in range(times)
    ]


def test_a_bar_that_is_cut_from_a_transposed_song_is_found_by_its_intervals():
    bars = ["c d e f", "g a g e", "f2 d2", "e c d g", "a b a f", "c1"] * 3
    found = midic.diff(mml(" ".join(bars)), mml("ns3 " + " ".join(bars[:7] + bars[8:])))
    assert {each.position[:2] for each in found if each.kind != "changed"} == {"8:"}
    assert {tuple(each.aspects) for each in found if each.kind == "changed"} == {("pitch",)}


def test_songs_with_nothing_in_common_have_not_moved():
    chance = random.Random(1)
    old, new = (
        mml(" ".join(chance.choice("cdefgab") + chance.choice("488") for _ in range(500)))
        for _ in range(2)
    )
    assert "moved" not in {each.kind for each in midic.diff(old, new)}


@pytest.mark.parametrize("seed", range(40))
def test_an_account_is_true_of_any_two_songs(seed):
    """Each note that it does not mention is in the other song, moved as the account says."""
    chance = random.Random(seed)
    words = ["c", "d", "e8", "g2", "r", "[ce]", "c d e", "g g g g"]
    first = chance.choices(words, k=chance.randrange(1, 40))
    second = [chance.choice(words) if chance.random() < 0.1 else word for word in first]
    second.insert(chance.randrange(len(second)), " ".join(chance.choices(words, k=3)))
    del second[chance.randrange(len(second)) :: 17]
    old, new = (quietly(mml, "q8 " + " ".join(each)) for each in (first, second))
    found = midic.diff(old, new)
    shifts = found[0].sides[0].shifts if found else []
    offsets = {item[0]: shift.ticks for shift in shifts for item in shift.items}
    changes = [each.items for each in found if each.kind != "moved"]
    kept = [Counter((n.start, n.pitch, n.length) for n in song.notes()) for song in (old, new)]
    for side in (0, 1):
        kept[side].subtract((n.tick, n.pitch, n.length) for pair in changes if (n := pair[side]))
    moved = Counter((at + offsets.get(at, 0), *rest) for at, *rest in kept[0].elements())
    assert moved == +kept[1]
