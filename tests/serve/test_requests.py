"""What the server of `midic play` answers."""

import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from midic.serve import Stage, serving


@contextmanager
def response_to(method, url):
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc, timeout=20)) as connection:
        connection.request(method, parts.path)
        with connection.getresponse() as response:
            yield response


@pytest.fixture(scope="module")
def url():
    stage = Stage(b"page")
    stage.sample, stage.pick = {"flute": b"\1\2"}.get, lambda name: name == "jig"
    with serving(stage, 0) as url:
        yield url


@pytest.mark.parametrize(
    ("method", "path", "kind", "body"),
    [
        ("GET", "", "text/html; charset=utf-8", b"page"),
        ("GET", "state", "application/json", b'{"version": "0", "errors": ""}'),
        ("GET", "samples/flute", "application/octet-stream", b"\1\2"),
        ("POST", "pick/jig", "text/plain", b""),
    ],
)
def test_an_answer_has_its_type_and_is_neither_kept_nor_referred_to(url, method, path, kind, body):
    with response_to(method, url + path) as response:
        headers = map(response.getheader, ("Content-Type", "Cache-Control", "Referrer-Policy"))
        assert (response.status, response.read()) == (200, body)
        assert list(headers) == [kind, "no-store", "no-referrer"]


@pytest.mark.parametrize(
    ("method", "path"),
    [("GET", "samples/oboe"), ("GET", "flute"), ("POST", "pick/reel"), ("POST", "jig")],
)
def test_anything_else_is_not_found(url, method, path):
    with response_to(method, url + path) as response:
        assert response.status == 404


def test_a_lone_song_has_no_other_to_pick():
    assert not Stage(b"page").pick("jig")


def test_the_stream_of_changes_ends_with_the_server():
    stage, before = Stage(b"page"), set(threading.enumerate())
    with serving(stage, 0) as url, response_to("GET", url + "changes") as response:
        assert response.getheader("Content-Type") == "text/event-stream"
        assert response.readline() == b'data: {"version": "0", "errors": ""}\n'
        threads = set(threading.enumerate()) - before
    assert next(stage.changes(), None) is None
    for thread in threads:
        thread.join(20)
    assert {(thread.daemon, thread.is_alive()) for thread in threads} == {(True, False)}
