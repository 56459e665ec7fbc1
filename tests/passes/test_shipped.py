"""Finding the text of the filters that come with midic."""

from importlib import resources

from midic.passes.shipped import shipped_filter, shipped_text


def test_a_shipped_filter_has_its_text():
    file = resources.files("midic.passes") / "filters" / "swing.mac"
    assert shipped_text(shipped_filter("swing")) == file.read_bytes()


def test_no_other_path_has_one():
    roundabout = shipped_filter("swing").replace("swing.mac", "lib/../swing.mac")
    assert [shipped_text(path) for path in ("swing.mac", roundabout)] == [None, None]
