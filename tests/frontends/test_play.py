import pytest

import midic
from tests.helpers import error, notes, others, pitches, with_warnings


def play(text, **options):
    return midic.loads(text, "play", **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("o2 c > e# o6 > b#", [(0, 60, 420), (480, 77, 420), (960, 120, 420)]),
        ("ms n1 p0 ~ ml n0 n84.", [(0, 36, 360), (1440, 119, 720)]),
        ("ml c4.. c1 6", [(0, 84, 1080), (1080, 84, 120)]),
        ("ml l7 c;c|c0", [(0, 84, 274), (274, 84, 275), (549, 84, 274)]),
        ("# c\n' d\nv0 e\nv1 mb f", [(480, 89, 420)]),
    ],
)
def test_bare_strings(text, expected):
    assert notes(play(text)) == expected


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("o7", "octave 7"),
        ("l4.", "no dot"),
        ("t31", "tempo 31"),
        ("n85", "note number 85"),
        ("c65", "length 65"),
        ("h", "unexpected character 'h'"),
        ("mx", "M is followed by"),
        ("xa$;", "needs a BASIC program"),
        ("v", "needs its volume"),
    ],
)
def test_an_error_has_its_place(token, words):
    found = error(f"c\n d {token}", "play")
    assert (found.line, found.column) == (2, 4)
    assert words in found.message


def test_a_program_is_read_from_top_to_bottom():
    text = """10 LET A$="C"+"D":N=2 ' PLAY "G"
20 B$="XA$;":PRINT "PLAY:":PLAY ON:REM... so: PLAY "G"
30PLAY"O="+VARPTR$(N)+B$+"E
\x1aPLAY "G\""""
    assert pitches(midic.loads(text + '\nPLAY ""')) == [60, 62, 64]


@pytest.mark.parametrize("needed", ["B$", "A$(1)", 'MID$("C",1)', '"DXB$;"', '"O=N;"'])
def test_a_play_that_needs_a_run_is_left_out(needed):
    song, [warning] = with_warnings(play, f'N=2:N=N+1\nPLAY "C",{needed}\nPLAY "E"')
    assert (pitches(song), "<string>:2:" in warning, "left out" in warning) == ([88], True, True)


def test_jumps_warn_once():
    song, [warning] = with_warnings(play, 'IF X=1THEN PLAY "C" ELSE PLAY "D":GOTO 10')
    assert (pitches(song), "another order" in warning) == ([84, 86], True)


def test_voices_keep_their_own_tempo_and_wait_for_each_other():
    song = play('PLAY "ML T60 C T120",,"ML T120 C1"\nPLAY "D"')
    assert notes(song) == [(0, 84, 480), (0, 84, 1440), (1440, 86, 480)]
    assert [note.channel for note in song.notes()] == [0, 2, 0]
    assert [event[0] for event in others(song)] == [0, 480]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"\xff\x12\x34\0", 'SAVE "NAME",A'),
        ('A$="XA$;":PLAY A$', "16 levels"),
        ('A$="MN"\n' + "A$=A$+A$\n" * 60 + "PLAY A$", "--max-events"),
        ('PLAY "P4"', "no note"),
    ],
)
def test_refusals(data, said):
    assert said in str(error(data, "play", max_events=1000))


def test_dos_comments_give_no_warning():
    assert pitches(play(b'10 REM \xc9\xcd\xbb\r\n20 PLAY "C"')) == [84]


def test_a_folder_has_play_files_but_no_programs(run, write):
    write("s/a.play", "c")
    write("s/b.bas", "PRINT")
    assert "1 built, 0 failed" in run("s").err


def test_a_difference_is_placed_in_the_variable(run, write):
    old, new = (write(f"{n}.bas", f'A$="C{n}"\nPLAY "XA$;"') for n in "DE")
    assert "E.bas:1:6:" in run("diff", old, new).out
