"""Drives a headless Chromium over its DevTools pipe, which needs no library and opens no port."""

import base64
import json
import os
import select
import shutil
import subprocess
from contextlib import contextmanager

from tests.cli.commands import wait_for

CHROMIUM = os.name == "posix" and (shutil.which("chromium") or shutil.which("chromium-browser"))
_FLAGS = (
    "--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run --no-proxy-server "
    "--disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage"
)
_KEY_CODES = {"Enter": 13, "Escape": 27, "Tab": 9, "z": 90}


@contextmanager
def browser(folder, width=1100, height=760):
    """Downloads go to `folder`. No name but localhost resolves."""
    command = [CHROMIUM, *_FLAGS.split(), f"--user-data-dir={folder / 'profile'}"]
    command += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"]
    command += ["--no-sandbox"] * (os.geteuid() == 0)
    on_3_and_4 = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh"]
    with subprocess.Popen([*on_3_and_4, *command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        try:
            yield Tab(process, folder, width, height)
        finally:
            process.terminate()


class Tab:
    def __init__(self, process, folder, width, height):
        self._process, self._received, self._count, self._session = process, b"", 0, {}
        self.complaints = []  # uncaught errors, and what the page's policy blocked
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(folder))
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.call("Runtime.enable")
        self.call("Log.enable")

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (reply := self._next()).get("id") != self._count:
            is_blocked = reply.get("params", {}).get("entry", {}).get("source") == "security"
            if is_blocked or reply.get("method") == "Runtime.exceptionThrown":
                self.complaints.append(reply["params"])
        assert "result" in reply, reply
        return reply["result"]

    def _next(self):
        while b"\0" not in self._received:
            assert select.select([self._process.stdout], [], [], 120)[0], "Chromium does not answer"
            more = self._process.stdout.read(1 << 20)
            assert more, "Chromium has ended"
            self._received += more
        message, _, self._received = self._received.partition(b"\0")
        return json.loads(message)

    def run(self, code):
        result = self.call("Runtime.evaluate", expression=code, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def text(self, selector):
        """Of all that match and can be seen."""
        seen = f"[...document.querySelectorAll({json.dumps(selector)})].filter((one) => one.checkVisibility())"
        return self.run(f"{seen}.map((one) => one.textContent).join(' ')")

    def shows(self, selector, words):
        return wait_for(lambda: words in (text := self.text(selector)) and text)

    def click(self, selector):
        element = f"document.querySelector({json.dumps(selector)})"
        wait_for(lambda: self.run(f"Boolean({element})"))
        self.run("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")  # the page has settled
        box = self.run(f"{element}.scrollIntoView({{block: 'nearest'}}), {element}.getBoundingClientRect().toJSON()")
        at = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **at)

    def type(self, text):
        self.call("Input.insertText", text=text)

    def press(self, key, *, control=False):
        more = {"key": key, "windowsVirtualKeyCode": _KEY_CODES[key], "modifiers": 2 * control}
        self.call("Input.dispatchKeyEvent", type="keyDown", text="\r" * (key == "Enter"), **more)
        self.call("Input.dispatchKeyEvent", type="keyUp", **more)

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
