import csv
import io

import pytest
from hypothesis import given, settings

import midic
from midic import Song, Track
from tests.frontends.reading import past_the_limit, refused, warned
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


@pytest.mark.parametrize(
    ("record", "what", "low", "high"),
    [
        ("Note_on_c,0,{},1", "value", 0, 127),
        ("Note_on_c,0,1,{}", "value", 0, 127),
        ("Pitch_bend_c,0,{}", "bend", 0, 16383),
        ("Tempo,{}", "value", 0, 0xFFFFFF),
        ("Key_signature,{},major", "key", -128, 127),
        ("Unknown_meta_event,{},0", "meta type", 0, 255),
        ("System_exclusive,1,{}", "byte", 0, 255),
    ],
)
def test_each_field_has_its_range(record, what, low, high):
    for value in (low - 1, high + 1):
        assert refused(file("1,0," + record.format(value)), "csv") == [
            (3, 1, f"{what} {value} is out of range ({low} to {high})")
        ]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("", 1, "midicsv's format starts with a Header record"),
        ("\n1,0,Start_track", 2, "midicsv's format starts with a Header record"),
        ("0,0,Header,3,0,96", 1, "format 3 is out of range (0 to 2)"),
        ("0,0,Header,1,0,65536", 1, "division 65536 is out of range (-32768 to 65535)"),
        ("0,0,Header,1,1,96\n1,0,Tempo,1\n1,0,Tempo,2", 2, "this record stands outside any track"),
        (
            "0,0,Header,1,1,96\n1,0,Start_track\n1,268435456,End_track",
            3,
            "a gap of ticks: 268435456 is out of range (0 to 268435455)",
        ),
    ],
)
def test_errors_in_the_structure(text, line, message):
    assert refused(text, "csv") == [(line, 1, message)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0,0,Header,1,0,96", (1, 1, "the file has no End_of_file record, and may be cut short")),
        (
            "0,0,Header,1,2,96\n0,0,End_of_file",
            (None, None, "the Header promises 2 tracks, but the file has 0"),
        ),
        (
            file("1,0,Start_track").replace("Header,1,1", "Header,1,2"),
            (3, 1, "the track before this one has no End_track record"),
        ),
        (file().replace("1,9,End_track\n", ""), (3, 1, "the last track has no End_track record")),
        (
            file("1,0,Tempo,1,2"),
            (3, 1, "this record has more fields than its type takes; they are ignored"),
        ),
        (file("1,0,Tempo,60.7"), (3, 1, "'60.7' is read as 60, as csvmidi does")),
    ],
)
def test_warnings(text, expected):
    assert warned(text, "csv") == [expected]


def test_an_smpte_division_may_be_negative():
    assert midic.loads("0,0,Header,1,0,-6360\n0,0,End_of_file", "csv").division == 0xE728


@pytest.mark.parametrize(
    ("field", "text"), [('"\\101\\501\\\\"', b"AA\\"), ("\\101", b"\\101")], ids=["quoted", "bare"]
)
def test_backslashes_are_escapes_only_in_quotes(field, text):
    assert midic.loads(file(f'"1",0,Text_t,{field}'), "csv").tracks[0].events == [
        (0, 0xFF, 1, text)
    ]


def test_an_end_of_track_written_as_an_unknown_event_only_moves_the_time():
    assert midic.loads(file("1,5,Unknown_meta_event,47,0"), "csv").tracks == [Track([], 9)]
    assert refused(file("1,10,Unknown_meta_event,47,0"), "csv") == [
        (4, 1, "time 9 comes after time 10")
    ]


def test_the_event_limit():
    text = file(*["1,0,Tempo,1"] * 3)
    assert len(midic.loads(text, "csv", max_events=3).tracks[0].events) == 3
    assert refused(text, "csv", max_events=2) == [(5, 1, past_the_limit(2))]


def test_a_file_that_is_far_past_the_limit_is_not_read():
    text = file(*["1,0,Program_c,0,1"] * 100_003)
    assert refused(text, "csv", max_events=2) == [(None, None, past_the_limit(2))]
