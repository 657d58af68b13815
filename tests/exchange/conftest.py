import io
import json

import pytest
from django.core.management import call_command

from tests.exchange.files import Result


@pytest.fixture
def run_import(db, tmp_path):
    """`run_import(content, *flags, kind=...)` runs the command on a file with that content."""

    def run(content, *flags, kind="hydrants"):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        call_command(
            "import_file", kind, str(path), "--json", *flags, stdout=(out := io.StringIO())
        )
        return Result(json.loads(out.getvalue()))

    return run


@pytest.fixture
def run_export(db, tmp_path):
    def run(kind, file_format):
        call_command("export_file", kind, "--format", file_format, "-o", str(tmp_path / "export"))
        return (tmp_path / "export").read_bytes()

    return run
