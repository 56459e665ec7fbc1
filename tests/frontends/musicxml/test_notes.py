import pytest

from tests.frontends.musicxml.helpers import (
    attributes,
    back,
    grace,
    harmony,
    lyric,
    marked,
    metas,
    note,
    ornamented,
    played,
    repeat_end,
    song,
)
from tests.helpers import notes, pitches, velocities

START, STOP = '<tie type="start"/>', '<tie type="stop"/>'
C, D, E = note("C"), note("D"), note("E")


def test_a_transposition_for_one_staff_and_a_doubling():
    lower = '<transpose number="2"><chromatic>-2</chromatic><octave-change>-1</octave-change>'
    measure = attributes(f'{lower}<double above="yes"/></transpose>') + C
    assert pitches(song(measure + note("C", 480, "<staff>2</staff>"))) == [60, 46, 58]


@pytest.mark.parametrize(("fifths", "semitones", "sharps"), [(2, -2, 0), (0, 6, 6), (5, -3, -4)])
def test_the_key_is_written_as_it_sounds(fifths, semitones, sharps):
    key = f"<key><fifths>{fifths}</fifths><mode>aeolian</mode></key>"
    start = attributes(f"{key}<transpose><chromatic>{semitones}</chromatic></transpose>")
    silent = attributes("<key><fifths>1</fifths></key>")
    assert metas(song(silent, start + C), 0x59) == [(0, bytes([sharps % 256, 1]))]


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ([note("C", 480, START), note("C", 480, STOP + "<voice>2</voice>")], [(0, 960)]),
        ([note("C", 480, START) + D, D + note("C", 480, STOP)], [(0, 1920)]),
        ([note("C", 480, START), D, note("C", 480, STOP)], [(0, 480), (960, 480)]),
        ([note("C", 480, START) + C], [(0, 960)]),
        ([note("C", 480, START) + note("C", 480, "<voice>2</voice>")], [(0, 480), (480, 480)]),
        ([note("C", 480, START), marked("C", '<tied type="continue"/>'), C], [(0, 1440)]),
        (
            [note("C", 480, STOP) + note("C", 480, START) + repeat_end()],
            [(0, 480), (480, 960), (1440, 480)],
        ),
        (
            [D + note("C", 480, STOP) + note("C", 480, START) + repeat_end()],
            [(480, 480), (960, 480), (1920, 480), (2400, 480)],
        ),
        ([note("C", None, "<grace/>" + START) + note("C", 480, STOP)], [(0, 480)]),
        ([marked("C", '<tied type="continue"/>') + D], [(0, 480)]),
        (
            [note("C", 480, STOP + "<voice>2</voice>") + note("C", 480, START) + repeat_end()],
            [(0, 480), (480, 960), (1440, 480)],
        ),
        ([D + repeat_end(), note("C", 480, START) + D, D + note("C", 480, STOP)], [(960, 1920)]),
        ([note("C", 480, START) + note("C", None, "<grace/>" + STOP)], [(0, 480)]),
        ([D + grace("E") + note("C", None, "<grace/>" + START) + C], [(540, 420)]),
    ],
)
def test_ties(measures, expected):
    assert [
        (start, length) for start, pitch, length in played(*measures) if pitch == 60
    ] == expected


