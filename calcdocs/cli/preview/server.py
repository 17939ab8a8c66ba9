"""Serves one page from memory, to this computer only, and takes requests from that page only.

It has no way to serve a file of the project.
"""

import hashlib
import json
import os
import queue
import secrets
import threading
from collections.abc import Sequence
from contextlib import suppress
from html import escape
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer

from calcdocs.cli.preview.model import ACTIONS, Request
from calcdocs.cli.preview.panel import editor
from calcdocs.cli.terminal import ERROR, WARNING
from calcdocs.errors import CalcError
from calcdocs.messages import shown, tr, user_language
from calcdocs.shipped import font_folder
from calcdocs.textfiles import reason_of

_HOST = "127.0.0.1"
_EMPTY = '<!DOCTYPE html><html><head><meta charset="utf-8"><title>calcdocs</title></head><body></body></html>'
_HEADERS = {  # not a message
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; "
    "script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_HTML, _SCRIPT, _WORDS, _EVENTS = (
    f"text/{one}; charset=utf-8" for one in ("html", "javascript", "plain", "event-stream")
)
_HEARTBEAT_SECONDS = 15
_LARGEST_REQUEST = 4096  # bytes
_MOST_WAITING = 16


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
        self.token = secrets.token_urlsafe(32)
        self.requests: queue.Queue[Request] = queue.Queue(_MOST_WAITING)
        self.changed = threading.Condition()
        self._style = (
            "<style>" + Path(__file__).with_name("preview.css").read_text("utf-8").replace("\n", "") + "</style>"
        )
        self._report = _EMPTY
        self._publish(shown("<p>" + tr("Building…") + "</p>"))

    def show_report(self, html: str, warnings: Sequence[str] = (), panel: str = "") -> None:
        self._report = html
        text = "\n".join(shown(WARNING + ": " + warning) for warning in warnings)
        self._publish(_banner("warnings", text, 'role="status"') * bool(warnings) + panel)

    def show_error(self, error: CalcError) -> None:
        """Over the last good report, which is faded because it is out of date."""
        self._publish(_banner("error", f"{shown(ERROR)}: {error}", 'role="alert"'))

    def _publish(self, foot: str) -> None:
        before, end, after = self._report.rpartition("</body>")
        stopped = _banner("stopped", shown(tr("calcdocs watch has stopped.")), 'role="alert" hidden')
        # Without `lang`, a browser may set Japanese in a Chinese font.
        before += f'{self._style}<div id="preview-foot" lang="{user_language()}">{foot}{stopped}</div>{editor()}'
        # A build that changes nothing leaves the page alone.
        version = hashlib.sha256((self.token + before).encode(errors="replace")).hexdigest()[:32]
        script = f'<script src="/preview.js" data-version="{version}" data-token="{self.token}"></script>'
        with self.changed:
            self.page = (before + script + end + after).encode(errors="replace")
            self.version = version
            self.changed.notify_all()


def _banner(name: str, text: str, attributes: str) -> str:
    return f'<pre id="preview-{name}" {attributes}>{escape(text)}</pre>'


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer
    timeout = 60  # for a request that never arrives whole

    def handle(self) -> None:
        with suppress(ConnectionError):  # the tab was closed
            super().handle()

    def log_message(self, format: str, *arguments: object) -> None:
        """The terminal is for the builds."""

    def end_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        super().end_headers()

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if not self._is_for_us():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif path == "/":
            self._send(_HTML, self.server.page)
        elif path == "/preview.js":
            self._send(_SCRIPT, Path(__file__).with_name("preview.js").read_bytes())
        elif path == "/preview.otf":
            self._send("font/otf", (font_folder() / "NotoSansJP-Regular.otf").read_bytes())
        elif path == "/events":
            self._send(_EVENTS, b"retry: 1000\n\n")
            self._announce_versions()
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if not (length.isascii() and length.isdigit() and len(length) < 10 and int(length) <= _LARGEST_REQUEST):
            return self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE if length else HTTPStatus.LENGTH_REQUIRED)
        body = self.rfile.read(int(length))
        if not (self._is_for_us() and self._is_from_our_page()):
            return self._refuse(HTTPStatus.FORBIDDEN)
        if self.path != "/do":
            return self._refuse(HTTPStatus.NOT_FOUND)
        if self.headers.get("Content-Type") != "application/json" or not (request := _request(body)):
            return self._refuse(HTTPStatus.BAD_REQUEST)
        try:
            self.server.requests.put_nowait(request)
            answer = request.answer.result()
        except queue.Full:
            self._refuse(HTTPStatus.TOO_MANY_REQUESTS)
        except CalcError as error:
            self._send(_WORDS, str(error).encode(errors="replace"), HTTPStatus.UNPROCESSABLE_ENTITY)
        else:
            if isinstance(answer, bytes):
                return self._send("application/pdf", answer)
            self._send(_WORDS, shown(answer).encode(errors="replace"))

    def _is_for_us(self) -> bool:
        """A web site can point its own name at 127.0.0.1, but cannot make the browser send ours."""
        return self.headers.get("Host", "").lower().removesuffix(f":{self.server.port}") in (_HOST, "localhost")

    def _is_from_our_page(self) -> bool:
        """Any site can make a browser post here, but under its own origin, and it cannot read the token."""
        token = self.headers.get("X-Preview-Token", "").encode(errors="replace")
        is_ours = self.headers.get("Origin") == f"http://{self.headers['Host']}"
        return secrets.compare_digest(token, self.server.token.encode()) and is_ours

    def _refuse(self, status: HTTPStatus) -> None:
        words = tr("The preview did not take this request ({status}). Reload the page.", status=status.value)
        self._send(_WORDS, shown(words).encode(), status)

    def _send(self, media_type: str, content: bytes, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        self.send_header("Content-Type", media_type)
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


def _request(body: bytes) -> Request | None:
    try:
        parts = json.loads(body)
    except (ValueError, RecursionError):
        return None
    if not isinstance(parts, dict) or not all(isinstance(part, str) for part in parts.values()):
        return None
    is_known = parts.keys() <= {"action", "id", "text", "version"} and parts.get("action") in ACTIONS
    return Request(**parts) if is_known else None
