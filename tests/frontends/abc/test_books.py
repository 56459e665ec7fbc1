import pytest

import midic
from midic.context import Context, Options
from midic.frontends.abc import pieces
from midic.frontends.abc.decoding import decoded
from tests.frontends.abc.helpers import metas
from tests.frontends.reading import warned
from tests.helpers import error, notes, pitches, quietly
from tests.platforms import native

BOOK = """%abc
L:1/4
T:Not a title

Some words.
X:007
T:Caf\\'e &amp; 5\\% % a comment
%%begintext

K:G
%%endtext
K:C
F
X:2
K:J

X:7
K:D
F
"""


def test_each_tune_gets_a_file_and_a_bad_one_stops_no_other(cli, write, tmp_path):
    done = cli(write("book.abc", BOOK))
    assert (done.status, "book.abc:15:1: error: 'J' is not a key" in done.err) == (1, True)
    assert {path.name: notes(midic.load(path)) for path in tmp_path.glob("*.mid")} == {
        "book-7.mid": [(0, 65, 480)],
        "book-7-2.mid": [(0, 66, 480)],
    }


def test_one_song_needs_a_tune(cli, write):
    path = write("book.abc", BOOK)
    for arguments in (["-o", "a.mid"], ["--tune", "3"]):
        done = cli(path, *arguments)
        assert (done.status, "--tune" in done.err) == (1, True)
    assert cli(path, "--tune", "7").err == ""
    assert metas(midic.load("book-7.mid"), 3) == [(0, "Café & 5%".encode())]
    assert midic.load(path, tune=7) == midic.load("book-7.mid")
    with pytest.raises(midic.CompileError, match="3 tunes"):
        midic.load(path)


def test_each_tune_has_a_golden_file(cli, write, tmp_path):
    write("s/b.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nD E\n\nX:3\nK:C\nF")
    assert "3 updated" in cli("test", "s", "--update").out
    write("s/b.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nD F")
    assert "removed" not in cli("test", "s", "--prune", "--tune", "1").out
    shown = cli("test", "s", "--prune").native.out
    assert native("FAIL s/b.abc X:2\n  s/b.abc:7:3: bar 1:1.5") in shown
    assert sorted(path.name for path in (tmp_path / "s/golden").iterdir()) == [
        "b.abc-1.mid",
        "b.abc-2.mid",
    ]


def test_no_key_is_an_error_at_the_start_of_the_tune(cli, write):
    done = cli("check", write("a.abc", "X:1\nK:C\nX:2\nT:a\nCDE"))
    assert "a.abc:3:1: error: this tune has no K:" in done.err


def test_encodings_and_content():
    assert metas(midic.loads("T:é\nK:C\n\nC".encode("cp1252"), "abc"), 3) == [(0, "é".encode())]
    data = "I:abc-charset iso-8859-5\n\nX:1\nT:ж\nK:C\nC".encode("iso-8859-5")
    assert (metas(midic.loads(data), 3), pitches(midic.loads(data))) == ([(0, "ж".encode())], [60])


def test_a_stray_byte_spoils_no_other_tune(cli, write):
    book = b"X:1\nT:\xc3\xa9\nK:C\nC\n\nX:2\nT:\xe9\nN:\x9d\nK:C\nC"
    assert cli("-", "--from", "abc", "-o", "d/", stdin=book).status == 0
    assert [metas(midic.load(f"d/stdin-{n}.mid"), 3) for n in (1, 2)] == [[(0, "é".encode())]] * 2


def listed(text):
    found = pieces(text.encode(), "book.abc", Context(Options()))
    return [(piece.suffix, piece.title, piece.line) for piece in found]


def test_a_tune_is_known_by_its_number_or_else_by_its_place():
    book = "\nX:007\nT:Jig\nK:C\n\nX:\nK:C\n\nX:7\nT:Reel\nK:C"
    assert listed(book) == [("-7", "Jig", 2), ("-2", "", 6), ("-7-2", "Reel", 9)]
    assert listed("X:3\nK:C\nX:4\nK:C") == [("-3", "", 1), ("-4", "", 3)]
    assert listed("X:3\nK:C") == [("", "", 1)]


