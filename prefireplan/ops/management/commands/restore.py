import shutil
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from prefireplan.ops.archive.restore import restore_backup


class Command(BaseCommand):
    help = "Bring back a backup's records and uploads. Stop the server first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="A file made by `backup`, or - for standard input.")
        parser.add_argument(
            "--force",
            action="store_true",
            help="Replace the records that are there, after backing them up.",
        )

    def handle(self, *args: Any, file: str, force: bool, **options: Any) -> None:
        with _opened(file) as source:
            manifest = restore_backup(source, force=force, say=self.stdout.write)
        made_at = timezone.localtime(manifest.made_at)
        self.stdout.write(f"Restored {manifest.summary}, as of {made_at:%Y-%m-%d %H:%M %Z}.")


def _opened(file: str) -> IO[bytes]:
    if file == "-":
        # A ZIP file is read from its end, which a pipe does not allow.
        copy = tempfile.TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115
        shutil.copyfileobj(sys.stdin.buffer, copy)
        return copy
    try:
        return Path(file).open("rb")
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
