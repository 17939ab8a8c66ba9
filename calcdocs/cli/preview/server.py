"""Serves one page from memory, to this computer only. It has no way to serve a file of the project."""

import os
import threading
import uuid
from collections.abc import Sequence
from contextlib import suppress
from html import escape
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer

from calcdocs.cli.terminal import ERROR, WARNING
from calcdocs.errors import CalcError
from calcdocs.messages import shown, tr, user_language
from calcdocs.textfiles import reason_of

_HOST = "127.0.0.1"
_EMPTY = '<!DOCTYPE html><html><head><meta charset="utf-8"><title>calcdocs</title></head><body></body></html>'
# Without `lang`, a browser may set Japanese in a Chinese font.
_BANNER = (
    '<pre id="preview-{name}" lang="{language}" role="alert" {state} style="position:fixed;z-index:9;left:0;right:0;'
    "{side}:0;margin:0;max-height:60vh;overflow:auto;padding:1em;white-space:pre-wrap;font:14px/1.5 monospace;"
    'color:#000;background:#fff4f4;border:3px solid #b00">{text}</pre>'
)
_STOPPED = tr("calcdocs watch has stopped.")
# It stays in view, and at the page's end it covers nothing.
_WARNINGS = (
    '<pre id="preview-warnings" lang="{language}" role="status" style="position:sticky;z-index:8;bottom:0;margin:0;'
    "max-height:30vh;overflow:auto;padding:1em;white-space:pre-wrap;font:14px/1.5 monospace;color:#000;"
    'background:#fffbe6;border:3px solid #b80">{text}</pre>'
)
_HEARTBEAT_SECONDS = 15


class PreviewServer(ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # on Windows it would let two programs share the port

    def __init__(self, port: int) -> None:
        try:
            super().__init__((_HOST, port), _Handler)
        except OSError as error:
            raise CalcError(
                tr("Port {port} cannot be used: {strerror}.", port=port, strerror=reason_of(error)),
                tr("Leave out --port."),
            ) from None
        self.port = self.server_address[1]
        self.url = f"http://{_HOST}:{self.port}/"
        self.changed = threading.Condition()
        self._report = _EMPTY
        self._publish(shown("<p>" + tr("Building…") + "</p>"))

    def show_report(self, html: str, warnings: Sequence[str] = ()) -> None:
        self._report = html
        text = escape("\n".join(shown(WARNING + ": " + warning) for warning in warnings))
        self._publish(_WARNINGS.format(language=user_language(), text=text) if warnings else "")

    def show_error(self, error: CalcError) -> None:
        """Over the last good report, which is faded because it is out of date."""
        banner = _BANNER.format(
            language=user_language(), name="error", state="", side="top", text=escape(f"{shown(ERROR)}: {error}")
        )
        self._publish("<style>main{opacity:0.35}</style>" + banner)

    def _publish(self, addition: str) -> None:
        version = uuid.uuid4().hex
        script = f'<script src="/preview.js" data-version="{version}"></script>'
        stopped = _BANNER.format(
            language=user_language(), name="stopped", state="hidden", side="bottom", text=shown(_STOPPED)
        )
        before, end, after = self._report.rpartition("</body>")
        with self.changed:
            self.page = (before + addition + stopped + script + end + after).encode(errors="replace")
            self.version = version
            self.changed.notify_all()


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def handle(self) -> None:
        with suppress(ConnectionError):  # the tab was closed
            super().handle()

    def log_message(self, format: str, *arguments: object) -> None:
        """The terminal is for the builds."""

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        # A web site can point its own name at 127.0.0.1, but cannot make the browser send ours.
        if self.headers.get("Host", "").lower().removesuffix(f":{self.server.port}") not in (_HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif path == "/":
            self._send("text/html", self.server.page)
        elif path == "/preview.js":
            self._send("text/javascript", Path(__file__).with_name("preview.js").read_bytes())
        elif path == "/events":
            self._send("text/event-stream", b"retry: 1000\n\n")
            self._announce_versions()
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, media_type: str, content: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("X-Frame-Options", "DENY")
        self.end_headers()
        self.wfile.write(content)

    def _announce_versions(self) -> None:
        version = ""
        while True:
            with self.server.changed:
                if self.server.version == version:
                    self.server.changed.wait(_HEARTBEAT_SECONDS)
                version = self.server.version
            self.wfile.write(f"data: {version}\n\n".encode())
