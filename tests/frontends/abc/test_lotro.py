import pytest

import midic
from tests.frontends.abc.helpers import metas
from tests.frontends.places import origins, silences
from tests.frontends.reading import past_the_limit, refused, warned
from tests.helpers import error, notes, others, pitches, velocities, with_warnings


def part(body, header="", number=1):
    return f"X: {number}\n{header}\nK: C maj\n\n{body}\n\n"


def lotro(*parts, **options):
    return midic.loads("".join(parts), "lotro", **options)


def tempos(song):
    return [(tick, int.from_bytes(data)) for tick, data in metas(song, 0x51)]


@pytest.mark.parametrize(
    ("text", "is_lotro"),
    [
        ("%%song-title A\nX:1\nK:C\nC", True),
        ("X:1\r\nZ: by BruTE 64\r\nK:C\r\nC", True),
        ("X:1\nK:C\n\n+mf+C", True),
        ("X:1\nZ:Bruted\nN:LOTRO\nK:C\n+mf+C\n\n", False),
    ],
)
@pytest.mark.parametrize("name", ["a.abc", "<stdin>"])
def test_it_is_known_by_its_signs(text, is_lotro, name):
    assert pitches(midic.loads(text, name=name)) == [48 if is_lotro else 60]
    assert pitches(midic.loads(text.encode("utf-16"), name=name)) == [48 if is_lotro else 60]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("[C4z]E z8", [(0, 48, 960), (240, 52, 240)]),
        ("[E2C/] G", [(0, 52, 480), (0, 48, 120), (120, 55, 240)]),
        ("C- z E |\n\nC C", [(0, 48, 960), (480, 52, 240), (960, 48, 240)]),
        ("[C8-z] C", [(0, 48, 480)]),
        ("[C4z] C", [(0, 48, 240), (240, 48, 240)]),
        ("^C c C | C", [(0, 49, 240), (240, 60, 240), (480, 49, 240), (720, 48, 240)]),
        ("C/1000 A7/11 z112833/112833 B", [(0, 57, 152), (392, 59, 240)]),
        ('V:2\n%%MIDI transpose 3\n[K:octave=1]"Am".{g}~HC\nw:la', [(0, 48, 240)]),
    ],
)
def test_notes(body, expected):
    song = lotro(part(body))
    assert notes(song) == expected
    assert song.end == max(start + length for start, _, length in expected)


def test_a_tie_carries_no_accidental_over_a_bar_line():
    song, [warning] = with_warnings(midic.loads, part("^C-|C"), "lotro")
    assert (pitches(song), "joins nothing" in warning) == ([49, 48], True)


def test_dynamics_are_flat_and_start_again_in_each_part():
    song = lotro(part("+pppp+ C [E +ff+ G] | !p! C"), part("z4 C", number=2))
    assert velocities(song) == [4, 4, 112, 48, 80]


@pytest.mark.parametrize(
    ("header", "program", "pitch"),
    [
        ("T:Horn Dance (1:05) - Basic Harp 2", 46, 50),
        ("T:Flute\n%%part-name Tenor\n%%made-for THEORBO", 32, 38),
        ("T:Flute\n%%part-name Sharp Hornpipe", 73, 74),
        ("T:Drumlin", 24, 50),
        ("T:Moor Cowbell", 115, 76),
    ],
)
def test_instruments(header, program, pitch):
    song = lotro(part("D:|", header))
    assert [event for event in others(song) if event[1] == 0xC0] == [(0, 0xC0, program, 0)]
    assert pitches(song) == [pitch] * 2


@pytest.mark.parametrize(
    ("header", "body", "tempo"),
    [
        ("", "C", 500_000),
        ("Q:3/8=90\nM:6/8", "C\n%%Q: 30\nC", 1_333_333),
        ("M:2/2\nQ:50", "C\nM:4/4\nQ:100\nC", 600_000),
    ],
)
def test_the_tempo_counts_the_metres_beats(header, body, tempo):
    assert tempos(lotro(part(body, header), part("C", number=2))) == [(0, tempo)]


@pytest.mark.parametrize(
    ("second", "place"),
    [(part("C", "Q:90\nM:3/4"), "Q:90"), (part("C", "M:6/8"), "M:6/8"), (part("C[Q:9]"), "[Q:9]")],
)
def test_a_song_has_one_tempo(second, place):
    assert error(part("C", "Q:100") + second, "lotro").place.excerpt[1] == place


