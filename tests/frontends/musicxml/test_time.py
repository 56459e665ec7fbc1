import pytest

import midic
from tests.frontends.musicxml.helpers import (
    DIVISIONS,
    attributes,
    back,
    direction,
    forward,
    marked,
    metas,
    metre,
    note,
    played,
    repeat_end,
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
    measure = note("C") + note("+E", 240) + note("D", 480, "<cue/>") + back(960) + forward(240)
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
        (note("r", 1920), note("r", 2400), 2400),
        (note("C") + forward(480), "", 960),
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


def swing(inside="<first>2</first><second>1</second>"):
    return f"<sound><swing>{inside}</swing></sound>"


EIGHTH = note("C", 240, "<type>eighth</type>")


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (swing() + note("r", 120) + EIGHTH, [(200, 160)]),
        (metre(3, 8) + swing() + EIGHTH * 2 + note("r", 240), [(0, 320), (320, 160)]),
        (swing() + note("r", 240) + note("C", 160, TRIPLET) + note("r", 80), [(240, 160)]),
        (swing("<first>2</first>") + EIGHTH * 2, [(0, 240), (240, 240)]),
    ],
    ids=["an odd pickup", "a full first measure", "a tuplet", "no second share"],
)
def test_what_swings(measure, expected):
    assert [(start, length) for start, _, length in played(measure)] == expected


def test_a_plain_song_keeps_its_tempo_but_not_its_swing():
    plain = song('<sound tempo="60"/>' + swing() + EIGHTH * 2, plain=True)
    assert (notes(plain), plain.tempos()) == ([(0, 60, 240), (240, 60, 240)], [(0, 60)])


def tuplet(actual, normal):
    ratio = f"<actual-notes>{actual}</actual-notes><normal-notes>{normal}</normal-notes>"
    return f"<type>quarter</type><time-modification>{ratio}</time-modification>"


@pytest.mark.parametrize(
    ("divisions", "duration", "written", "ticks"),
    [
        (480, 478, "<type>quarter</type>", 478),
        (480, 239, tuplet(2, 1), 240),
        (480, 959, tuplet(1, 2), 960),
        (480, 479, tuplet(3, ""), 480),
        (16, 7, tuplet(2, 1), 240),
        (0.5, 1.25, "", 1200),
    ],
)
def test_the_length_of_a_note(divisions, duration, written, ticks):
    start = attributes(f"<divisions>{divisions}</divisions>")
    assert played(start + note("C", duration, written)) == [(0, 60, ticks)]


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        (note("C") + metre(4, 8) + note("C"), [(0, 4, 8)]),
        ([note("C", 1920) + metre(4, 8), note("C", 960)], [(0, 4, 4), (1920, 4, 8)]),
        (metre(1, 1) + note("C", 1920), [(0, 1, 1)]),
        ([metre(3, 4) + note("C", 30), note("C", 1440)], [(0, 1, 64), (30, 3, 4)]),
        ([metre(3, 4) + note("C", 45), note("C", 1440)], [(0, 3, 4), (45, 3, 4)]),
    ],
)
def test_a_signature_holds_from_the_bar_line_and_counts_no_less_than_64ths(part, expected):
    assert signatures(part) == expected


def measure_repeat(kind, staff=None):
    number = f'number="{staff}"' if staff else ""
    return attributes(f'<measure-style {number}><measure-repeat type="{kind}"/></measure-style>')


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ([measure_repeat("start"), ""], [[48, 60], [48, 60]]),
        ([measure_repeat("start") + note("D", 1920), ""], [[62], [62]]),
        ([measure_repeat("start", 1), ""], [[60], [60]]),
        ([measure_repeat("start", 2) + note("D", 1920), ""], [[48, 62], [48]]),
        ([measure_repeat("start", 2), measure_repeat("stop")], [[48], []]),
        (
            [measure_repeat("start", 1) + measure_repeat("start", 2), measure_repeat("stop", 1)],
            [[48, 60], [48]],
        ),
    ],
)
def test_a_measure_repeat_fills_the_empty_measures_of_its_staves(later, expected):
    first = note("C", 1920) + back(1920) + note("C3", 1920, "<staff>2</staff>")
    found = sorted(played(first, *later))
    bars = [[pitch for start, pitch, _ in found if start == bar] for bar in (1920, 3840)]
    assert bars == expected


@pytest.mark.parametrize(
    ("rate", "sound", "expected"),
    [
        ("<per-minute>4</per-minute>", "", [(0, 15_000_000)]),
        ("<per-minute>0</per-minute>", "", [(0, 500_000)]),
        ("", "", [(0, 500_000)]),
        (
            "<per-minute>60</per-minute>",
            '<sound tempo="100"><offset>240</offset></sound>',
            [(0, 500_000), (240, 600_000)],
        ),
    ],
)
def test_a_metronome_mark_needs_a_rate_and_gives_way_to_its_sound(rate, sound, expected):
    mark = f"<metronome><beat-unit>quarter</beat-unit>{rate}</metronome>"
    assert tempos(direction(mark, sound) + note("C")) == expected


def test_a_fermata_slows_only_the_plays_that_its_note_is_for():
    held = note("D", 480, "<notations><fermata/></notations>", 'time-only="2"')
    measure = note("C") + held + note("E") + repeat_end()
    assert tempos(measure) == [(0, 500_000), (1920, 1_000_000), (2400, 500_000)]
