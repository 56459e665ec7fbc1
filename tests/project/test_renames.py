"""A renamed file is followed if at least half of its text is the same."""

import pytest

from midic.project.history.renames import renames


@pytest.mark.parametrize(
    ("old", "new", "is_followed"),
    [
        # Texts are compared in pieces of five letters, of which these have four.
        (b"abcdefgh", b"abcdefXY", True),
        (b"abcdefgh", b"XYcdefgh", True),
        (b"abcdefgh", b"abcdeXYZ", False),
        (b"abcdefgh", b"abcdefghijkl", True),
        (b"abcdefgh", b"abcdefghijklm", False),
        (b"c d\n\te f", b"c  d e\r\nf", True),
        (b"c", b"c", True),
        (b"c", b"d", False),
    ],
)
def test_half_of_the_longer_text_must_be_in_the_other(old, new, is_followed):
    assert renames({"a.mml": old}, {"b.mml": new}) == ({"b.mml": "a.mml"} if is_followed else {})


def test_a_file_that_has_gone_becomes_only_the_likest_new_one():
    new = {"b.mml": b"abcdefXY", "c.mml": b"abcdefgX"}
    assert renames({"a.mml": b"abcdefgh"}, new) == {"c.mml": "a.mml"}


def test_of_equal_files_that_with_the_same_name_is_taken():
    assert renames({"x/a.mml": b"c", "x/b.mml": b"c"}, {"y/b.mml": b"c"}) == {"y/b.mml": "x/b.mml"}


def test_a_file_may_change_its_name_or_its_extension_but_not_both():
    assert renames({"a.mlc": b"c"}, {"a.midilc": b"c"}) == {"a.midilc": "a.mlc"}
    assert renames({"a.mlc": b"c"}, {"b.midilc": b"c"}) == {}
