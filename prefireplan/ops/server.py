"""Runs the web server and the worker as one service."""

import contextlib
import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from django.core.management import CommandError

import prefireplan

_GRACE_SECONDS = 8  # Docker kills after ten. A job cut short runs again at the next start.
_RESTART_SECONDS = 5
_PR_SET_PDEATHSIG = 1


def reserve(host: str, port: int) -> socket.socket:
    """Take the port first, so that a clash is reported before any slow work."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        reason = getattr(error, "strerror", None) or "Ports run from 0 to 65535"
        raise CommandError(
            f"Cannot listen on {host}:{port}: {reason}. Choose another with PORT or --port."
        ) from error
    return listener


class Service:
    def __init__(self, listener: socket.socket, static_root: Path, processes: int) -> None:
        self.listener = listener
        self.processes = processes
        self.stopping = False
        # A checkout that was never installed is found only through the path.
        paths = [str(Path(prefireplan.__file__).parent.parent), os.environ.get("PYTHONPATH")]
        self.environment = os.environ | {
            "PREFIREPLAN_STATIC_ROOT": str(static_root),
            "PYTHONPATH": os.pathsep.join(filter(None, paths)),
        }

    def run(self, *, with_worker: bool, announce: Callable[[], None]) -> None:
        for stop_signal in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop_signal, self._stop)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup asked to outlive the terminal
            signal.signal(signal.SIGHUP, self._stop)
        self.listener.listen()
        web = self._start_web()
        worker = self._start("prefireplan", "worker") if with_worker else None
        restart_at = time.monotonic() + _RESTART_SECONDS
        try:
            announce()
            while not self.stopping:
                if web.poll() is not None and not self.stopping:
                    raise CommandError("The web server stopped; see above.")
                if worker and worker.poll() is not None and time.monotonic() > restart_at:
                    print("The worker stopped. Starting another.", file=sys.stderr)
                    worker = self._start("prefireplan", "worker")
                    restart_at = time.monotonic() + _RESTART_SECONDS
                time.sleep(0.2)
        finally:
            _end([web, worker] if worker else [web])

    def _start_web(self) -> "subprocess.Popen[bytes]":
        descriptor = self.listener.fileno()
        return self._start(
            "gunicorn",
            "--config=python:prefireplan.ops.gunicorn_config",
            f"--bind=fd://{descriptor}",
            f"--workers={self.processes}",
            pass_fds=(descriptor,),
        )

    def _start(self, *command: str, pass_fds: tuple[int, ...] = ()) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-P", "-m", *command],
            env=self.environment,
            stdin=subprocess.DEVNULL,
            pass_fds=pass_fds,
            preexec_fn=_end_with_parent,
        )

    def _stop(self, *_: object) -> None:
        self.stopping = True


def _end_with_parent() -> None:
    """If `serve` is killed outright, its children must not keep the port."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def _end(children: "list[subprocess.Popen[bytes]]") -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + _GRACE_SECONDS
    for child in children:
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(deadline - time.monotonic())
        child.kill()
        child.wait()
