"""What is where in a backup. Later releases must go on reading this."""

from datetime import datetime
from typing import Literal
from zipfile import BadZipFile, ZipFile

from django.core.management import CommandError
from pydantic import BaseModel, ValidationError

MANIFEST = "prefireplan-backup.json"
FILES = "files/"


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


class Table(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal[1] = 1
    made_at: datetime
    # The tables are as these left them, so a later release knows where to migrate from.
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: int

    @property
    def summary(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"{rows:,} rows and {self.files:,} file{'' if self.files == 1 else 's'}"


def read_manifest(archive: ZipFile) -> Manifest:
    try:
        return Manifest.model_validate_json(archive.read(MANIFEST))
    except (KeyError, BadZipFile) as error:
        raise CommandError("That file is not a prefireplan backup.") from error
    except ValidationError as error:
        raise CommandError("That backup is damaged, or from a later release.") from error
