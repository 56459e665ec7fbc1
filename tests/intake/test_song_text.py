"""The text of a MIDI file's meta events."""

import pytest

from midic import Song, Track
from midic.context import Context, Options
from midic.intake.song_text import TextDecoder

TEXT, LYRIC, SEQUENCER_DATA = 1, 5, 0x7F


def decoded(*metas, encoding=None):
    """The last one's text, and the warnings."""
    context = Context(Options(encoding=encoding))
    song = Song(tracks=[Track([(0, 0xFF, *meta) for meta in metas])])
    text = TextDecoder(song, context)(metas[-1][1])
    return text, [warning.message for warning in context.report.warnings]


@pytest.mark.parametrize(
    ("first", "second", "encoding", "text"),
    [
        (b"{@JP}", b"\x88\x9f", None, "亜"),
        (b"{@latin}", b"\xc0\xe0\xe5", None, "Ààå"),
        (b"\xff\xfea\0", b"b\0", None, "b"),
        (b"\xfe\xff\0a", b"\0b", "cp1251", "b"),
        (b"{@LATIN}", b"\xc3\xa9", None, "é"),
        (b"{@LATIN}", b"\xc4\xe0", "cp1251", "Да"),
    ],
)
def test_a_mark_outranks_utf_8_and_the_flag_but_a_tag_does_not(first, second, encoding, text):
    assert decoded((LYRIC, first), (LYRIC, second), encoding=encoding) == (text, [])


def test_only_a_lyric_declares_an_encoding():
    assert decoded((TEXT, b"{@JP}"), (TEXT, b"Fl\xf6te")) == (
        "Flöte",
        ["text is not UTF-8; guessed Windows-1252"],
    )


def test_the_guess_rests_on_all_the_text_and_on_nothing_else():
    metas = [(TEXT, "Подмосковные вечера".encode("cp1251")), (SEQUENCER_DATA, b"\x98\x81")]
    assert decoded(*metas, (LYRIC, b"\xff")) == (
        "я",
        ["text is not UTF-8; guessed Cyrillic (Windows-1251)"],
    )