def test_a_short_note_never_cuts_a_long_one_of_its_pitch():
    loud = note("C", 240, attributes='dynamics="120"')
    both = song(note("C", 1920) + back(1920) + loud + note("C", 240))
    assert (notes(both), velocities(both)) == ([(0, 60, 1920), (240, 60, 1680)], [108, 80])


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (grace("D", 'slash="yes"') + C, [(0, 62, 60), (60, 60, 420)]),
        (grace("D", type="16th") + C, [(0, 62, 120), (120, 60, 360)]),
        (grace("D", type="half") + C, [(0, 62, 240), (240, 60, 240)]),
        (grace("D", 'steal-time-following="75"') + C, [(0, 62, 360), (360, 60, 120)]),
        (C + grace("D", 'steal-time-previous="25"'), [(0, 60, 360), (360, 62, 120)]),
        (C + grace("D") + grace("E"), [(0, 60, 360), (360, 62, 60), (420, 64, 60)]),
        (grace("D") + grace("E") + note("C", 120), [(0, 62, 30), (30, 64, 30), (60, 60, 60)]),
        (grace("D") + grace("+E") + C, [(0, 62, 240), (0, 64, 240), (240, 60, 240)]),
    ],
)
def test_grace_notes(measure, expected):
    assert played(measure) == expected
    assert [pitch for _, pitch, _ in played(measure, plain=True)] == [60]


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (ornamented("<trill-mark/>", 300), [(64, 60), (65, 60), (64, 60), (65, 60), (64, 60)]),
        (ornamented("<shake/>", 120), [(64, 30), (65, 30), (64, 60)]),
        (
            ornamented("<trill-mark/>", 120, START) + note("E", 120, STOP),
            [(64, 60), (65, 60), (64, 120)],
        ),
        (ornamented("<inverted-mordent/>", 90), [(64, 30), (65, 30), (64, 30)]),
        (
            ornamented("<mordent/><accidental-mark>sharp</accidental-mark>"),
            [(64, 60), (63, 60), (64, 360)],
        ),
        (
            ornamented("<inverted-turn/><accidental-mark>sharp</accidental-mark>"),
            [(62, 60), (64, 60), (66, 60), (64, 300)],
        ),
        (ornamented("<turn/><tremolo>1</tremolo>"), [(64, 240), (64, 240)]),
        (ornamented("<tremolo>1</tremolo>", 240, "<type>eighth</type>"), [(64, 120)] * 2),
        (ornamented("<tremolo/>", 200), [(64, 66), (64, 67), (64, 67)]),
        (ornamented('<tremolo type="unmeasured">0</tremolo>', 120), [(64, 60)] * 2),
        (
            ornamented('<tremolo type="start">1</tremolo>')
            + marked("G", '<ornaments><tremolo type="stop">1</tremolo></ornaments>'),
            [(64, 240), (67, 240)] * 2,
        ),
    ],
)
def test_ornaments_and_tremolos(measure, expected):
    assert [each[1:] for each in played(measure)] == expected


def test_a_neighbour_follows_a_key_of_its_own_making():
    key = attributes("<key><key-step>F</key-step><key-alter>1</key-alter></key>")
    assert pitches(song(key + ornamented("<inverted-mordent/>"))) == [64, 66, 64]


def test_an_arpeggio_downward_on_a_short_chord():
    chord = marked("C", '<arpeggiate direction="down"/>', 120) + note("+G", 120) + note("+E", 120)
    assert played(chord) == [(0, 67, 120), (20, 64, 100), (40, 60, 80)]


@pytest.mark.parametrize(
    ("name", "length"), [("detached-legato", 360), ("staccato", 240), ("spiccato", 120)]
)
def test_an_articulation_holds_for_the_chord_but_not_for_a_tied_note(name, length):
    chord = note("C", 480, START) + marked("+E", f"<articulations><{name}/></articulations>")
    assert played(chord + note("+G") + C) == [(0, 60, 960), (0, 64, length), (0, 67, length)]


def test_each_play_sings_the_next_verse_or_the_last():
    late = lyric(10, "<syllabic>begin</syllabic><text>b</text>")
    verses = late + lyric(9, "<text>a</text><elision/><text>e</text>")
    measure = note("C", 480, verses) + note("+E", 480, lyric(9, "<text>x</text>"))
    sung = song(measure + repeat_end('times="3"'))
    assert metas(sung, 5) == [(0, b"a e "), (480, b"b"), (960, b"b")]


def test_time_only():
    once = note("C", 480, lyric(1, "<text>a</text>", 'time-only="2"'))
    twice = song(once + note("D", attributes='time-only="1,3"') + repeat_end())
    assert (pitches(twice), metas(twice, 5)) == ([60, 62, 60], [(960, b"a ")])


def test_a_lead_sheet_strikes_its_chord_at_each_bar_line():
    bass = "<bass><bass-step>B</bass-step><bass-alter>-1</bass-alter></bass><offset>240</offset>"
    part = [harmony("G", "minor-13th", bass) + C, C + harmony("C", "none") + C]
    chords = [(n.start, n.length, n.pitch) for n in song(part).notes() if n.track == 2]
    expected = [46, 55, 58, 62, 65, 69, 76]
    assert chords == [(*time, pitch) for time in ((240, 240), (480, 480)) for pitch in expected]
    assert {(n.channel, n.velocity) for n in song(part).notes()} == {(0, 80), (1, 60)}


