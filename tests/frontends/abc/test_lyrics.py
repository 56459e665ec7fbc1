import pytest

from tests.frontends.abc.helpers import abc, metas, text_of, warnings_in
from tests.frontends.reading import warned


def sung(body, **options):
    """Each syllable, after the number of its beat."""
    lyrics = metas(abc(body, **options), 5)
    return " ".join(f"{tick // 480}{text.decode().strip()}" for tick, text in lyrics)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("CD|EF|G\nw:a | b | c", "0a 2b 4c"),
        ("CD\nw:| a", "0a"),
        ("CzD\nw:a b\\", "0a 2b"),
        ("C & E|D\nw:a b", "0a 1b"),
        ("c|d|\n&& E|F|\nG|\nw:a b c", "0a 1b 2c"),
        ("|:C|1,2D:|3E|\nw:a b c\nw:d e f", "0a 1b 2d 3b 4d 5c"),
    ],
)
def test_syllables_lie_over_the_notes_of_the_main_line(body, expected):
    assert sung(body) == expected


def test_after_a_jump_the_next_verse_is_sung():
    assert sung("C!fine!|D!D.C.!|\nw:a b\nw:c d", jumps=True) == "0a 1b 2c"


def test_a_syllable_too_many_warns():
    assert warnings_in("C\nw:a b") == [(6, 1, "this line has more syllables than there are notes")]


def test_a_guessed_encoding_warns_at_the_lyrics():
    data = text_of("CCCC\nw:Во поле берёза стояла").encode("cp1251")
    [(line, column, message)] = warned(data, "abc")
    assert (line, column, message.startswith("text is not UTF-8; guessed")) == (6, 3, True)