def test_a_number_that_recurs_warns():
    context = Context(Options())
    pieces(b"X:7\nK:C\nC\n\nX:7\nK:C\nD", "book.abc", context)[1].read(context)
    [warning] = context.report.warnings
    assert warning.message == "an earlier tune is also number 7; this one gets -7-2"
    assert (warning.line, warning.place.excerpt) == (5, ("", "X:", "7"))


def test_two_tunes_are_not_one_song():
    found = error("X:3\nK:C\nC\n\nX:4\nK:C\nD", "abc")
    assert found.message == "it has 2 tunes, and one song is needed here"
    assert found.help == "choose one, as in --tune 3, or write all with -o FOLDER/"


@pytest.mark.parametrize(
    ("count", "numbers"), [(8, "1, 2, 3, 4, 5, 6, 7, 8"), (9, "1, 2, 3, 4, 5, ..., 9")]
)
def test_a_tune_that_is_not_there_gets_a_list_of_those_that_are(count, numbers):
    found = error("X:\nK:C\nC\n" * count, "abc", tune=10)
    assert (found.message, found.help) == ("it has no tune 10 (--tune)", f"its tunes are {numbers}")


def test_a_file_without_a_number_is_tune_1():
    assert pitches(midic.loads("K:C\nC", "abc", tune=1)) == [60]


def test_the_files_header_gives_a_unit_but_no_title():
    song = midic.loads("L:1/2\nT:Book\n\nX:1\nK:C\nC", "abc")
    assert (notes(song), metas(song, 3)) == ([(0, 60, 960)], [])


def test_books_that_are_read_by_turns_keep_their_own_headers():
    context, tunes = Context(Options()), "X:1\nK:C\nC\n\nX:2\nK:C\nC"
    books = [pieces(f"L:1/{unit}\n\n{tunes}".encode(), "a.abc", context) for unit in (2, 4)]
    songs = [piece.read(context) for pair in zip(*books, strict=True) for piece in pair]
    assert [notes(song)[0][2] for song in songs] == [960, 480, 960, 480]


def test_a_block_of_text_is_hidden_with_its_blank_lines():
    text = "X:1\nK:C\nC\n%%begintext\nA bad\n\nface\n%%endtext\nD"
    assert (pitches(midic.loads(text, "abc")), warned(text, "abc")) == ([60, 62], [])


def test_only_the_blank_line_inside_the_header_is_passed_over():
    assert pitches(quietly(midic.loads, "X:1\n\nK:C\n\nD", "abc")) == []


def test_a_missing_key_marks_the_whole_first_line():
    assert error("X:12\nT:Air", "abc").place.excerpt == ("", "X:12", "")


def text_in(data):
    return decoded(data, "book.abc", Context(Options())).text


def test_a_book_may_state_its_encoding():
    text = "I:abc-charset iso-8859-5\nT:ж"
    assert text_in(text.encode("iso-8859-5")) == text


@pytest.mark.parametrize(
    ("in_utf8", "in_cp1251", "title"), [(2, 1, "é"), (2, 4, "é"), (2, 5, "Г©"), (1, 2, "Г©")]
)
def test_lines_are_utf8_among_others_only_if_there_are_enough(in_utf8, in_cp1251, title):
    russian = "T:Во поле берёза стояла, во поле кудрявая стояла\n" * in_cp1251
    data = russian.encode("cp1251") + "T:é\n".encode() * in_utf8
    assert text_in(data) == russian + f"T:{title}\n" * in_utf8


def test_a_byte_that_windows_1252_lacks_leaves_a_book_western():
    source = decoded(b"T:Caf\xe9\nT:Fran\xe7ais\nN:\x9d\nN:\x8d", "book.abc", Context(Options()))
    assert (source.text.split("\n")[:2], source.guess) == (["T:Café", "T:Français"], None)
