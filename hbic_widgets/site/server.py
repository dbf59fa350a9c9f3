"""Serve a folder to the browsers on this machine, and to no other."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any, BinaryIO

LOOPBACK = "127.0.0.1"
# Python would ask the system, and the Windows registry often calls a script plain text, which browsers refuse to run.
TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".wasm": "application/wasm",
    ".bin": "application/octet-stream",
    ".json": "application/json",
    ".ipynb": "application/x-ipynb+json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
}


@contextmanager
def serving(folder: Path, port: int = 0) -> Iterator[str]:
    """Serve the folder's files, on that port if it is free and otherwise on one that is. Yields the origin."""
    handler = partial(_Files, directory=str(folder.absolute()))
    try:
        server = _Server((LOOPBACK, port), handler)
    except OSError:
        server = _Server((LOOPBACK, 0), handler)
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://{LOOPBACK}:{server.server_address[1]}"
        finally:
            server.shutdown()


class _Server(ThreadingTCPServer):
    daemon_threads = True  # A browser keeps spare connections open, and stopping must not wait for them.
    allow_reuse_address = os.name != "nt"  # On Windows it would share a port that another program is using.
    request_queue_size = 64

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # A reader may leave a page while it loads.
            super().handle_error(request, client_address)


class _Files(SimpleHTTPRequestHandler):
    extensions_map = TYPES
    _may_change = True

    def send_head(self) -> BinaryIO | None:
        # Another site could read the folder by pointing its own name at this machine.
        if self.headers.get("Host", "").partition(":")[0].lower() not in (LOOPBACK, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"Open this site at {LOOPBACK} or localhost")
            return None
        # An asset is named by its content. Any other path may have held another folder's file, with a later date.
        self._may_change = "/assets/" not in self.path
        if self._may_change:
            del self.headers["If-Modified-Since"]
        return super().send_head()

    def end_headers(self) -> None:
        if self._may_change:
            self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def list_directory(self, path: str | os.PathLike[str]) -> None:
        self.send_error(HTTPStatus.NOT_FOUND)

    def log_message(self, format: str, *arguments: Any) -> None:
        pass
