import base64
import bz2
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

import midic
from midic.playback.swallowing import save_notes
from tests.helpers import error, notes, others, velocities, with_warnings
from tests.receiver import listen


def mabi(text, **options):
    return midic.loads(text, "mabi", **options)


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        ("c>C+<<b#", [(0, 60, 96), (96, 73, 96), (192, 60, 96)]),
        ("c7 d7.", [(0, 60, 54), (54, 62, 81)]),
        ("l8.c. l8 r. n0", [(0, 60, 72), (144, 12, 48)]),
        ("o8>c o0<c-", [(0, 108, 96), (96, 11, 96)]),
        ("c&l8b-&<b+", [(0, 60, 96), (96, 70, 48), (144, 60, 48)]),
        ("&c&t99<b+&rn48&", [(0, 60, 192), (288, 60, 96)]),
        ("v0c&v9c d", [(192, 62, 96)]),
        ("c1\n6", [(0, 60, 24)]),
    ],
)
def test_a_part(part, expected):
    assert notes(mabi(part)) == expected


@pytest.mark.parametrize(
    ("part", "column", "words"),
    [
        ("c..", 3, "'.' is no command"),
        ("c++", 3, "'+' is no command"),
        ("@1c", 1, "'@1' is no command"),
        ("n48.", 4, "'.' is no command"),
        ("lc", 1, "'l' is no command"),
        ("v16c", 1, "volume 16"),
        ("t300c", 1, "tempo 300"),
        ("c//", 2, "'//' is no command"),
    ],
)
def test_what_is_skipped_or_doubtful_warns(part, column, words):
    song, [warning] = with_warnings(mabi, part)
    assert velocities(song) == [64]
    assert warning.startswith(f"<string>:1:{column}: warning: {words}")


@pytest.mark.parametrize(
    ("token", "words"),
    [
        ("c0", "length 0"),
        ("r65", "length 65"),
        ("o9", "octave 9"),
        ("n116", "note number 116"),
        ("t3", "tempo 3"),
        ("l99", "length 99"),
    ],
)
def test_a_number_out_of_range_is_an_error_at_its_place(token, words):
    found = error(f"MML@c,\n d {token};", "mabi")
    assert (found.line, found.column) == (2, 4)
    assert f"{words} is out of range" in found.message


def test_the_last_tempo_of_a_tick_wins_and_repeats_go():
    assert others(mabi("MML@t90ct60ct60c,t100c;")) == [
        (0, 0xFF, 0x51, (600_000).to_bytes(3)),
        (96, 0xFF, 0x51, (1_000_000).to_bytes(3)),
    ]


def test_players_that_sound_take_the_melodic_channels():
    song, [warning] = with_warnings(mabi, "MML@r;" + "text MML@c;" * 15 + "MML@c")
    assert [note.channel for note in song.notes()] == [*range(9), *range(10, 16), 0]
    assert "share" in warning


def test_a_later_part_does_not_swallow_a_note():
    assert [note.start for note in listen(midic.dumps(mabi("rc,c"))).notes] == [0, 96]


@given(
    st.lists(st.lists(st.sampled_from(["c64", "c54", "r64", "r54", "d64"]), max_size=8), max_size=4)
)
def test_keys_are_handed_over_as_in_any_other_text(parts):
    parts = ["".join(part) + "c" for part in [*parts, []]]
    apart = midic.Song(96, 1, [midic.Track(), *(mabi(part).tracks[1] for part in parts)])
    assert listen(midic.dumps(mabi(",".join(parts)))) == listen(midic.dumps(save_notes(apart)))


def test_archeage():
    song = midic.loads("MML@l8cv7n61,o9g;", "archeage")
    assert notes(song) == [(0, 60, 48), (0, 115, 48), (48, 61, 48)]
    assert velocities(song) == [100, 100, 7]
    assert "pitch -1" in error("o0c-", "archeage").message


@pytest.mark.parametrize(
    "melody", ["<![CDATA[c&c<c]]>", "c&amp;c&lt;c", "c&c<c", "c&#38;c<!-- x --><c"]
)
def test_maplestory_with_or_without_escapes(melody):
    assert notes(midic.loads(f" <ms2><melody>{melody}</melody></ms2>")) == [
        (0, 60, 192),
        (192, 48, 96),
    ]


def test_maplestory_pedals_and_tempos():
    text = '<ms2><melody>t90s1c&s0c</melody>\n<chord index="1">e</chord></ms2>'
    song, [warning] = with_warnings(midic.loads, text)
    assert others(song)[1:] == [(0, 0xB0, 64, 127), (96, 0xB0, 64, 0)]
    assert ":2:18: warning: this part lacks a tempo" in warning


