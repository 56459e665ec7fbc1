"""ABC as books, converters and language models write it."""

import pytest

import midic
from tests.frontends.abc.helpers import abc, letters, metas, text_of
from tests.helpers import music, notes, others, pitches, velocities, with_warnings


def warnings_of(text, **options):
    return with_warnings(midic.loads, text, "abc", strict=True, **options)[1]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("[zE3] G", [(0, 64, 1440), (480, 67, 480)]),
        ('"^\\"fade\\""C "\\\\"D', [(0, 60, 480), (480, 62, 480)]),
        (".(CD.)E", [(0, 60, 480), (480, 62, 480), (960, 64, 480)]),
        ("[CE]-2 [CE]", [(0, 60, 1440), (0, 64, 1440)]),
        ("^F0 [CE]0 z0 {A0}F [C0E]G", [(0, 66, 480), (480, 64, 480), (480, 67, 480)]),
    ],
)
def test_lengths(body, expected):
    assert notes(abc(body)) == expected


@pytest.mark.parametrize(
    ("header", "body", "expected"),
    [
        ("", "[K:shift=CD]C [K:sound=c_B]C [K:shift=C,C]C", [62, 60, 70]),
        ("", "[K:shift=cc']C [K:shift=CC octave=2]C", [72, 84]),
        ("", "[K:clef=treble-15]C [K:bass+15]C", [36, 84]),
        ("I:octave -1", "C [I:octave 1]C", [48, 72]),
        ("I:octave 2", "C [I:octave -2]C", [84, 36]),
        ("V:a\nV:b\n%%octave 1", "C\nV:b\nzC", [60, 72]),
        ("", "[K:D]F C [K:=f _B]F C B", [66, 61, 65, 61, 70]),
        ("%%MIDI transpose 2\n%%MIDI rtranspose 1", "C", [63]),
        ("%%MIDI transpose 2\n%%MIDI transpose 1", "C", [61]),
        ("%%MIDI rtranspose 2", "C:|", [62, 62]),
        ("%%MIDI channel 10\n%%MIDI drummap F 38\n%%MIDI drummap ^c 49", "[K:G]F^cA", [38, 49, 69]),
        ("%%MIDI channel 10\n%%MIDI drummap F 38", "^F | F2 [AF]", [66, 38, 69, 38]),
        ("%%MIDI drummap F 38", "F", [65]),
    ],
)
def test_pitches(header, body, expected):
    assert pitches(abc(body, header)) == expected


def test_a_header_may_have_only_accidentals_for_a_key():
    assert pitches(midic.loads("X:1\nK:^f\nFC", "abc")) == [66, 60]


def test_midi_voice_names_a_voice_that_may_come_later():
    body = "V:a\n%%MIDI voice b instrument = 41\nC\n%%MIDI voice mute\nC-C\nV:b\nE"
    song = abc(body)
    assert [(n.pitch, n.channel) for n in song.notes()] == [(60, 0), (64, 1)]
    assert (0, 0xC1, 40, 0) in others(song)
    assert song.tracks[1].end == 1440


@pytest.mark.parametrize(
    ("written", "plainly"),
    [
        ("c4|d4|\n&& E4|F4|\nG4|", "c4 & E4|d4 & F4|G4|"),
        ("A4|:c4|1 d4:|\n&& E4-|E4:|\n[2 G4|", "A4|:c4 & E4-|1 d4 & E4:|[2 G4|"),
        ("c4-|\n& ^E4|\nc2E2|", "c4- & ^E4|c2E2|"),
        ("c4 & A4|d4\n&& E4-|E4|G4", "c4 & A4 & E4-|d4 & z4 & E4|G4"),
        ("c2|d2|e2|\n&&& C2|D2|E2|\n&& F2|G2|", "c2&C2|d2&D2&F2|e2&E2&G2|"),
        ("B2 (& c2|d2 & E2|F2 & G2|A2 &) e2|f4", "B2c2 & z2E2 & z2G2|d2e2 & F2 & A2|f4"),
        ("c2\n& E2|G2", "c2 & E2|G2"),
        ("c4|d4|\n&& |E4|F4|", "c4 & E4|d4 & F4|"),
        ("c4|d4|\n&& ^E4|E4|", "c4 & F4|d4 & E4|"),
        ("c4|d4|\n&& E4|F4", "c4 & E4|d4 & F4|"),
        ("c4|d4|\n&& E4\n&& F4|G4|", "c4 & E4 & F4|d4 & G4|"),
        ("c4|\n& E4|\n-c4", "c4- & E4|c4"),
        ("c4|\n& E4\n(& d4 & F4 &)", "c4 & E4|d4 & F4"),
        ("c2|\n(& d2 & E2 &)", "c2|d2 & E2"),
        ("A2 (& c2\n& E2\n&) G2", "A2 c2 G2 & z2 E2"),
        ("(& c4|d4| & E4 F4 &) G4", "c4 & E4 F4|d4|G4"),
    ],
)
def test_overlays_of_several_bars(written, plainly):
    assert music(abc(written)) == music(abc(plainly))


