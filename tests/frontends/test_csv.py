import csv
import io

import pytest
from hypothesis import given, settings

import midic
from midic import Song, Track
from tests.helpers import error, needs, pipe, with_warnings
from tests.strategies import among_notes, songs, standard_messages

needs_midicsv = needs("midicsv", "-u")

RARE = Song(96, 1, [Track([
    (0, 0xFF, 0x00, b"\1\2"), (0, 0xFF, 0x01, bytes(range(256))), (0, 0xFF, 0x09, b"port"),
    (0, 0xFF, 0x20, b"\3"), (0, 0xFF, 0x21, b"\4"), (0, 0xFF, 0x54, b"\x61\2\3\4\5"),
    (1, 0xFF, 0x60, b""), (2, 0xF0, 0, b"\x43"), (3, 0xF7, 0, b"\x12\xf7"),
], 9)])  # fmt: skip


def file(*records):
    return "\n".join(
        ["0,0,Header,1,1,96", "1,0,Start_track", *records, "1,9,End_track", "0,0,End_of_file"]
    )


@given(songs(divisions=(96, 0xE728)))
def test_round_trip(song):
    assert midic.loads(midic.dumps(song, "csv")) == song


def check_against_the_reference(song):
    text = midic.dumps(song, "csv")
    assert text == pipe("midicsv", midic.dumps(song))
    assert midic.loads(text, "csv") == midic.loads(pipe("csvmidi", text))


@needs_midicsv
@settings(max_examples=30)
@given(songs(among_notes(standard_messages), divisions=(96, 480)))
def test_agrees_with_midicsv_and_csvmidi(song):
    check_against_the_reference(song)


@needs_midicsv
def test_agrees_on_the_rare_records():
    check_against_the_reference(RARE)


@needs_midicsv
@pytest.mark.parametrize(
    "record",
    [
        "  # a comment",
        "; another",
        "1,0,NOTE_ON_C,0,+60,010",
        '"1","0","Tempo","5"',
        "1,0,Text_t,no quotes\\101  ",
        '1,0,Text_t, "a,b \\101\\\\ ""q"""',
        '1,0,Text_t,"unclosed',
        '1,0,Text_t," ""hi"" x"',
        "1,0,Key_signature,-3,MINOR",
        "1,1.5,Program_c,0,60.7,9",
    ],
)
def test_reads_what_csvmidi_reads(record):
    song, _ = with_warnings(midic.loads, file(record), "csv")
    assert song == midic.loads(pipe("csvmidi", (file(record) + "\n").encode()))


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("trimmed", [False, True])
def test_saved_again_by_a_spreadsheet(delimiter, quoting, trimmed):
    events = [
        (0, 0xFF, 3, b'a, "b"; c'),
        (0, 0xFF, 1, b""),
        (0, 0xFF, 0x59, b"\0\1"),
        (1, 0x90, 2, 3),
    ]
    song = Song(96, 1, [Track(events)])
    rows = csv.reader(io.StringIO(midic.dumps(song, "csv").decode()), skipinitialspace=trimmed)
    saved = io.StringIO()
    padded = ([*row, *[""] * (9 - len(row))] for row in [*rows, []])
    csv.writer(saved, delimiter=delimiter, quoting=quoting).writerows(padded)
    assert midic.loads(saved.getvalue(), "csv") == song


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ("1,0,Note_on_c,16,1,1", "channel 16"),
        ("1,0,Note_on_c,0,1", "field 6"),
        ("1,0,Note_on_c,0,x,1", "must be a number"),
        ("1,0,Note_on,0,1,1", "unknown record type"),
        ("2,0,Program_c,0,1", "stands in track 1"),
        ("1,0,System_exclusive,268435455,1", "missing"),
    ],
)
def test_errors(record, words):
    found = error(file(record), "csv")
    assert (found.line, words in found.message) == (3, True)


def test_records_out_of_order():
    found = error(file("1,5,Tempo,1", "1,3,Tempo,1", "1,4,Tempo,1"), "csv")
    assert (found.line, found.message) == (4, "time 3 comes after time 5")


@needs_midicsv
def test_text_never_becomes_a_formula():
    song = Song(96, 1, [Track([(0, 0xFF, 1, b'a,=1+1,b,"@c;-2')])])
    text = midic.dumps(song, "csv")
    assert b'"a\\054=1+1,b\\054""@c\\073-2"' in text
    assert midic.loads(pipe("csvmidi", text)) == midic.loads(text) == song


def test_a_key_as_a_spreadsheet_saves_it():
    song = midic.loads(file('1,0, Key_signature,2," ""major""",'))
    assert song.tracks[0].events == [(0, 0xFF, 0x59, b"\2\0")]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ("1,0,Tempo,5.00E+05", "scientific notation"),
        ('1,"1,920",Program_c,0,0', "thousands separators"),
        ('1,"1,920", Text_t," ""a"""', "thousands separators"),
    ],
)
def test_a_number_that_a_spreadsheet_has_reformatted(record, cause):
    with pytest.raises(midic.CompileError, match=cause):
        midic.loads(file(record))


@pytest.mark.parametrize("format", ["csv", "madi", "json"])
def test_a_gap_that_could_not_be_read_back_is_refused(format):
    def song(tick):
        return Song(96, 1, [Track([(tick, 0x90, 60, 1), (tick + 1, 0x80, 60, 0)])])

    assert midic.loads(midic.dumps(song(0x0FFFFFFF), format)).notes()[0].start == 0x0FFFFFFF
    with pytest.raises(midic.CompileError, match="gap of 268,435,456 ticks"):
        midic.dumps(song(0x10000000), format)


def test_a_percent_sign_stays_text():
    song = Song(96, 1, [Track([(5, 0xFF, 1, b"100%d %%"), (7, 0x90, 60, 1), (9, 0x90, 62, 1)])])
    assert midic.dumps(song, "csv").decode().splitlines()[2:5] == [
        '1, 5, Text_t, "100%d %%"',
        "1, 7, Note_on_c, 0, 60, 1",
        "1, 9, Note_on_c, 0, 62, 1",
    ]
