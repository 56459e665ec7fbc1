import pytest

from tests.frontends.abc.helpers import abc, errors_in, metas, text_of
from tests.helpers import error, notes, pitches, velocities, with_warnings


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("C, c' ^^C __D =E", [48, 84, 62, 60, 64]),
        ("C,,,,, g''''", [0, 127]),
        ("^C & C", [61, 60]),
        ("^F]F", [66, 65]),
        ("^F [K:clef=bass]F [K:C]F", [66, 66, 65]),
        ("^c C | c [^F]f {^g}z2 G", [73, 61, 72, 66, 78, 80, 68]),
        ("[I:propagate-accidentals octave] ^c C c", [73, 60, 73]),
        ("[I:papersize not] ^C C", [61, 61]),
        ("[I:MIDI=nobarlines] ^c c", [73, 72]),
        ("[K:Bb]BE [K:F#m]G [K:G Dorian]B [K:HP]cg", [70, 63, 68, 70, 73, 79]),
        ("[K:D =c _b]FcB [K:D exp ^g]FG [K:none]F", [66, 72, 70, 65, 68, 65]),
        ("[K:middle=3]C", [60]),
        ("[K:D m=d]F [K:Dm =B]FB", [66, 65, 71]),
        ("[K:D][K:treble-8]F [K:octave=1 t=2]F [K:clef=bass]F", [54, 68, 80]),
        ("[I:MIDI transpose 2]C [I:MIDI rtranspose 1]C [I:MIDI channel 10]C", [62, 63, 60]),
    ],
)
def test_pitches(body, expected):
    assert pitches(abc(body)) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("C3/ C// x/4 C", [(0, 720), (720, 120), (960, 480)]),
        ("C/1 C\\\nC", [(0, 480), (480, 480), (960, 480)]),
        ("C/999 z998/999 C/8-C/8", [(0, 1), (480, 120)]),
        ("C2>C C<<{D}z", [(0, 1440), (1440, 240), (1680, 120), (1800, 120)]),
        ("(3CCC (3:2:1C C", [(0, 320), (320, 320), (640, 320), (960, 320), (1280, 480)]),
        ("(11:2zzzzzzzzzzz C", [(960, 480)]),
        ("(11:1:2CC", [(0, 43), (43, 44)]),
        ("[CE2]2 +CG+/", [(0, 960), (0, 1920), (960, 240), (960, 240)]),
        ("^C-|C C [CE]-[EG]", [(0, 960), (960, 480), (1440, 480), (1440, 960), (1920, 480)]),
        ("{(3DDD}C {D>}C", [(0, 80), (80, 80), (160, 80), (240, 240), (480, 180), (660, 300)]),
        ("[M:3/4]Z2 C", [(2880, 480)]),
        ("C2 & E2 & G|-C2", [(0, 1920), (0, 960), (0, 480)]),
        ("C2- & E|C", [(0, 1440), (0, 480)]),
        (".C HC .C-C", [(0, 240), (480, 960), (1440, 960)]),
        ("{DD}C {DDDD}C", [(0, 120), (120, 120), (240, 240), (480, 480)]),
    ],
)
def test_times(body, expected):
    assert [(start, length) for start, _, length in notes(abc(body))] == expected


@pytest.mark.parametrize(
    ("body", "played", "written"),
    [
        ("~C2", [62, 60], [60]),
        ("~C3", [60, 62, 60, 59, 60], [60]),
        ("RC", [60, 62, 60, 59, 60], [60]),
        ("TC/", [62, 60] * 2, [60]),
        ("T[CE] ~C-C", [60, 64, 60], [60, 64, 60]),
        ("[U:W=!trill!][U:T=!nil!] WC/4 TC", [62, 60, 60], [60, 60]),
    ],
)
def test_ornaments_are_played_unless_it_is_plain(body, played, written):
    assert pitches(abc(body)) == played
    assert pitches(abc(body, plain=True)) == written


def test_a_hornpipe_swings_unless_it_is_plain():
    def starts(**options):
        return [start for start, _, _ in notes(abc("[L:1/8]C CC C|C>C", "R:Hornpipe", **options))]

    assert starts() == [0, 320, 480, 800, 960, 1280]
    assert starts(plain=True) == [0, 240, 480, 720, 960, 1320]


def test_loudness():
    assert velocities(abc("CCLCC|!p!CC/C/!<(!C")) == [90, 65, 100, 65, 60, 50, 35, 65]