@pytest.mark.parametrize(
    "body",
    [
        "V:1\nP:A\nc\nP:B\nd\nV:2\nP:A\nC\nP:B\nD",
        "P:A\nV:1\n[K:C]c\nV:2\n[K:C]C\nP:B\nV:1\nd\nV:2\nD",
        "[V:1][P:A]c[P:B]d\n[V:2][P:B]D[P:A]C",
        "P:A\nV:1\nc\nP:A\nV:2\nC\nP:B\nV:1\nd\nP:B\nV:2\nD",
        "P:A\nV:1\nc\nV:2\nC\nP:B\nV:2\nD\nV:1\nd",
    ],
)
def test_parts_may_be_labelled_in_each_voice_or_once(body):
    assert music(abc(body, "P:ABA")) == music(abc("V:1\ncdc\nV:2\nCDC"))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("X:1\nK:C\nC|\n\n% More.\n~D2 TE|", 6),
        ("X:1\nK:C\nC|\n\nSome words | or so\n\nT:Next\nK:G\nD", 7),
        ("X:1\nK:C\nC|\n\nV:2\nD", 5),
        ("X:1\nK:C\nC|\n\nCDEF GABc", 5),
        ("X:1\nK:C\nC|\n\nCDEF|GABc k d|", 5),
        ("T:First\nK:C\nD\n\nX:1\nK:C\nC|", 1),
    ],
)
def test_lost_music_is_warned_of_even_so_under_strict(text, line):
    [warning] = warnings_of(text)
    assert (warning.startswith(f"<string>:{line}:1"), "not played" in warning) == (True, True)


@pytest.mark.parametrize(
    "rest",
    [
        "Play A | B twice.",
        "W:a bad | face",
        "% CDE|",
        "a cafe",
        "|---|",
        "Traditional",
        "CDEF|GABc k|",
    ],
)
def test_words_between_tunes_pass_in_silence(rest):
    assert warnings_of(f"X:1\nK:C\nC|\n\n{rest}\n") == []


def test_an_empty_tune_names_the_blank_line(cli, write):
    said = cli("check", write("a.abc", "X:1\nK:C\n\nCDEF|")).err.partition("plays nothing")[2]
    assert "a blank line ends it" in said


def test_a_blank_line_in_the_header_is_passed_over():
    text = "X:1\nT:a\n\nL:1/2\n \n%\nK:C\nC\n\nWords."
    song, [warning] = with_warnings(midic.loads, text, "abc")
    assert (notes(song), warning.startswith("<string>:3:")) == ([(0, 60, 960)], True)


@pytest.mark.parametrize(
    "line",
    [
        *("I:abc-include a.abh", "%%percmap D 36", "%%midi program 3", "I:octave up"),
        *("V:1 instrument=_B", "[K:C shift=C]", "%%MIDI voice bank=2", "%%MIDI voice x mute"),
        *("(& C", "&& C", "[K:C shift=CX]", "[K:C transpose=up]"),
    ],
)
def test_what_is_not_followed_is_said(line):
    assert len(warnings_of(text_of(line + "\nC"))) == 1


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("茉莉花 好一朵美丽的", "gbk"),
        ("さくら 表の花", "cp932"),
        ("Во поле берёза стояла", "cp1251"),
    ],
)
def test_a_legacy_encoding_is_guessed_with_a_warning(title, encoding):
    data = f"X:1\nT:{title}\nK:C\nC".encode(encoding)
    song, [warning] = with_warnings(midic.loads, data, "abc")
    assert (metas(song, 3), "guessed" in warning) == ([(0, title.encode())], True)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("A!fine!||B!D.C.!|]", "ABA"),
        ('A|SB"^Fine":|C"_D.S. al Fine"|', "ABABCB"),
        ("A S|B|1 C:|2 D!dacoda!||E!D.S.!||!coda!F:|", "ABCABDEBDFF"),
        ("A|!fine!B|C!D.C.!|", "ABCAB"),
        ("A|B!fine!\nC|D!D.C.!|", "ABCDABC"),
        ("A|!fine!\nB!D.C.!|", "ABA"),
        ("AO|B!dacapo!|OC|", "ABAC"),
        ('|:A:|"D.C."\nB|', "AAAB"),
        ("A|B:|!D.C.!", "ABABAB"),
        ('V:1\nA!fine!|B"D.C."|\nV:2\nC/|C/|D|', "ACCBDACC"),
    ],
)
def test_jumps_are_followed_only_on_request(body, expected):
    played = "".join(
        "C D EF G A B"[pitch % 12] for pitch in pitches(abc(body, jumps=True, plain=True))
    )
    assert (played, played == letters(body)) == (expected, False)


def test_a_voice_that_ends_early_waits_for_the_jump():
    song = abc("V:1\nc|d|e!D.C.!|\nV:2\nC|", jumps=True)
    assert [note.start for note in song.notes() if note.pitch == 60] == [0, 1440]


def test_after_a_jump_things_are_as_they_were_there():
    song = abc('CD!fine!|[Q:1/4=60][K:G]!p!E"D.C."|', jumps=True)
    assert velocities(song) == [90, 65, 60, 90, 65]
    assert [tick for tick, _ in metas(song, 0x51)] == [0, 960, 1440]
    assert metas(song, 0x59)[-1] == (1440, b"\0\0")


def test_show_says_that_a_jump_is_not_followed(cli, write):
    path = write("a.abc", text_of("A!D.C.!|"))
    assert "--jumps" in cli("show", path).out
    assert "--jumps" not in cli("show", path, "--jumps").out
