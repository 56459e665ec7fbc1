from pathlib import Path

import pytest


@pytest.fixture(scope="package")
def chromium():
    from tests.chromium import Browser

    with Browser() as browser:
        yield browser


@pytest.fixture
def page(chromium, cli, write):
    def page(text, *flags):
        assert cli(write("a.mml", text), "--to", "html", *flags).status == 0
        chromium.open(Path("a.html").absolute().as_uri())
        return chromium

    yield page
    assert chromium.get_log("browser") == []
    chromium.get("about:blank")
