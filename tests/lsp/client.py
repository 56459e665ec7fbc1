"""Just enough of an editor to talk to `midic lsp`."""

import json
import queue
import re
import subprocess
import sys
import threading
from itertools import count


class Client:
    def __init__(self, *flags, **capabilities):
        command = [sys.executable, "-m", "midic", "lsp", *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.answers, self.published, self.numbers = queue.Queue(), queue.Queue(), count(1)
        self.reader = threading.Thread(target=self.read)
        self.reader.start()
        self.capabilities = self.ask("initialize", capabilities=capabilities)["capabilities"]
        self.tell("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        with self.process:
            if self.process.poll() is None:
                self.send(method="shutdown", id=0)
                self.send(method="exit")
            self.process.stdin.close()
            self.reader.join()

    def read(self):
        while header := self.process.stdout.readline():
            while self.process.stdout.readline().strip():
                pass
            message = json.loads(self.process.stdout.read(int(header.split(b":")[1])))
            (self.published if "method" in message else self.answers).put(message)

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def tell(self, method, **parameters):
        self.send(method=method, params=parameters)

    def ask(self, method, **parameters):
        self.send(method=method, params=parameters, id=next(self.numbers))
        return self.answers.get(timeout=30)["result"]

    def about(self, path, method, **parameters):
        return self.ask(f"textDocument/{method}", textDocument={"uri": path.as_uri()}, **parameters)

    def open(self, path, text):
        document = {"uri": path.as_uri(), "languageId": "", "version": 0, "text": text}
        self.tell("textDocument/didOpen", textDocument=document)

    def edit(self, path, text):
        document = {"uri": path.as_uri(), "version": next(self.numbers)}
        self.tell("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])

    def diagnostics(self, path):
        return self.publication(path.as_uri())["diagnostics"]

    def publication(self, uri):
        """The next for this document."""
        while True:
            published = self.published.get(timeout=30)["params"]
            if _with_small_drive(published.get("uri", "")) == _with_small_drive(uri):
                return published


def _with_small_drive(uri):
    """The protocol lets either side write a drive's letter in either case."""
    return re.sub("^file:///[A-Z]:", lambda drive: drive[0].lower(), uri)