def test_a_file_is_one_song_and_tune_takes_a_part(cli, write, tmp_path):
    first, second = part("C", "T:Pond\nM:2/4\nQ:100", 4), part("E", "%%part-name Harp 2", 2)
    write("s/a.abc", f"%%song-title Supper\n\n{first}{second}")
    assert (cli("s").err, cli("s/a.abc", "--tune", "2").err) == ("1 built, 0 failed\n", "")
    whole, alone = (midic.load(path) for path in ("s/a.mid", "s/a-2.mid"))
    assert [text for _, text in metas(whole, 3)] == [b"Supper", b"Pond", b"Harp 2"]
    assert [note[:4] for note in whole.notes()] == [(0, 120, 0, 48), (0, 120, 1, 52)]
    assert ([note[:4] for note in alone.notes()], tempos(alone)) == (
        [(0, 120, 0, 52)],
        tempos(whole),
    )


def test_from_decides_in_a_diff_too(cli, write):
    write("a.abc", "X:1\nK:C\n[E2C]G")
    write("b.abc", "X:1\nK:C\n[CE2]G")
    assert [cli("diff", "a.abc", "b.abc", "--from", f).status for f in ("abc", "lotro")] == [
        1,
        0,
    ]


def test_each_part_is_a_named_track_on_its_own_channel():
    song = lotro(part("C", "T:Pond"), part("E", "%%part-name Harp\n%%song-title Supper", 2))
    assert metas(song, 3)[0] == (0, b"Supper")
    assert metas(song, 0x58) == [(0, bytes([4, 2, 24, 8]))]
    assert [track.events for track in song.tracks[1:]] == [
        [(0, 0xFF, 3, b"Pond"), (0, 0xC0, 24, 0), (0, 0x90, 48, 80), (240, 0x80, 48, 0)],
        [(0, 0xFF, 3, b"Harp"), (0, 0xC1, 46, 0), (0, 0x91, 52, 80), (240, 0x81, 52, 0)],
    ]


def test_a_part_that_is_played_alone_may_have_its_own_tempo():
    song = lotro(part("C", "Q:100"), part("D", "Q:60", 2), tune=2)
    assert (pitches(song), tempos(song)) == ([50], [(0, 1_000_000)])


def test_the_first_part_hands_on_nothing_to_itself():
    assert notes(lotro(part("C[M:2/4]"))) == [(0, 48, 240)]


def test_a_dynamic_inside_a_chord_is_for_the_notes_after_it():
    assert velocities(lotro(part("[C +ff+ E G] C +p+ [CE]"))) == [80, 112, 112, 112, 48, 48]


def test_a_cowbell_has_one_pitch():
    assert pitches(lotro(part("C ^f B,", "T:Cowbell"))) == [76] * 3


def test_a_tempo_cannot_change_and_change_back():
    assert refused(part("C[Q:90]D[Q:120]E"), "lotro") == [
        (5, 2, "this gives 90 quarter notes a minute, but the song has 120")
    ]


def test_an_unreadable_tempo_warns():
    assert warned(part("C", "Q:x"), "lotro") == [(2, 1, "'x' is not a tempo; ignored")]


def test_a_guessed_encoding_warns_at_the_songs_title():
    data = ("%%song-title Во поле берёза стояла\n" + part("C")).encode("cp1251")
    assert [warning[:2] for warning in warned(data, "lotro")] == [(1, 14)]


def test_the_range_of_pitches():
    assert pitches(lotro(part("C,,,, g'''''"))) == [0, 127]
    assert refused(part("_C,,,, ^g'''''"), "lotro") == [
        (5, 1, "pitch -1 is out of range (0 to 127)"),
        (5, 8, "pitch 128 is out of range (0 to 127)"),
    ]


def test_the_event_limit():
    assert len(lotro(part("CDEF"), max_events=12).notes()) == 4
    assert refused(part("CDEF"), "lotro", max_events=8) == [(5, 4, past_the_limit(8))]


@pytest.mark.parametrize("letter", "Cz")
def test_lengths_cannot_add_up_to_an_endless_fraction(letter):
    body = " ".join(f"{letter}/{999_999_000 + n}" for n in range(900))
    assert error(part(body), "lotro").message == (
        "the lengths add up to a fraction past the fixed limit of 16,384 bits"
    )


def test_each_event_and_each_silence_knows_where_it_was_typed():
    text = part("C z2 D-D/", "Q:90")
    assert origins(text, "lotro") == [["K: C maj", "X: 1", "Q:90"], ["X: 1", "C", "C", "D", "D"]]
    assert silences(text, "lotro") == [("z2", 240, 480, 0, False), ("D/", 960, 120, 0, True)]
