import pytest

import midic
from tests.frontends.abc.helpers import metas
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


def test_a_file_is_one_song_and_tune_takes_a_part(run, write, tmp_path):
    first, second = part("C", "T:Pond\nM:2/4\nQ:100", 4), part("E", "%%part-name Harp 2", 2)
    write("s/a.abc", f"%%song-title Supper\n\n{first}{second}")
    assert (run("s").err, run("s/a.abc", "--tune", "2").err) == ("1 built, 0 failed\n", "")
    whole, alone = (midic.load(path) for path in ("s/a.mid", "s/a-2.mid"))
    assert [text for _, text in metas(whole, 3)] == [b"Supper", b"Pond", b"Harp 2"]
    assert [note[:4] for note in whole.notes()] == [(0, 120, 0, 48), (0, 120, 1, 52)]
    assert ([note[:4] for note in alone.notes()], tempos(alone)) == (
        [(0, 120, 0, 52)],
        tempos(whole),
    )


def test_from_decides_in_a_diff_too(run, write):
    write("a.abc", "X:1\nK:C\n[E2C]G")
    write("b.abc", "X:1\nK:C\n[CE2]G")
    assert [run("diff", "a.abc", "b.abc", "--from", f).returncode for f in ("abc", "lotro")] == [
        1,
        0,
    ]
