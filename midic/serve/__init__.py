"""The local server of `midic play`. It holds one page in memory, and never opens a file itself."""

import json
import os
import re
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any

_ADDRESS = "127.0.0.1"
# With any port, since ssh or a container may have forwarded it.
_LOOPBACK = re.compile(r"(localhost\.?|127(\.[0-9]{1,3}){3}|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)
# Writing now and then shows whether the browser is still there.
_SECONDS_BETWEEN_SIGNS = 15


class Stage:
    """The last good page, and what has been said of the song since."""

    def __init__(self, page: bytes) -> None:
        self._changed = threading.Condition()
        self._page, self._version, self._errors = page, 0, ""
        self._news: dict[str, Any] = {}
        self._is_closed = False
        # Gives a sample of the SoundFont, by its name.
        self.sample: Callable[[str], bytes | None] = lambda name: None
        # Takes the name of a song that the page has picked, and says whether there is such a song.
        self.pick: Callable[[str], bool] = lambda name: False

    def show(self, page: bytes | None, errors: str, **news: Any) -> None:
        """The page is told the `news` too, each piece until it is replaced."""
        with self._changed:
            if page is not None and page != self._page:
                self._page, self._version = page, self._version + 1
            self._errors, self._news = errors, self._news | news
            self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()

    def page(self) -> bytes:
        """The page, with its version added. Only a page that has one listens for changes."""
        with self._changed:
            mark = b'<meta name="midic-version" content="%d">\n<title>' % self._version
            return self._page.replace(b"<title>", mark, 1)

    def changes(self) -> Iterator[bytes]:
        """A server-sent event for the present state, and then one for each change."""
        told = None
        while True:
            with self._changed:
                if told == self._state() and not self._is_closed:
                    self._changed.wait(_SECONDS_BETWEEN_SIGNS)
                if self._is_closed:
                    return
                told = self._state()
            yield f"data: {json.dumps(told)}\n\n".encode()

    def state(self) -> bytes:
        with self._changed:
            return json.dumps(self._state()).encode()

    def _state(self) -> dict[str, Any]:
        return {"version": str(self._version), "errors": self._errors, **self._news}


@contextmanager
def serving(stage: Stage, port: int) -> Iterator[str]:
    """Gives the page's URL. Raises OSError if the port is taken; 0 is any free one."""
    with _Server(stage, port) as server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield f"http://{server.host}{server.root}"
        finally:
            stage.close()
            server.shutdown()


class _Server(ThreadingTCPServer):
    daemon_threads = True
    # A page asks for all of its samples at once.
    request_queue_size = 128
    # On Windows this would let two servers share a port.
    allow_reuse_address = os.name != "nt"

    def __init__(self, stage: Stage, port: int) -> None:
        super().__init__((_ADDRESS, port), _Handler)
        self.stage = stage
        self.host = f"{_ADDRESS}:{self.server_address[1]}"
        # Other users of this machine, and other sites in the browser, cannot guess it.
        self.root = f"/{secrets.token_urlsafe(16)}/"


class _Handler(BaseHTTPRequestHandler):
    server: _Server

    def handle(self) -> None:
        with suppress(ConnectionError):
            super().handle()

    def do_GET(self) -> None:
        stage, path = self.server.stage, self._path_below_the_root()
        if path is None:
            return
        if path == "":
            self._send("text/html; charset=utf-8", iter([stage.page()]))
        elif path == "changes":
            self._send("text/event-stream", stage.changes())
        elif path == "state":
            self._send("application/json", iter([stage.state()]))
        elif path.startswith("samples/") and (
            sample := stage.sample(path.removeprefix("samples/"))
        ):
            self._send("application/octet-stream", iter([sample]))
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        path = self._path_below_the_root()
        if path is None:
            return
        if path.startswith("pick/") and self.server.stage.pick(path.removeprefix("pick/")):
            self._send("text/plain", iter([]))
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _path_below_the_root(self) -> str | None:
        """None if the request has been refused."""
        path = self.path.partition("?")[0]
        # A site that points its own name at this machine still sends that name.
        if not _LOOPBACK.fullmatch(",".join(self.headers.get_all("Host", []))):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif not path.startswith(self.server.root):
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            return path.removeprefix(self.server.root)
        return None

    def _send(self, content_type: str, pieces: Iterator[bytes]) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Cache-Control", "no-store")
        self.send_header("Referrer-Policy", "no-referrer")
        self.end_headers()
        for piece in pieces:
            self.wfile.write(piece)

    def log_message(self, format: str, *arguments: Any) -> None:
        """The terminal is for the song's diagnostics."""
