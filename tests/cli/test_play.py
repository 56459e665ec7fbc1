import http.client
import subprocess
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from tests.browser import playing
from tests.platforms import needs_sigterm, press_ctrl_c


def get(url, path=None, **headers):
    parts = urlsplit(url)
    with closing(http.client.HTTPConnection(parts.netloc, timeout=20)) as connection:
        connection.request("GET", path or parts.path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read()


def test_it_serves_the_page_and_nothing_else(cli, write):
    write("a.mml", "c")
    with playing("a.mml", "--transpose", "2", "--soundfont", "none") as (_, url):
        root = urlsplit(url).path
        assert (urlsplit(url).hostname, len(root) > 20) == ("127.0.0.1", True)
        mark = b'<meta name="midic-version" content="1">\n'
        built = cli("a.mml", "--transpose", "2", "--to", "html", "-o", "-").stdout
        assert get(url)[1].replace(mark, b"") == built
        assert {
            get(url, path)[0] for path in ("/", "/a.mml", root + "a.mml", root + "../a.mml")
        } == {404}


def test_it_answers_to_loopback_names_on_any_port_and_to_no_other(write):
    with playing(write("a.mml", "c")) as (_, url):
        ours = ("localhost:9000", "LOCALHOST", "127.0.0.1:1", "[::1]:8080")
        assert {get(url, Host=name)[0] for name in ours} == {200}
        others = ("example.test", "localhost.example.test", "127.0.0.1.example.test:80", "")
        assert {get(url, Host=name)[0] for name in others} == {403}


def test_a_port_that_is_taken_is_an_error(cli, write):
    with playing(write("a.mml", "c")) as (_, url):
        taken = cli("play", "a.mml", "--no-browser", "--port", urlsplit(url).port)
        assert (taken.status, "cannot listen" in taken.err) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("end", "status"),
    [(press_ctrl_c, 130), pytest.param(subprocess.Popen.terminate, 143, marks=needs_sigterm)],
)
def test_it_starts_on_a_broken_song_and_ends_on_a_signal(write, end, status):
    with playing(write("a.mml", "c5")) as (process, url):
        assert get(url)[0] == 200
        end(process)
        assert process.wait(20) == status