def test_xml_entities_and_broken_xml_are_refused():
    assert "entities" in error('<!DOCTYPE a [<!ENTITY b "c">]><ms2/>', "ms2mml").message
    found = error("<ms2>\n<melody>c</ms2>", "ms2mml")
    assert (found.line, "not well-formed" in found.message) == (2, True)


def test_mabiicco_offsets_metres_and_the_sung_part():
    song = midic.loads(
        "[mml-score]\ntime=3/4\ntempo=0T90,x\nstartOffset=96\nstartDelta=6\nstartSongDelta=-6\n"
        "mml-track=MML@c,\n,,d;\nprogram=52\npanpot=200\nmml-track=MML@e;\n[time-signature]\n0=6/8"
    )
    assert [(n.start, n.channel) for n in song.notes()] == [(90, 1), (96, 2), (102, 0)]
    assert [event[1:] for event in others(song)] == [
        *[(0xFF, 0x58, bytes([6, 3, 24, 8])), (0xFF, 0x51, (666_666).to_bytes(3))],
        *[(0xC0, 25, 0), (0xB0, 10, 127), (0xC1, 53, 0), (0xB1, 10, 127)],
        *[(0xC2, 24, 0), (0xB2, 10, 64)],
    ]


def test_makimabi_markers_move_a_player_and_its_tempos():
    text = "[mms-file]\n[infomation]\ntitle=朝\n[part0]\nmarker=1\ninstrument=29\nch1_mml=t60c\n"
    song = midic.loads((text + "[marker]\nposition0001=384").encode("cp932"))
    assert [event[:3] for event in others(song)[:3]] == [
        (0, 0xFF, 3),
        (384, 0xFF, 0x51),
        (0, 0xC0, 14),
    ]
    assert (others(song)[0][3].decode(), notes(song)) == ("朝", [(384, 60, 96)])


def three_ml(records, settings=""):
    block = base64.b64encode(bytes(12) + bz2.compress(records)).decode()
    return f"[Settings]\n{settings}\n[Channel3]\n/* d\n*/ c // e\n[3MLE EXTENSION]\nd={block}"


def record(kind, body):
    return struct.pack("<BI", kind, len(body)) + body


CHANNEL_3 = record(2, bytes([2, 0, 40, 0, 0, 0, 0, 0, 1, 0, 0, 0, 130, 0, 0, 0, 0]))


@pytest.mark.parametrize(
    ("settings", "program", "pan"),
    [
        ("", 25, 40),
        ("Instrument3=133\nPanpot3=9", 73, 9),
        ("Instrument3=133\n[ChannelProperty3]\nPatch=22", 40, 40),
    ],
)
def test_3ml_instruments_and_start_markers(settings, program, pan):
    records = record(4, struct.pack("<I", 32)) + record(9, struct.pack("<II", 0, 64)) + CHANNEL_3
    song = midic.loads(three_ml(records, settings))
    assert (notes(song), others(song)) == (
        [(192, 60, 96)],
        [(0, 0xC0, program, 0), (0, 0xB0, 10, pan)],
    )


@pytest.mark.parametrize("records", [CHANNEL_3[:-3], record(0, bytes(2**20))], ids=["cut", "huge"])
def test_a_bad_3ml_block_is_ignored(records):
    song, [warning] = with_warnings(midic.loads, three_ml(records))
    assert (notes(song), "ignored" in warning) == ([(0, 60, 96)], True)


def test_korean_is_read_as_the_file_says():
    song = midic.loads(
        "[Settings]\nEncoding=ks_c_5601-1987\nTitle=똠\n[Channel1]\nc".encode("cp949")
    )
    assert others(song)[0][3].decode() == "똠"


@pytest.mark.parametrize("name", ["a.mml", "a.mmi", "a.play", "a.txt"])
def test_the_beginning_outranks_the_extension(write, name):
    assert notes(midic.load(write(name, "\ufeff\n mml@>c;"))) == [(0, 72, 96)]


def test_the_event_limit():
    assert "--max-events" in error("c" * 60, "mabi", max_events=100).message


def test_a_score_without_a_note_is_refused():
    assert "no note" in error("MML@r,v0c;", "mabi").message


def test_a_difference_has_its_place(cli, write):
    shown = cli("diff", write("a.mabi", "MML@c,\n d e;"), write("b.mabi", "MML@c,\n d f;")).out
    assert "b.mabi:2:4: bar 1:2" in shown
