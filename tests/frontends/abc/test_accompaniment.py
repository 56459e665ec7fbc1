import pytest

from tests.frontends.abc.helpers import abc, errors_in, warnings_in
from tests.helpers import others, with_warnings


def backing(song):
    return [(n.start, n.channel, n.pitch) for n in song.notes() if n.track == 2]


@pytest.mark.parametrize(
    ("symbol", "bass", "chord"),
    [
        ("Am", 45, [57, 60, 64]),
        ("G7/B", 47, [59, 62, 65, 67]),
        ("(Bb/c)", 36, [58, 62, 65]),
        ("F#m", 42, [54, 57, 61]),
        ("F♯", 42, [54, 58, 61]),
        ("Cb", 47, [59, 63, 66]),
        ("A/C#", 37, [61, 64, 69]),
        ("Dsus4 or so", 38, [50, 55, 57]),
    ],
)
def test_symbols(symbol, bass, chord):
    assert backing(abc(f'"{symbol}"C')) == [(0, 1, bass)]
    assert backing(abc(f'"{symbol}"C2'))[1:] == [(480, 2, pitch) for pitch in chord]


@pytest.mark.parametrize("text", ["Fine", "D.C.", "^slow", "f"])
def test_other_text_plays_nothing(text):
    assert len(abc(f'"{text}"C4').tracks) == 2


def test_an_unknown_type_plays_its_known_start():
    song, [warning] = with_warnings(abc, '"C7b9"C2')
    assert (song, "plays as 7" in warning) == (abc('"C7"C2'), True)


def test_a_pattern_starts_again_at_each_bar_line():
    song = abc('"C"C|C "e"C3 C', "%%MIDI gchord c2Hz\n%%MIDI chordprog 5 octave=1")
    chord = [60, 64, 67]
    assert backing(song) == [
        *[(start, 2, pitch) for start in (0, 480) for pitch in chord],
        (2400, 1, 40),
    ]
    assert others(song)[-1] == (0, 0xC2, 5, 0)


def test_drums_and_channels():
    song = abc("V:1\nC4\nV:2\n%%MIDI channel 1\nE4", "%%MIDI drum d3d 36 38 99\n%%MIDI drumon")
    assert [(n.start, n.channel, n.pitch, n.velocity) for n in song.notes()] == [
        *[(0, 1, 60, 90), (0, 9, 36, 99), (0, 0, 64, 90)],
        (1440, 9, 38, 80),
    ]


@pytest.mark.parametrize("directive", ["program 128", "droneon", "gchord q", "drum dd 36"])
def test_a_bad_directive_warns(directive):
    song, [warning] = with_warnings(abc, f"%%MIDI {directive}\nC")
    assert (song, ":5:1: warning" in warning) == (abc("C"), True)


def test_a_step_sounds_for_its_whole_length_in_a_track_of_its_own():
    track = abc('"C"C2').tracks[2]
    assert track.events == [
        *[(0, 0x91, 36, 80), (240, 0x81, 36, 0)],
        *[(480, 0x92, pitch, 75) for pitch in (48, 52, 55)],
        *[(720, 0x82, pitch, 0) for pitch in (48, 52, 55)],
    ]
    assert track.end == 960


@pytest.mark.parametrize(
    ("metre", "basses", "chords"),
    [
        ("2/4", [0], [480]),
        ("2/2", [0, 960], [480, 1440]),
        ("none", [0, 960], [480, 1440]),
        ("6/4", [0, 960, 1920], [480, 1440, 2400]),
        ("3/4", [0], [480, 960]),
        ("9/8", [0, 720, 1440], [480, 1200, 1920]),
        ("5/4", [0, 960], [960, 1440]),
        ("7/8", [0, 480], [480, 720, 1200]),
    ],
)
def test_each_metre_has_its_pattern(metre, basses, chords):
    for song in (abc('"C"Z', f"M:{metre}"), abc(f'[M:{metre}]"C"Z')):
        assert [start for start, _, pitch in backing(song) if pitch == 36] == basses
        assert [start for start, _, pitch in backing(song) if pitch == 48] == chords


def test_another_metre_has_no_pattern():
    assert warnings_in('[M:11/8]"C"C') == [(5, 9, "11/8 has no pattern for chord symbols")]