@pytest.mark.parametrize(
    ("field", "tempo"),
    [
        ("3/8=80", 500_000),
        ("1/4 3/8=40", 600_000),
        ("200", 300_000),
        ("C3=20", 1_000_000),
        ('"Largo"', 1_071_428),
    ],
)
def test_tempos(field, tempo):
    assert metas(abc("C", f"Q:{field}"), 0x51) == [(0, tempo.to_bytes(3))]


def test_a_fermata_among_voices_halves_the_tempo():
    tempos = metas(abc("V:1\nC HC C\nV:2\nE2 E"), 0x51)
    assert [(t, int.from_bytes(d)) for t, d in tempos] == [
        (0, 500_000),
        (480, 10**6),
        (960, 500_000),
    ]


@pytest.mark.parametrize(
    ("body", "played", "place", "words"),
    [
        ("C # D", [60, 62], "5:3", "unexpected character '#'"),
        ("C + D", [60, 62], "5:3", "unexpected character '+'"),
        (">C", [60], "5:1", "'>' stands between no two notes"),
        ("D[C>E]", [62, 60, 64], "5:4", "'>' stands between no two notes"),
        ("-C", [60], "5:1", "this tie joins nothing"),
        ("z-C", [60], "5:2", "this tie joins nothing"),
        ("C-D", [60, 62], "5:2", "this tie joins nothing"),
        ("[CE|", [60, 64], "5:4", "a '[' is still open"),
        ("{D|C", [60], "5:3", "a '{' is still open"),
        ("{C\nD", [60, 62], "5:2", "a '{' is still open"),
        ('C "D', [60], "5:3", "this quote is not closed"),
        ("^/C", [60], "5:1", "a microtone"),
        ("[M:x]C", [60], "5:1", "'x' is not a metre"),
        ("[Q:x]C", [60], "5:1", "'x' is not a tempo"),
        ("[K:Gx]C", [60], "5:1", "'x' is not a mode"),
        ("C\ns:x", [60], "6:1", "midic ignores s: lines"),
        ("C \\ D", [60, 62], "5:3", "unexpected character '\\'"),
    ],
)
def test_sloppiness_warns_with_its_place(body, played, place, words):
    song, [warning] = with_warnings(abc, body)
    assert pitches(song) == played
    assert warning.startswith(f"<string>:{place}: warning: {words}")


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("C/0", "zero"),
        ("(0", "zero"),
        ("[K:J]", "not a key"),
        ("[K:G#]", "more than seven sharps"),
        ("[L:x]", "not a note length"),
        ("[M:0/4]", "zero"),
        ("c'''''", "pitch 132"),
    ],
)
def test_an_error_has_its_place(token, words):
    found = error(text_of(f"D {token} D[I:MIDI channel 1]"), "abc")
    assert (found.line, found.column) == (5, 3)
    assert words in found.message


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("_C,,,,,", "pitch -1 is out of range (0 to 127)"),
        ("^g''''", "pitch 128 is out of range (0 to 127)"),
        ("C/9999/2", "the divisor 19998 is out of range (1 to 9999)"),
    ],
)
def test_what_is_just_out_of_range(body, message):
    assert errors_in(body) == [(5, 1, message)]


def test_a_bar_line_closes_an_open_chord():
    song, _ = with_warnings(abc, "[CE|G")
    assert notes(song) == [(0, 60, 480), (0, 64, 480), (480, 67, 480)]


@pytest.mark.parametrize(
    ("metre", "p", "q"),
    [
        *[("4/4", p, 3) for p in (2, 4, 8)],
        *[("4/4", p, 2) for p in (3, 5, 6)],
        *[("6/8", p, 2) for p in (3, 6)],
        *[(metre, 5, 3) for metre in ("6/8", "9/8", "12/8")],
        ("3/4", 5, 2),
    ],
)
def test_a_tuplet_puts_p_notes_in_the_time_of_q(metre, p, q):
    song = abc(f"({p}" + "C" * p, f"M:{metre}")
    assert [note.length for note in song.notes()] == [480 * q // p] * p


def test_the_ratio_of_broken_rhythm_can_be_set_unless_it_is_plain():
    assert notes(abc("C>D", "%%MIDI ratio 5 3")) == [(0, 60, 600), (600, 62, 360)]
    assert notes(abc("C>D", "%%MIDI ratio 5 3", plain=True)) == [(0, 60, 720), (720, 62, 240)]