@pytest.mark.parametrize("more", [[[C]], []])
def test_only_a_lead_sheet_plays_chord_symbols(more):
    staves = "" if more else attributes("<staves>2</staves>")
    assert set(pitches(song(staves + harmony("G", "major") + C, *more))) == {60}


def test_a_tremolo_of_two_chords_may_be_marked_on_any_note_and_follow_a_grace_note():
    first, second = (
        marked(name, f'<ornaments><tremolo type="{kind}">1</tremolo></ornaments>', 240)
        for name, kind in (("+E", "start"), ("+F", "stop"))
    )
    measure = grace("B", 'slash="yes"') + note("C", 240) + first + note("D", 240) + second
    assert played(measure) == [
        (0, 71, 60),
        (60, 60, 180),
        (60, 64, 180),
        (240, 62, 240),
        (240, 65, 240),
    ]


def test_a_verse_for_one_play_does_not_renumber_the_others():
    verses = [lyric(n, f"<text>{n}</text>", 'time-only="1"' * (n == 1)) for n in (1, 2, 3)]
    sung = song(note("C", 480, "".join(verses)) + repeat_end('times="3"'))
    assert [text for _, text in metas(sung, 5)] == [b"1 ", b"2 ", b"3 "]


def test_a_tie_prefers_the_stop_in_its_own_voice():
    other = note("C", 480, STOP + "<voice>2</voice>", 'dynamics="100"')
    tied = song([note("C", 480, START), other + back(480) + note("C", 480, STOP)])
    assert velocities(tied) == [80, 90]


@pytest.mark.parametrize("starts", [[0, 240], [0, 240, 480]])
def test_notes_that_overlap_on_one_key_all_end_with_the_last(starts):
    events = song((note("C", 960) + back(720)) * len(starts)).tracks[1].events
    ons = [(start, 0x90, 60, 80) for start in starts]
    assert events == ons + [(starts[-1] + 960, 0x80, 60, 0)] * len(starts)


def test_a_note_sounds_for_at_least_a_tick():
    assert played(note("C", 0) + D) == [(0, 60, 1), (0, 62, 480)]


def test_pitches_run_from_0_to_127():
    assert pitches(song(note("C-1") + note("F#") + note("Bb") + note("G9"))) == [0, 66, 70, 127]


def test_the_shortest_articulation_counts():
    both = "<articulations><staccatissimo/><detached-legato/></articulations>"
    assert played(marked("C", both)) == [(0, 60, 120)]


def test_a_lyric_stands_at_its_note_and_a_rest_sings_nothing():
    sung = lyric(1, "<text>a</text>")
    assert metas(song(note("r", 480, sung) + note("C", 480, sung)), 5) == [(480, b"a ")]


@pytest.mark.parametrize("staves", ["", "<staves>1</staves>"])
def test_chord_symbols_follow_the_transposition(staves):
    start = attributes(f"{staves}<transpose><chromatic>-2</chromatic></transpose>")
    sheet = song(start + harmony("C", "major") + note("r"))
    assert notes(sheet) == [(0, pitch, 480) for pitch in (46, 58, 62, 65)]


def test_no_chord_symbol_sounds_in_a_plain_song_or_beside_a_second_staff():
    symbol = harmony("G", "major")
    assert pitches(song(symbol + C, plain=True)) == [60]
    assert pitches(song(symbol + note("C", 480, "<staff>2</staff>"))) == [60]


def test_of_two_chord_symbols_within_a_tick_the_later_sounds():
    symbols = harmony("C", "power") + harmony("G", "power", "<offset>0.5</offset>")
    assert pitches(song(symbols + note("r"))) == [43, 55, 62]


def test_of_two_lyrics_for_one_play_the_first_is_sung():
    both = lyric(1, "<text>a</text>") + lyric(1, "<text>b</text>", 'time-only="2"')
    assert metas(song(note("C", 480, both) + repeat_end()), 5) == [(0, b"a "), (480, b"a ")]
