import pytest

import midic
from tests.frontends.musicxml.helpers import (
    DIVISIONS,
    attributes,
    back,
    direction,
    marked,
    metas,
    metre,
    note,
    played,
    score,
    song,
    words,
)
from tests.helpers import notes

TRIPLET = (
    "<type>eighth</type><time-modification><actual-notes>3</actual-notes>"
    "<normal-notes>2</normal-notes></time-modification>"
)


def signatures(*parts):
    return [(tick, data[0], 2 ** data[1]) for tick, data in metas(song(*parts), 0x58)]


def tempos(*parts, **options):
    return [(tick, int.from_bytes(data)) for tick, data in metas(song(*parts, **options), 0x51)]


def test_chords_voices_and_cue_notes():
    forward = "<forward><duration>240</duration></forward>"
    measure = note("C") + note("+E", 240) + note("D", 480, "<cue/>") + back(960) + forward
    assert played(measure + note("G"), note("A")) == [
        (0, 60, 480), (0, 64, 240), (240, 67, 480), (960, 69, 480),
    ]  # fmt: skip


@pytest.mark.parametrize(("duration", "third"), [(158, 320), (157, 314), (162, 320)])
def test_a_tuplet_that_misses_by_two_divisions_takes_its_written_length(duration, third):
    measure = note("C", duration, TRIPLET) * 2 + note("D") + back(2 * duration + 480) + note("E")
    assert {pitch: start for start, pitch, _ in played(measure)}.items() >= {(62, third), (64, 0)}


def test_a_tuplet_that_misses_by_more_than_a_64th_keeps_its_duration():
    coarse = attributes("<divisions>2</divisions>")
    assert played(coarse + note("C", 1, TRIPLET)) == [(0, 60, 240)]


def test_the_first_divisions_hold_before_them_and_may_be_decimals():
    text = score([note("C", 5), attributes("<divisions>2.5</divisions>") + note("D", 1.25)])
    assert notes(midic.loads(text.replace(DIVISIONS, ""))) == [(0, 60, 960), (960, 62, 240)]


@pytest.mark.parametrize(
    ("first", "other", "length"),
    [
        (note("C", 1411), "", 1440),
        (note("C", 1410), "", 1410),
        (note("C", 1469), "", 1440),
        ("", "", 1440),
        (note("C"), note("r", 1920), 480),
        (note("C"), note("r", 1440), 1440),
        (note("C"), note("r", 1920, "<type>half</type>"), 1920),
        ("", note("r", 1920), 1920),
    ],
)
def test_the_length_of_a_measure(first, other, length):
    assert notes(song([metre(3, 4) + first, note("G")], other))[-1] == (length, 67, 480)


def test_a_measure_of_another_length_gets_its_own_signature():
    full = note("C", 1440)
    part = [metre(3, 4) + note("C"), full, full, note("C", 360), note("C", 160), full]
    assert signatures(part) == [(0, 1, 4), (480, 3, 4), (3360, 3, 16), (3720, 3, 4), (3880, 3, 4)]


def test_a_metre_after_the_last_note_is_for_the_next_measure_and_pairs_add_up():
    pairs = "<beats>1+2</beats><beat-type>8</beat-type><beats>2</beats><beat-type>4</beat-type>"
    part = [note("C", 1920) + attributes(f"<time>{pairs}</time>"), note("C", 1680)]
    assert signatures(part) == [(0, 4, 4), (1920, 7, 8)]


@pytest.mark.parametrize("free", [attributes("<time><senza-misura/></time>"), metre(4, 3)])
def test_no_signature_is_written_for_what_midi_cannot_hold(free):
    assert signatures(free + note("C")) == []


def test_a_measure_repeat_of_two():
    style = '<measure-style><measure-repeat type="{}">2</measure-repeat></measure-style>'
    start, stop = (attributes(style.format(kind)) for kind in ("start", "stop"))
    part = [note("C"), note("D"), start, note("r"), stop + note("r"), note("E")]
    assert [(start // 480, pitch) for start, pitch, _ in played(*part)] == [
        (0, 60), (1, 62), (2, 60), (3, 62), (5, 64),
    ]  # fmt: skip


def test_tempo_comes_from_a_sound_or_a_metronome_and_else_from_words():
    mark = "<beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 40-44</per-minute>"
    metronome, c = direction(f"<metronome>{mark}</metronome>"), note("C")
    assert tempos([words("Largo") + c, c]) == [(0, 60_000_000 // 56)]
    assert tempos([words("Largo") + c, metronome + c]) == [(0, 500_000), (480, 1_000_000)]
    assert tempos('<sound tempo="100"/>' + c, metronome) == [(0, 600_000)]
    assert tempos('<sound tempo="100"/>' + c, '<sound tempo="75"/>') == [(0, 800_000)]
    assert tempos('<sound tempo="0"/>' + c) == [(0, 500_000)]


@pytest.mark.parametrize(
    ("more", "tick"),
    [
        ('<offset>240</offset><sound tempo="60"/>', 480),
        ('<offset sound="yes">240</offset><sound tempo="60"/>', 720),
        ('<sound tempo="60"><offset>-240</offset></sound>', 240),
        ('<sound tempo="60"><offset>9999</offset></sound>', 960),
    ],
)
def test_offsets(more, tick):
    assert tempos([note("C") + direction("", more) + note("D"), note("E")])[1][0] == tick


def test_fermatas_that_overlap_halve_the_tempo_once():
    parts = note("C") + marked("D", "<fermata/>"), marked("r", "<fermata/>", 720) + note("C", 720)
    assert tempos(*parts) == [(0, 1_000_000), (960, 500_000)]
    assert tempos(*parts, plain=True) == [(0, 500_000)]


def test_swing_counts_back_from_the_end_of_a_pickup_and_spares_shorter_notes():
    swing = "<sound><swing><first>2</first><second>1</second></swing></sound>"
    eighth, short = note("C", 240, "<type>eighth</type>"), note("D", 120, "<type>16th</type>")
    assert played(swing + eighth * 3, short * 2 + eighth) == [
        (80, 60, 160), (240, 60, 320), (560, 60, 160),
        (720, 62, 120), (840, 62, 120), (1040, 60, 160),
    ]  # fmt: skip
