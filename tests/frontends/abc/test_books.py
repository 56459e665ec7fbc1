import pytest

import midic
from tests.frontends.abc.helpers import metas
from tests.helpers import notes, pitches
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


def test_each_tune_gets_a_file_and_a_bad_one_stops_no_other(run, write, tmp_path):
    done = run(write("book.abc", BOOK))
    assert (done.returncode, "book.abc:15:1: error: 'J' is not a key" in done.err) == (1, True)
    assert {path.name: notes(midic.load(path)) for path in tmp_path.glob("*.mid")} == {
        "book-7.mid": [(0, 65, 480)],
        "book-7-2.mid": [(0, 66, 480)],
    }


def test_one_song_needs_a_tune(run, write):
    path = write("book.abc", BOOK)
    for arguments in (["-o", "a.mid"], ["--tune", "3"]):
        done = run(path, *arguments)
        assert (done.returncode, "--tune" in done.err) == (1, True)
    assert run(path, "--tune", "7").err == ""
    assert metas(midic.load("book-7.mid"), 3) == [(0, "Café & 5%".encode())]
    assert midic.load(path, tune=7) == midic.load("book-7.mid")
    with pytest.raises(midic.CompileError, match="3 tunes"):
        midic.load(path)


def test_each_tune_has_a_golden_file(run, write, tmp_path):
    write("s/b.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nD E\n\nX:3\nK:C\nF")
    assert "3 updated" in run("test", "s", "--update").out
    write("s/b.abc", "X:1\nK:C\nC\n\nX:2\nK:C\nD F")
    assert "removed" not in run("test", "s", "--prune", "--tune", "1").out
    shown = run("test", "s", "--prune").out
    assert native("FAIL s/b.abc X:2\n  s/b.abc:7:3: bar 1:1.5") in shown
    assert sorted(path.name for path in (tmp_path / "s/golden").iterdir()) == [
        "b.abc-1.mid",
        "b.abc-2.mid",
    ]


def test_no_key_is_an_error_at_the_start_of_the_tune(run, write):
    done = run("check", write("a.abc", "X:1\nK:C\nX:2\nT:a\nCDE"))
    assert "a.abc:3:1: error: this tune has no K:" in done.err


def test_encodings_and_content():
    assert metas(midic.loads("T:é\nK:C\n\nC".encode("cp1252"), "abc"), 3) == [(0, "é".encode())]
    data = "I:abc-charset iso-8859-5\n\nX:1\nT:ж\nK:C\nC".encode("iso-8859-5")
    assert (metas(midic.loads(data), 3), pitches(midic.loads(data))) == ([(0, "ж".encode())], [60])


def test_a_stray_byte_spoils_no_other_tune(run, write):
    book = b"X:1\nT:\xc3\xa9\nK:C\nC\n\nX:2\nT:\xe9\nN:\x9d\nK:C\nC"
    assert run("-", "--from", "abc", "-o", "d/", stdin=book).returncode == 0
    assert [metas(midic.load(f"d/stdin-{n}.mid"), 3) for n in (1, 2)] == [[(0, "é".encode())]] * 2
