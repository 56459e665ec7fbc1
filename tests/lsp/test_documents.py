"""Open files, and the way between offsets and the protocol's positions."""

from pathlib import Path

import pytest
from lsprotocol.types import Position

from midic.intake.outline import WORD_KINDS, Word
from midic.lsp.documents import Document, Documents
from midic.lsp.tokens import packed


def document(text, encoding="utf-16"):
    return Document("untitled:a", "a.mml", text, encoding)


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_a_column_counts_units_of_the_agreed_encoding(encoding, column):
    opened = document("first\r\né𝄞c d\nlast", encoding)
    offset = opened.text.index("c")
    assert opened.position(offset) == Position(1, column)
    assert opened.offset(Position(1, column)) == offset


@pytest.mark.parametrize(("line", "column", "offset"), [(0, 0, 0), (0, 9, 2), (1, 2, 5), (7, 0, 6)])
def test_a_position_past_an_end_stops_there(line, column, offset):
    assert document("ab\ncde").offset(Position(line, column)) == offset


def test_a_byte_order_mark_keeps_its_column():
    assert document("\ufeffcde").text == " cde"


@pytest.mark.parametrize(
    ("uri", "language", "name"),
    [
        ("untitled:Untitled-1", "abc", "Untitled-1.abc"),
        ("untitled:Untitled-1", "macchiato", "Untitled-1.mac"),
        ("notes:/no such folder/a.txt", "mml", "-no such folder-a.txt.mml"),
        ("notes:/draft", "mml", "-draft.mml"),
    ],
)
def test_a_document_without_a_file_is_named_for_its_language(write, uri, language, name):
    documents = Documents()
    documents.open(uri, "c", language)
    documents.open(uri, "edited")
    assert documents.texts() == {str(Path(name).resolve()): "edited"}


def test_a_files_past_stands_beside_it_under_another_name(write):
    path = write("songs/a.mml", "").resolve()
    past = Path(Documents().open(path.as_uri().replace("file://", "git:") + "?old", "c").path)
    assert (past.parent, past.name[8:]) == (path.parent, "-a.mml")


def test_a_file_is_read_from_disk_unless_it_is_open(write):
    documents, opened, closed = Documents(), write("a.mml", "saved"), write("b.mml", "saved")
    documents.open(opened.as_uri(), "edited")
    assert [documents.at(name).text for name in ("a.mml", "b.mml", "c.mml")] == [
        "edited",
        "saved",
        "",
    ]
    assert documents.at("b.mml").uri.lower() == closed.resolve().as_uri().lower()


def test_colours_are_placed_relative_to_each_other_and_cut_at_line_ends():
    words = [Word(1, 3, "keyword"), Word(4, 16, "comment"), Word(17, 18, "number")]
    keyword, comment, number = (WORD_KINDS.index(word.kind) for word in words)
    assert packed(words, document(" @v /* 𝄞\n\n  b */ 5")) == [
        *(0, 1, 2, keyword, 0),
        *(0, 3, 5, comment, 0),
        *(2, 2, 4, comment, 0),
        *(0, 5, 1, number, 0),
    ]