@pytest.mark.parametrize(
    ("pattern", "body", "expected"),
    [
        ("ghij", '"C7"Z', [(0, 480, 48), (480, 480, 52), (960, 480, 55), (1440, 480, 58)]),
        ("GHIJ", '"C"Z', [(0, 480, 36), (480, 480, 40), (960, 480, 43)]),
        ("f3g", '"C"Z', [(0, 1440, 36), (1440, 480, 48)]),
        ("fz999z999", '"C"Z', [(0, 1, 36)]),
        ("f", 'Z|"C"Z2 "D"Z', [(1920, 1920, 36), (3840, 1920, 36), (5760, 1920, 38)]),
        ("ff", '"C"z2 "em" "e/g" z2', [(0, 960, 36), (960, 960, 36)]),
        ("ff", '[K:transpose=2]"C"z2 "e"z2', [(0, 960, 38), (960, 960, 42)]),
        ("f", '"C"Z|[I:MIDI gchordoff]Z|[I:MIDI gchordon]Z', [(0, 1920, 36), (3840, 1920, 36)]),
    ],
)
def test_patterns(pattern, body, expected):
    song = abc(body, f"%%MIDI gchord {pattern}")
    assert [(n.start, n.length, n.pitch) for n in song.notes()] == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('[I:MIDI transpose 2]"C"z2', [38, 50, 54, 57]),
        ('[K:transpose=2]"C"z2', [38, 50, 54, 57]),
        ('[K:octave=1]"C"z2', [36, 48, 52, 55]),
        ('[I:MIDI transpose -36]"C"z2', [0, 12, 16, 19]),
        ('[I:MIDI transpose 72]"C"z2', [108, 120, 124, 127]),
        ('[I:MIDI chordname q 0 5 10]"Cq"z2', [36, 48, 53, 58]),
        ('[I:MIDI chordname m 0]"Cm"z2', [36, 48]),
    ],
)
def test_chords_can_be_moved_and_defined(body, expected):
    assert [pitch for _, _, pitch in backing(abc(body))] == expected


@pytest.mark.parametrize("shift", [-37, 73])
def test_a_chord_cannot_be_moved_out_of_range(shift):
    assert errors_in('"C"z2', f"%%MIDI transpose {shift}") == [
        (6, 1, "this chord is moved out of the range of pitches (0 to 127)")
    ]


def test_bass_and_chords_have_their_own_programs_and_velocities():
    settings = ["bassprog 32 octave=-2", "chordprog 24", "bassvol 50", "chordvol 40"]
    song = abc('"C"z2\n' + "".join(f"%%MIDI {each}\n" for each in settings) + "z2")
    assert others(song)[-2:] == [(960, 0xC1, 32, 0), (960, 0xC2, 24, 0)]
    assert [(n.pitch, n.velocity) for n in song.notes() if n.start >= 960] == [
        (12, 50),
        *[(pitch, 40) for pitch in (48, 52, 55)],
    ]


@pytest.mark.parametrize(
    ("first_voice", "channel_of_the_next"),
    [
        ('"C"z', 3),
        ('"e"z', 1),
        ('"C"z [I:MIDI gchordoff]', 3),
        ("[I:MIDI gchordon] z", 1),
        ('[I:MIDI gchordoff] "C"z [I:MIDI gchordoff]', 1),
        ('[I:MIDI gchordoff] "C"z [I:MIDI gchordon] z', 3),
    ],
)
def test_only_chords_that_are_played_take_channels(first_voice, channel_of_the_next):
    song = abc(f"V:1\n{first_voice}\nV:2\nc")
    assert [note.channel for note in song.notes() if note.pitch == 72] == [channel_of_the_next]


def test_drums_play_only_while_they_are_on():
    body = "[I:MIDI drum d 38]Z|[I:MIDI drumon]Z|[I:MIDI drumoff]Z|C"
    assert backing(abc(body)) == [(1920, 9, 38)]
    assert backing(abc(body, plain=True)) == []
    assert backing(abc("[I:MIDI drumon]C")) == []


def test_a_pattern_starts_with_its_part():
    song = abc('P:A\nV:1\n"C"z\nV:2\nz3\nP:B\nz', "P:AB\n%%MIDI gchord f")
    assert backing(song) == [(0, 1, 36), (1440, 1, 36)]
