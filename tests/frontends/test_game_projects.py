import base64
import bz2

import pytest

import midic
from tests.frontends.places import origins, placed_errors, placed_warnings
from tests.frontends.test_game_mml import CHANNEL_3, record, three_ml
from tests.helpers import notes, others, with_warnings


def mmi(before="", after="", score="c"):
    return f"[mml-score]\n{before}\nmml-track=MML@{score};\n{after}"


def conducted(text):
    return midic.loads(text).tracks[0].events


def metre(tick, beats, power_of_two):
    return tick, 0xFF, 0x58, bytes([beats, power_of_two, 24, 8])


@pytest.mark.parametrize(
    "text",
    [
        mmi("title=Air\ntime=12/8"),
        "[mms-file]\n[infomation]\ntitle=Air\nrythmNum=12\nrythmBase=8\n[part0]\nch0_mml=c",
        "[Settings]\nTitle=Air\nTimeSignatureNN=12\nTimeSignatureDD=8\n[Channel1]\nc",
    ],
    ids=["mmi", "mms", "3mle"],
)
def test_the_title_and_the_metre(text):
    assert conducted(text) == [(0, 0xFF, 3, b"Air"), metre(0, 12, 3)]


def test_later_metres():
    text = mmi("time=1/1", "[time-signature]\n384=255/4")
    assert conducted(text) == [metre(0, 1, 0), metre(384, 255, 2)]


@pytest.mark.parametrize(("top", "bottom"), [("0", "4"), ("256", "4"), ("3", "0"), ("3", "5")])
def test_what_is_no_metre_is_left_out(top, bottom):
    text = mmi(f"time={top}/{bottom}")
    assert placed_warnings(text, "mmi") == [(2, 6, top, f"{top}/{bottom} is not a metre; left out")]


def test_a_title_in_a_guessed_encoding_warns():
    [(*place, message)] = placed_warnings(mmi("title=Café").encode("cp1252"), "mmi")
    assert (place[:2], message.startswith("text is not UTF-8; guessed")) == ([2, 10], True)


def test_listed_tempos_give_way_to_a_t_at_their_tick():
    events = conducted(mmi("tempo=0T4,96T90,192T1000", score="ct60cc"))
    tempos = [(tick, int.from_bytes(data)) for tick, _, _, data in events]
    assert tempos == [(0, 15_000_000), (96, 1_000_000), (192, 60_000)]


def test_each_listed_tempo_and_each_setting_keeps_its_origin():
    assert origins(mmi("title=Air\ntempo=0T90,96T60", "program=5", "c2"), "mmi") == [
        ["Air", "0T90", "96T60"],
        ["5", "5", "c2", "c2"],
    ]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("tempo=0T3", (2, 7, "0T3", "'0T3' is not a tick and a tempo from 4 to 1000")),
        ("tempo=0T1001", (2, 7, "0T1001", "'0T1001' is not a tick and a tempo from 4 to 1000")),
        ("startOffset=x", (2, 13, "x", "'x' is not a whole number of up to 9 digits")),
        ("startOffset=6\nstartDelta=-7", (4, 11, "MML@c;", "this player would start at tick -1")),
    ],
)
def test_a_faulty_value_is_an_error_at_its_place(before, expected):
    assert placed_errors(mmi(before), "mmi") == [expected]


def test_only_the_fourth_part_is_sung():
    song = midic.loads(mmi(score="c,d,e,f,g"))
    assert {n.pitch: n.channel for n in song.notes()} == {60: 0, 62: 0, 64: 0, 65: 1, 67: 0}


@pytest.mark.parametrize("instrument", [21, 200])
def test_a_player_is_set_up_with_program_pan_and_volume(instrument):
    song = midic.loads(mmi(after=f"volume=90\npanpot=-5\nprogram={instrument}"))
    assert others(song) == [(0, 0xC0, 0, 0), (0, 0xB0, 10, 0), (0, 0xB0, 7, 90)]


