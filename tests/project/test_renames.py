"""A renamed file is followed if at least half of its text is the same."""

import random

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


@pytest.mark.slow
def test_many_files_are_followed_however_much_each_has_changed():
    chance = random.Random(1)

    def text(length):
        return bytes(chance.choices(b"abcdefg+-<>1248", k=length))

    heading = text(100)
    gone = {f"old-{n}.mml": heading + text(900) for n in range(200)}
    # Each keeps 1,000 down to 602 of its letters, so well over half; or else only the heading.
    kept = [1000 - 2 * n if n % 5 else 100 for n in range(200)]
    new = {
        f"new-{n}.mml": gone[f"old-{n}.mml"][:length] + text(1000 - length)
        for n, length in enumerate(kept)
    }
    assert renames(gone, new) == {f"new-{n}.mml": f"old-{n}.mml" for n in range(200) if n % 5}


def test_each_of_many_variations_is_followed_to_its_own():
    theme = random.Random(1).randbytes(500).hex().encode()
    gone = {f"old-{n}.mml": theme[: 5 * n] + b"x" + theme[5 * n :] for n in range(1, 100)}
    new = {f"new-{100 - n}.mml": gone[f"old-{n}.mml"] + b" // Moved." for n in range(1, 100)}
    assert renames(gone, new) == {f"new-{100 - n}.mml": f"old-{n}.mml" for n in range(1, 100)}
