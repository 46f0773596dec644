import http.client
import json
import subprocess

import pytest

from tests.cli.process import COMMAND


class Server:
    """`cpsat-tt serve` on loopback, in a folder of the test's."""

    def __init__(self, folder):
        self.folder = folder
        self.port = 0

    def start(self, *words):
        command = [
            *COMMAND,
            "serve",
            *map(str, words),
            "--port",
            str(self.port),
            "--folder",
            self.folder,
            "--no-browser",
        ]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE)
        self.url = json.loads(b"".join(iter(self.process.stdout.readline, b"}\n")) + b"}")["url"]
        self.port = int(self.url.split(":")[2].strip("/"))

    def kill(self):
        if self.process.returncode is None:
            self.process.kill()
            self.process.communicate()

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, path, body, {"Content-Type": "application/json", **headers})
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def ask(self, action, **body):
        if action != "status":
            body.setdefault("revision", self.ask("status")[1]["revision"])
        status, answer = self.request("POST", f"/api/{action}", json.dumps(body))
        return status, json.loads(answer)


def set_today(context, day):
    """For the pages that load from now on. Time goes on from that day's noon."""
    context.add_init_script(f"""{{
        const shift = new Date("{day}T12:00").getTime() - performance.timeOrigin;
        Date.now = () => Math.floor(performance.timeOrigin + performance.now() + shift);
    }}""")


@pytest.fixture
def page(page):
    """On a day before any sample's term, whenever the tests are run."""
    set_today(page.context, "2020-01-01")
    return page


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path / "work")
    server.start()
    yield server
    server.kill()
