"""A logged-in person, making timed requests to a server on loopback."""

import time
from dataclasses import dataclass
from http.client import HTTPConnection
from urllib.parse import urlencode

from benchmarks.installs import BenchError

_CSRF_TOKEN = "a" * 32
_PATIENCE_SECONDS = 120


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    seconds: float
    queries: int


@dataclass(frozen=True)
class Visitor:
    port: int
    session: str

    def request(self, path: str, form: dict[str, str] | None = None) -> Reply:
        """The time runs from the request's first byte to the answer's last."""
        headers = {
            "Cookie": f"sessionid={self.session}; csrftoken={_CSRF_TOKEN}",
            "X-CSRFToken": _CSRF_TOKEN,
            "Content-Type": "application/x-www-form-urlencoded",
        }
        connection = HTTPConnection("127.0.0.1", self.port, timeout=_PATIENCE_SECONDS)
        try:
            connection.connect()
            method, fields = ("POST", urlencode(form)) if form else ("GET", None)
            began = time.perf_counter()
            connection.request(method, path, fields, headers)
            response = connection.getresponse()
            body, seconds = response.read(), time.perf_counter() - began
        finally:
            connection.close()
        return Reply(response.status, body, seconds, int(response.headers.get("Queries", 0)))

    def read(self, path: str, shows: str = "") -> Reply:
        """A page that must answer, and must hold this text."""
        reply = self.request(path)
        if reply.status != 200 or shows.encode() not in reply.body:
            raise BenchError(f"{path} answered {reply.status}, and was to show “{shows}”.")
        return reply
