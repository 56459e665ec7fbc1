import pytest

from tests.frontends.musicxml.helpers import (
    attributes,
    direction,
    instrument,
    lyric,
    marked,
    metre,
    note,
    pedal,
    repeat_end,
    score,
)
from tests.frontends.places import origins, silences

C, D = note("C", attributes='id="c"'), note("D", attributes='id="d"')
C_TAG, D_TAG = '<note id="c">', '<note id="d">'


def test_each_tempo_keeps_its_origin():
    mark = "<metronome><beat-unit>half</beat-unit><per-minute>30</per-minute></metronome>"
    part = ['<sound tempo="90"/>' + C, direction(mark) + C, marked("D", "<fermata/>")]
    metres_and_tempos = origins(score(part), "musicxml")[0]
    assert metres_and_tempos[1:4] == ['<sound tempo="90"/>', "<metronome>", "<note >"]


def test_each_event_comes_from_the_start_tag_of_its_element():
    start = attributes("<key><fifths>1</fifths></key>") + metre(2, 4) + '<sound tempo="90"/>'
    sung = note("D", 480, lyric(1, "<text>la</text>"), 'id="d"')
    listing = "<part-name>Oboe</part-name>" + instrument("<midi-program>69</midi-program>")
    text = score(start + C + sung, listed=[listing], head="<movement-title>A</movement-title>")
    assert origins(text, "musicxml") == [
        ["<movement-title>", "<key>", "<time>", '<sound tempo="90"/>'],
        [
            *('<score-part id="P1">', '<midi-instrument id="a">'),
            *(C_TAG, C_TAG, '<lyric number="1" >', D_TAG, D_TAG),
        ],
    ]


def test_a_lift_without_a_sign_comes_from_the_first_sign_after_a_jump_and_the_last_at_the_end():
    half = '<sound damper-pedal="50"/>'
    part = note("r") + pedal("start") + note("r") + half + note("r") + repeat_end()
    down = '<pedal type="start"/>'
    assert origins(score(part), "musicxml")[1] == [down, half, down, down, half, half]


def test_rests_and_ties_have_their_times():
    tied = note("C", 480, '<tie type="start"/>') + note("C", 240, attributes='id="tied"')
    text = score(C, [C, tied + note("r", 960, attributes='id="rest"')])
    assert silences(text, "musicxml") == [
        ('<note id="tied">', 960, 240, 1, True),
        ('<note id="rest">', 1200, 960, 1, False),
    ]


@pytest.mark.parametrize("blanks", [100_000, 300_000])
def test_a_score_longer_than_one_read_keeps_its_origins(blanks):
    padding = " " * blanks
    part = [C + padding + D] * 4
    assert origins(score(part, part), "musicxml")[1:] == [[C_TAG, C_TAG, D_TAG, D_TAG] * 4] * 2
