"""What an editor and a diff are told of a tune's text."""

from midic.frontends.abc.outline import outline
from tests.frontends.abc.helpers import text_of
from tests.frontends.places import origins, silences


def test_each_event_knows_where_it_was_typed():
    header = "T:Air\nQ:60\nV:1 name=Top\n%%MIDI program 5\n%%MIDI gchord f"
    assert origins(text_of('"C"C4|"G"[DF]2', header), "abc") == [
        ["T:Air", "K:C", "M:4/4", "Q:60"],
        ["V:1 name=Top", "%%MIDI program 5", "C4", "C4", *["DF]2"] * 4],
        ['"C"', '"C"', '"G"', '"G"'],
    ]


def test_rests_and_the_later_parts_of_ties_are_known_too():
    assert silences(text_of("C z2 D-D/"), "abc") == [
        ("z2", 480, 960, 0, False),
        ("D/", 1920, 240, 0, True),
    ]


def test_the_words_of_a_tune():
    text = 'T:Jig % fast\n%%MIDI program 1\nK:D\n"D"A2 z|C/0'
    words = outline(text).words
    assert [(text[word.start : word.end], word.kind) for word in words] == [
        *[("T:", "keyword"), ("Jig", "string"), ("% fast", "comment")],
        *[("%%MIDI", "keyword"), (" program 1", "string"), ("K:", "keyword"), ("D", "string")],
        *[('"D"', "string"), ("A2", "enumMember"), ("z", "parameter"), ("|", "operator")],
    ]
    assert (words[0].help, words[-2].help) == ("the title", "a rest")


def test_titles_are_its_symbols():
    assert [symbol[:4] for symbol in outline("X:1\nT:Jig\nT:\nK:D").symbols] == [
        ("Jig", "class", 4, 9)
    ]


def test_instruments_are_offered_as_programs_from_0():
    _, offers = outline("").instruments
    assert [offer.text for offer in offers] == [str(program) for program in range(128)]
