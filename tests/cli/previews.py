"""Starts a preview, and sends it what its page would."""

import html
import json
import os
import re
import subprocess
from contextlib import closing, contextmanager
from http.client import HTTPConnection

from tests.cli.commands import COMMAND, wait_for


def request(port, method="GET", path="/", body=None, headers=None):
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read(), response.headers


class Preview:
    def __init__(self, port):
        self.port, self.url = port, f"http://127.0.0.1:{port}/"

    def page(self):
        return request(self.port)[1].decode()

    def shows(self, words):
        return wait_for(lambda: words in (page := self.page()) and page)

    def panel(self):
        markup = re.search(r'<section id="preview-panel".*?</section>', self.page(), re.DOTALL)[0]
        return " ".join(html.unescape(re.sub("<.*?>", " ", markup)).split())

    def fields(self):
        return {one["id"]: one for one in json.loads(html.unescape(re.search('data-fields="(.*?)"', self.page())[1]))}

    def headers(self):
        token = re.search('data-token="(.*?)"', self.page())[1]
        return {"Origin": self.url[:-1], "Content-Type": "application/json", "X-Preview-Token": token}

    def do(self, action, id="", text="", version=None):
        version = version or re.search('data-version="(.*?)"', self.page())[1]
        body = json.dumps({"action": action, "id": id, "text": text, "version": version})
        status, content, _ = request(self.port, "POST", "/do", body, self.headers())
        return status, content if content.startswith(b"%PDF") else content.decode()


@contextmanager
def watching(*options, path="job", language="en"):
    command, environment = [*COMMAND, "watch", path, "--no-browser", *options], os.environ | {"CALCDOCS_LANG": language}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as running:
        try:
            yield Preview(int(re.search(rb"http://127\.0\.0\.1:(\d+)/", running.stdout.readline())[1]))
        finally:
            running.kill()
