import pytest

import midic
from midic.frontends.play.outline import outline
from tests.frontends.places import origins, silences
from tests.frontends.reading import past_the_limit, refused, warned
from tests.helpers import error, notes, others, pitches, with_warnings


def play(text, **options):
    return midic.loads(text, "play", **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("o2 c > e# o6 > b#", [(0, 60, 420), (480, 77, 420), (960, 120, 420)]),
        ("ms n1 p0 ~ ml n0 n84.", [(0, 36, 360), (1440, 119, 720)]),
        ("ml c4.. c1 6", [(0, 84, 1080), (1080, 84, 120)]),
        ("ml l7 c;c|c0", [(0, 84, 274), (274, 84, 275), (549, 84, 274)]),
        ("ml c- < c o0 < c", [(0, 83, 480), (480, 72, 480), (960, 36, 480)]),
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


def test_a_folder_has_play_files_but_no_programs(cli, write):
    write("s/a.play", "c")
    write("s/b.bas", "PRINT")
    assert "1 built, 0 failed" in cli("s").err


def test_a_difference_is_placed_in_the_variable(cli, write):
    old, new = (write(f"{n}.bas", f'A$="C{n}"\nPLAY "XA$;"') for n in "DE")
    assert "E.bas:1:6:" in cli("diff", old, new).out


def test_the_tempo_is_in_track_0_and_each_voice_that_sounds_has_a_track():
    song = play('CLS:A$=:PLAY "T60"+A$+"C",,"V1 E"')
    assert (song.format, song.division) == (1, 480)
    assert [track.events for track in song.tracks] == [
        [(0, 0xFF, 0x51, (1_000_000).to_bytes(3))],
        [(0, 0x90, 84, 120), (420, 0x80, 84, 0)],
        [(0, 0x92, 88, 8), (210, 0x82, 88, 0)],
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p4", (1, 1, "the file has no note")),
        ('PLAY "C O9"', (1, 9, "octave 9 is out of range (0 to 6)")),
        ('PLAY "C","D","E","F"', (1, 6, "PLAY takes at most 3 strings")),
    ],
)
def test_the_whole_of_an_error(text, expected):
    assert refused(text, "play") == [expected]


@pytest.mark.parametrize(
    ("statements", "column", "unknown"),
    [('A$="C":A$=INKEY$:PLAY A$', 23, "A$"), ('PLAY MID$("C",1),"D"', 6, 'MID$("C",1)')],
)
def test_the_value_that_is_not_known_is_named(statements, column, unknown):
    assert warned(f'{statements}\nPLAY "E"', "play") == [
        (1, column, f"this PLAY is left out: the value of '{unknown}' is not known")
    ]


@pytest.mark.parametrize(
    "data",
    [b'PLAY "C"\x1a' + b"\0x" * 40 + b"\x81", '\' \u011a\nPLAY "C"\x1aD'.encode("utf-16")],
    ids=["bytes", "UTF-16"],
)
def test_control_z_ends_the_file(data):
    assert pitches(play(data)) == [84]


def test_commands_that_make_no_event_may_pass_the_limit_by_a_thousand():
    assert pitches(play("c" + ">" * 1009, max_events=10)) == [84]
    assert refused("c" + ">" * 1010, "play", max_events=10) == [(1, 1011, past_the_limit(10))]
    assert pitches(play("c" + "\np" * 1009, max_events=10)) == [84]
    assert refused("c" + "\np" * 1010, "play", max_events=10) == [(None, None, past_the_limit(10))]


def test_the_characters_of_all_strings_are_limited():
    too_many = (1_000_000 + 6 * 10) // 4 + 1
    assert refused("c" * too_many, "play", max_events=10) == [
        (1, 1, "the strings grow beyond what the limit of 10 events could need (--max-events)")
    ]


def test_each_event_and_each_rest_knows_where_it_was_typed():
    text = 'PLAY "T90 C8 P2 D"'
    assert origins(text, "play") == [["T90"], ["C8", "C8", "D", "D"]]
    assert silences(text, "play") == [("P2", 240, 960, 0, False)]


def words_of(text):
    return [(text[word.start : word.end], word.kind, word.help) for word in outline(text).words]


def test_the_words_of_bare_strings():
    assert words_of("# tune\nc8 > p4 ml v9") == [
        ("# tune", "comment", None),
        ("c8", "enumMember", None),
        ("p4", "parameter", "a rest"),
        ("ml", "keyword", "notes sound for all of their length"),
        ("v9", "keyword", "the volume, 0 to 15"),
    ]


def test_the_words_of_a_program():
    assert words_of('10 PLAY "C"+A$ \' tune') == [
        ("10", "number", None),
        ("PLAY", "keyword", None),
        ("C", "enumMember", None),
        ("A$", "variable", None),
        ("' tune", "comment", None),
    ]