def test_an_empty_volume_is_general_midis_own():
    assert others(midic.loads(mmi(after="volume=")))[-1] == (0, 0xB0, 7, 100)


def test_a_drum_warns():
    message = "a game's drum has no match in General MIDI; it plays as a melodic tom"
    assert placed_warnings(mmi(after="program=27"), "mmi") == [(4, 9, "27", message)]


def test_a_makimabi_player_has_three_parts_and_pans_from_the_centre():
    song = midic.loads("[mms-file]\n[part0]\npanpot=-10\nch2_mml=c\nch3_mml=d")
    assert (notes(song), others(song)) == ([(0, 60, 96)], [(0, 0xC0, 24, 0), (0, 0xB0, 10, 54)])


def test_an_unclosed_3ml_comment_takes_the_rest_of_its_channel():
    song, [warning] = with_warnings(midic.loads, "[Channel1]\nc /* d\n[Channel2]\ne")
    assert notes(song) == [(0, 60, 96), (0, 64, 96)]
    assert warning.startswith("<string>:2:3: warning: this comment is not closed")


@pytest.mark.parametrize(
    ("from_byte_16", "program"), [([], 25), ([0, 9], 25), ([6], 73), ([6, 0], 73)]
)
def test_byte_16_of_a_3ml_channel_outranks_byte_12(from_byte_16, program):
    body = bytes([2, 0, 40, *[0] * 9, 130, 0, 0, 0, *from_byte_16])
    song = midic.loads(three_ml(record(2, body)))
    assert (notes(song), others(song)[0]) == ([(0, 60, 96)], (0, 0xC0, program, 0))


def test_3ml_markers_count_96_to_the_quarter_unless_a_record_says_otherwise():
    marker = record(9, bytes(4) + (48).to_bytes(4, "little"))
    assert notes(midic.loads(three_ml(marker + CHANNEL_3))) == [(48, 60, 96)]


def test_a_3ml_block_may_unpack_to_a_whole_megabyte():
    filler = record(0, bytes(2**20 - len(CHANNEL_3) - 5))
    assert others(midic.loads(three_ml(filler + CHANNEL_3)))[1] == (0, 0xB0, 10, 40)


def test_a_3ml_block_that_lacks_its_end_is_ignored():
    block = base64.b64encode(bytes(12) + bz2.compress(CHANNEL_3)[:-4]).decode()
    song, [warning] = with_warnings(midic.loads, f"[Channel3]\nc\n[3MLE EXTENSION]\nd={block}")
    assert others(song)[1] == (0, 0xB0, 10, 64)
    assert warning.startswith("<string>:3:1: warning: this block is damaged")


@pytest.mark.parametrize(
    ("melody", "chord", "drifts"),
    [
        ("t120c", "e", False),
        ("t120ct90c", "et90e", False),
        ("ct90c", "e", False),
        ("ct90c", "e.", True),
    ],
)
def test_a_maplestory_part_needs_each_tempo_before_its_end_but_an_initial_120(
    melody, chord, drifts
):
    text = f'<ms2><melody>{melody}</melody><chord index="1">{chord}</chord></ms2>'
    assert len(placed_warnings(text, "ms2mml")) == drifts


def test_maplestory_text_outside_a_part_is_not_played():
    song = midic.loads("<ms2>a<melody>c</melody>d<name>e</name></ms2>")
    assert notes(song) == [(0, 60, 96)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\n <ms2>\n<melody>c\nd</ms2>\n\n", (4, 4, "mismatched tag")),
        ("<ms2><melody>c</melody>", (1, 24, "no element found")),
    ],
)
def test_broken_xml_is_faulted_at_its_place(text, expected):
    [(line, column, _, message)] = placed_errors(text, "ms2mml")
    assert (line, column, message.removeprefix("this is not well-formed XML: ")) == expected
