import pytest

from midic.frontends.midilc.outline import outline as midilc_outline
from midic.passes.macchiato.outline import outline as macchiato_outline


def words(outline, text):
    return [(text[word.start : word.end], word.kind) for word in outline(text).words]


def test_each_word_has_its_kind():
    assert words(macchiato_outline, 'if f(a.b) ~ /x/ "s" 1 # note') == [
        ("if", "keyword"),
        ("f", "function"),
        ("(", "operator"),
        ("a", "variable"),
        (".", "operator"),
        ("b", "property"),
        (")", "operator"),
        ("~", "operator"),
        ("/x/", "regexp"),
        ('"s"', "string"),
        ("1", "number"),
        ("# note", "comment"),
    ]


@pytest.mark.parametrize(
    ("ending", "shown"),
    [('"half', [('"half', "string")]), ("/* half", [("/* half", "comment")]), ("@", [])],
)
def test_half_typed_text_is_shown_as_what_it_will_be(ending, shown):
    assert words(midilc_outline, f"Note C4 {ending}") == [
        ("Note", "type"),
        ("C4", "enumMember"),
        *shown,
    ]
