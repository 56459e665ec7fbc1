"""How a file's format is found."""

import json
import pickle
import re

import pytest

from midic.driver.formats import FILTER_EXTENSION, FORMATS, chooses_a_dialect, format_of_file
from midic.intake.trust import MUSIC_EXTENSIONS
from tests.helpers import ROOT

MANIFEST = ROOT / "editors/vscode/package.json"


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


def extensions_of_music(formats):
    """Those that nothing but music goes by."""
    own = {each for format in formats if format.can("read") for each in format.extensions}
    others = {
        e for format in FORMATS for e in format.ambiguous_extensions + format.shared_extensions
    }
    return own - others - {".json", ".csv"}


def test_a_file_of_any_format_of_music_may_be_quoted():
    assert set(MUSIC_EXTENSIONS) == extensions_of_music(FORMATS) | {FILTER_EXTENSION}


@pytest.mark.skipif(not MANIFEST.exists(), reason="the extension is not installed with midic")
class TestTheExtensionsLists:
    @pytest.fixture
    def manifest(self):
        return json.loads(MANIFEST.read_text(encoding="utf-8"))

    def test_every_format_with_an_outline_is_a_language(self, manifest):
        listed = {e for each in manifest["contributes"]["languages"] for e in each["extensions"]}
        edited = (format for format in FORMATS if format.functions.outline)
        assert listed == extensions_of_music(edited) | {FILTER_EXTENSION}

    def test_every_language_starts_the_extension(self, manifest):
        events = {f"onLanguage:{each['id']}" for each in manifest["contributes"]["languages"]}
        assert set(manifest["activationEvents"]) == events

    def test_every_format_that_is_not_typed_opens_as_a_player(self, manifest):
        [player] = manifest["contributes"]["customEditors"]
        listed = {
            f".{name}" for name in re.findall(r"\w+", player["selector"][0]["filenamePattern"])
        }
        played = (format for format in FORMATS if not format.functions.outline)
        # A score's XML is text, which somebody may want to read.
        assert listed == extensions_of_music(played) - {".musicxml"}
