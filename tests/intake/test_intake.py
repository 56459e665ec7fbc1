"""Every text format, saved in every way, gives the same song."""

import pytest

import midic
from midic.context import Context
from midic.driver.pipeline import run_passes
from midic.project.config import Settings
from tests.helpers import error, mml, others, with_warnings

# `~` is a blank, and `REMARK` a comment's text.
CLEAN = {
    "a.mml": "~#title~'t'\n//~REMARK\n$m{x}~=~%x~d;\no~3~$m{~c~}",
    "part.mml": "~#title~'t'\n//~REMARK\nc~d",
    "a.madi": "$MADI\n~BPM~=~90\n$TRACK\n[N=C4~T=0~D=9]",
    "a.json": '{"meta":~{"bpm":~90},\n~"tracks":~[]}',
    "a.csv": "#~REMARK\n0,~0,~Header,~1,~1,~96\n1,~0,~Start_track\n"
    '1,~0,~Text_t,~"t"\n1,~5,~End_track\n0,~0,~End_of_file',
    "a.midilc": '/*~REMARK~*/\nVoid~main()~{\n~setInstrument("Cello");~play(C~+~D);\n}',
    "a.mac": '#~REMARK\nBEGIN~SEQUENCE~{\n~emit~TEXT("t");\n}',
    "midic.toml": '#~REMARK\n~seed~=~3\nfilters~=~["humanize"]',
}
WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 BE": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text + "\n").replace("\n", " \t\n\n").encode(),
    "tabs": lambda text: text.replace("~", "\t").encode(),
    "no-break spaces": lambda text: text.replace("~", "\xa0").encode(),
    "full-width spaces": lambda text: text.replace("~", "\u3000").encode(),
    "Shift-JIS comments": lambda text: text.replace("REMARK", "表示する").encode("cp932"),
    "Windows-1252 comments": lambda text: text.replace("REMARK", "café – naïve").encode("cp1252"),
    "Windows-1252 no-break spaces": lambda text: text.replace("~", "\xa0\xa0\xa0").encode("cp1252"),
    "Ctrl-Z": lambda text: text.encode() + b"\n\x1a",
}


def song_from(path):
    if path.name == "part.mml":
        return mml(f"#include '{path}'")
    if path.suffix == ".mac":
        return midic.apply_filter(mml("c"), path)
    if path.suffix == ".toml":
        return run_passes(mml("cde"), Context(Settings({}).options_for(str(path))))
    return midic.load(path)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", CLEAN)
def test_the_same_song_and_no_warning(write, name, way):
    expected = song_from(write(name, CLEAN[name].replace("~", " ") + "\n"))
    has_own_blanks = "spaces" in way or way == "tabs"
    saved = WAYS[way](CLEAN[name] if has_own_blanks else CLEAN[name].replace("~", " "))
    assert song_from(write(f"Ünï 歌/{name}", saved)) == expected


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("mml", "#title 'TEXT'"),
        ("madi", "$MADI\n$TRACK\nNAME=TEXT"),
        ("json", '{"tracks": [{"name": "TEXT"}]}'),
    ],
)
@pytest.mark.parametrize(
    ("words", "encoding", "guess"),
    [("表の歌", "cp932", "Shift-JIS"), ("Flöte", "cp1252", "Windows-1252")],
)
def test_a_guess_that_reaches_a_string_warns(format, text, words, encoding, guess):
    data = text.replace("TEXT", words).encode(encoding)
    song, [warning] = with_warnings(midic.loads, data, format)
    assert others(song) == [(0, 0xFF, 3, words.encode())]
    assert guess in warning
    assert "--encoding" in warning
    assert midic.loads(data, format, encoding=encoding) == song


def test_a_stray_byte_in_a_comment_does_not_spoil_utf_8():
    assert (
        others(mml(b"// caf\xe9\n" + "#title 'Größe für Zwölf'".encode()))[0][3].decode()
        == "Größe für Zwölf"
    )


def test_a_wrong_encoding_has_a_place():
    found = error(b"c\n// \xff", encoding="ascii")
    assert (found.line, "0xFF is not valid in ascii" in found.message) == (2, True)


@pytest.mark.parametrize(
    ("format", "text", "named", "replacement"),
    [
        ("mml", "#title “a”", "LEFT DOUBLE QUOTATION MARK", "write '\"'"),
        ("mml", "ｃ", "FULLWIDTH LATIN SMALL LETTER C", "write 'c'"),
        ("mml", "c４", "FULLWIDTH DIGIT FOUR", "write '4'"),
        ("mml", "t120,5", "comma", "t120.5"),
        ("madi", "$MADI\nBPM=92,5", "comma", "92.5"),
        ("madi", "$MADI\n$TRACK\n[N=Ｃ4 T=0 D=1]", "FULLWIDTH", "write 'C'"),
        ("json", "{“meta”: {}}", "LEFT DOUBLE QUOTATION MARK", "write '\"'"),
        ("json", '{"meta": {"bpm": 92,5}}', "comma", "92.5"),
        ("midilc", "setInstrument(“Cello”);", "LEFT DOUBLE QUOTATION MARK", "write '\"'"),
        ("csv", "0,0,Header,1,0,９6", "FULLWIDTH DIGIT NINE", "write '9'"),
    ],
)
def test_look_alikes_are_named_with_their_replacement(format, text, named, replacement):
    with pytest.raises(midic.CompileError) as caught:
        midic.loads(text, format)
    assert named in str(caught.value)
    assert replacement in str(caught.value)


def test_the_caret_lines_up_under_tabs_and_wide_characters():
    # A tab is shown as four blanks, and each of the two kanji takes two cells.
    assert str(error("\t/*歌詞*/ c5")).splitlines()[1:3] == [
        "  1 |     /*歌詞*/ c5",
        "    | " + " " * 13 + "^~",
    ]


@pytest.mark.parametrize(
    ("text", "spelling"),
    [
        ("MML@t120cde;", "--from mabi"),
        ("n60,c", "--from mabi"),
        ("@12 c", "@pc"),
    ],
)
def test_other_dialects_of_mml(text, spelling):
    found = error(text)
    assert "another dialect" in found.message
    assert spelling in found.help
