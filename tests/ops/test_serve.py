import gzip
import os
import re
import signal
from pathlib import Path

import pytest

from tests.ops.processes import ROOT, eventually, fetch


def is_gone(server):
    try:
        fetch(server, "/healthz")
    except OSError:
        return True
    return False


def test_a_first_run_serves_stops_cleanly_and_later_notices_a_lost_database(empty):
    server = empty.serve()
    link = re.search(r"one-time link:\s+http://[^/]+(\S+)", server.log.read_text())[1]
    assert fetch(server, link).status == 200
    assert fetch(server, "/healthz").body == b"ok\n"
    styles = fetch(server, "/static/css/app.css", headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(styles.body) == (ROOT / "static/css/app.css").read_bytes()
    assert "Cannot listen" in empty.fail("serve", "--port", server.address.rpartition(":")[2])

    for path in empty.folder.glob("prefireplan.sqlite3*"):
        path.unlink(missing_ok=True)
    for path in ("/healthz", link) * 10:
        response = fetch(server, path)
        assert response.status == 503
        assert b"The database is empty" in response.body

    server.terminate()
    assert server.wait() == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(server.pid, 0)
    assert "Traceback" not in server.log.read_text()
    assert "has served one before" in empty.fail("serve", "--port", "0")


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="Finds processes the Linux way.")
def test_a_dead_worker_is_replaced_and_nothing_outlives_a_killed_server(shared):
    server = shared.serve("--processes", "1")

    def workers():
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if os.getpgid(int(process.name)) == server.pid:
                    arguments = (process / "cmdline").read_text()
                    found += [int(process.name)] if arguments.endswith("\0worker\0") else []
            except OSError:
                continue
        return found

    [first] = eventually(workers)
    os.kill(first, signal.SIGKILL)
    eventually(lambda: set(workers()) - {first})
    server.kill()
    eventually(lambda: is_gone(server) and not workers())
