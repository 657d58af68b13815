import re
import shutil
import subprocess
from pathlib import Path

import pytest

MANUAL = Path(__file__).parents[2] / "docs" / "api.md"


@pytest.mark.skipif(not shutil.which("curl"), reason="The examples use curl.")
@pytest.mark.django_db(transaction=True, reset_sequences=True)
def test_the_manuals_examples_run(api, live_server, tmp_path):
    script = "".join(re.findall(r"```sh\n(.*?)```", MANUAL.read_text(), re.DOTALL))
    given = {
        "SITE": live_server.url,
        "TOKEN": api.secret,
        "PATH": Path(shutil.which("curl")).parent,
    }
    done = subprocess.run(
        [shutil.which("bash"), "-ec", script],
        env=given,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    for promised in '"rated_gpm": 1202.', '"match": "exact"', '"match": "near"', '"gpm": 671.':
        assert promised in done.stdout
    assert [pdf.read_bytes()[:4] for pdf in tmp_path.glob("*.pdf")] == [b"%PDF"] * 2
