"""How a file's format is found."""

import pickle

import pytest

from midic.driver.formats import FORMATS, chooses_a_dialect, format_of_file


@pytest.mark.parametrize(
    ("path", "data", "name"),
    [
        ("a.mml", b" MML@c;", "mabi"),
        ("a.mabi", b"[mml-score]", "mmi"),
        ("a.mml", b"MThd\0\0\0\6", "mml"),
        ("a.mml", b"$MADI", "mml"),
        ("a.madi", b"MML@c;", "madi"),
        ("a.txt", b"$MADI", "madi"),
    ],
)
def test_content_outranks_the_extension_only_within_the_mml_family(path, data, name):
    assert format_of_file(path, data).name == name


@pytest.mark.parametrize(
    ("name", "path", "chooses"),
    [
        ("lotro", "a.abc", True),
        ("abc", "a.abc", True),
        ("mml", "a.abc", False),
        ("lotro", "a.mml", False),
        ("lotro", "a.txt", False),
    ],
)
def test_a_named_format_may_be_a_dialect_that_the_extension_leaves_open(name, path, chooses):
    assert chooses_a_dialect(name, path) is chooses


def test_every_format_can_be_sent_to_a_worker():
    formats = [*FORMATS, FORMATS[0]._replace(name="other", write_options=())]
    assert pickle.loads(pickle.dumps(formats)) == formats
