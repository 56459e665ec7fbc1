import pytest

from midic.intake.stamp import has_valid_stamp, stamped


def test_the_stamp_is_the_crc_32_of_the_text():
    assert stamped(b"123456789") == b"123456789// Written by midic (cbf43926)\n"


@pytest.mark.parametrize(
    ("old", "new", "is_valid"),
    [(b"", b"", True), (b"\n", b"\r\n", True), (b"cde", b"cdf", False), (b"//", b"", False)],
)
def test_any_edit_but_that_of_line_ends_breaks_the_stamp(old, new, is_valid):
    assert has_valid_stamp(stamped(b"t90\ncde\n").replace(old, new)) == is_valid
