"""Runs the real commands as processes of their own."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import quote, urlencode
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from django.conf import settings
from django.db import connection

ROOT = Path(__file__).parents[2]
# Only so that a hang ends; nothing is expected to come near it.
PATIENCE_SECONDS = 240


def eventually(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return result


def url_of_test_database():
    config = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{config['NAME']}"
    user, password, host = (quote(config[key], safe="") for key in ("USER", "PASSWORD", "HOST"))
    port = f":{config['PORT']}" if config["PORT"] else ""
    return f"postgres://{user}:{password}@{host}{port}/{config['NAME']}"


class Install:
    """A data folder and its environment."""

    def __init__(self, folder, **variables):
        self.folder = folder
        self.started = []
        ours = ("PREFIREPLAN_", "DATABASE_URL", "DJANGO_", "AWS_", "PORT")
        self.variables = {
            **{name: value for name, value in os.environ.items() if not name.startswith(ours)},
            "PREFIREPLAN_DATA_DIR": str(folder),
            "PREFIREPLAN_SECRET_KEY": settings.SECRET_KEY,
            "PREFIREPLAN_TIME_ZONE": settings.TIME_ZONE,
            **variables,
        }

    def run(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        command = [sys.executable, "-m", "prefireplan", *map(str, arguments)]
        return subprocess.run(
            command, cwd=ROOT, env=self.variables, timeout=PATIENCE_SECONDS, **options
        )

    def succeed(self, *arguments, **options):
        result = self.run(*arguments, **options)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def fail(self, *arguments, **options):
        """The message of a command that must fail plainly."""
        result = self.run(*arguments, **options)
        assert result.returncode == 1, result.stderr
        assert "Traceback" not in result.stderr
        return result.stderr

    def start(self, *arguments):
        self.folder.mkdir(exist_ok=True)
        log = self.folder / f"process-{len(self.started)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [sys.executable, "-m", "prefireplan", *arguments],
                cwd=ROOT,
                env=self.variables,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        process.log = log
        self.started.append(process)
        return process

    def serve(self, *arguments):
        server = self.start("serve", "--port", "0", *arguments)

        def address():
            assert server.poll() is None, server.log.read_text()
            return re.search(r"is at (http://127\.0\.0\.1:\d+)/", server.log.read_text())

        server.address = eventually(address)[1]
        return server

    def stop(self):
        while self.started:
            process = self.started.pop()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


class _StayPut(HTTPRedirectHandler):
    def redirect_request(self, *_):
        return None


def fetch(server, path, *, client=None, form=None, headers=None):
    """One request, logged in as a test client is. Returns the response, with `.body` read."""
    token = "a" * 32
    session = client.cookies["sessionid"].value if client else ""
    request = Request(
        server.address + path,
        data=None if form is None else urlencode(form, doseq=True).encode(),
        headers={"Cookie": f"sessionid={session}; csrftoken={token}", "X-CSRFToken": token}
        | (headers or {}),
    )
    try:
        response = build_opener(ProxyHandler({}), _StayPut).open(request, timeout=PATIENCE_SECONDS)
    except HTTPError as error:
        response = error
    with response:
        response.body = response.read()
    return response
