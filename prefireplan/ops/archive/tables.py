"""Rows as JSON that means the same on SQLite and PostgreSQL.

Values are copied column by column, beneath the models: no validation, default, `auto_now` or signal
can alter one, and a database of an older release can be read too. Django's `dumpdata` offers
neither, and cuts timestamps to milliseconds.
"""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

Model = type[models.Model]
_BATCH = 2000
_MICROSECOND = timedelta(microseconds=1)

_WRITE: dict[str, Callable[[Any], Any]] = {
    "BinaryField": lambda value: b64encode(value).decode(),
    "BooleanField": bool,
    "DateField": str,
    # SQLite keeps UTC without saying so.
    "DateTimeField": lambda value: (
        value if value.tzinfo else value.replace(tzinfo=UTC)
    ).isoformat(),
    "DecimalField": str,
    "DurationField": lambda value: value if isinstance(value, int) else value // _MICROSECOND,
    "GenericIPAddressField": str,
    "TimeField": str,
    "UUIDField": lambda value: UUID(str(value)).hex,
}
_READ: dict[str, Callable[[Any], Any]] = {
    "BinaryField": b64decode,
    "DateField": lambda text: connection.ops.adapt_datefield_value(date.fromisoformat(text)),
    "DateTimeField": lambda text: connection.ops.adapt_datetimefield_value(
        datetime.fromisoformat(text)
    ),
    "DurationField": lambda count: (
        count * _MICROSECOND if connection.features.has_native_duration_field else count
    ),
}


def models_after(migrations: Iterable[tuple[str, str]]) -> dict[str, Model]:
    """Each table's model as it stood once these migrations had run."""
    loader = MigrationLoader(connection)
    state = loader.project_state([key for key in migrations if key in loader.graph.nodes])
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def stored_fields(model: Model) -> "dict[str, models.Field[Any, Any]]":
    fields = model._meta.local_fields
    return {field.column: field for field in fields if field.column and not field.generated}


def read_rows(model: Model) -> Iterator[list[Any]]:
    fields = stored_fields(model)
    converters = [_WRITE.get(_kind(field)) for field in fields.values()]
    table, key = _names([model._meta.db_table]), _names([model._meta.pk.column or ""])
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {_names(fields)} FROM {table} ORDER BY {key}")
        while batch := cursor.fetchmany(_BATCH):
            yield from (_convert(row, converters) for row in batch)


def write_rows(model: Model, columns: list[str], rows: Iterator[list[Any]]) -> int:
    fields = stored_fields(model)
    converters = [_READ.get(_kind(fields[column])) for column in columns]
    slots = ", ".join(["%s"] * len(columns))
    insert = f"INSERT INTO {_names([model._meta.db_table])} ({_names(columns)}) VALUES ({slots})"
    written = 0
    with connection.cursor() as cursor:
        while batch := [_convert(row, converters) for row in islice(rows, _BATCH)]:
            cursor.executemany(insert, batch)
            written += len(batch)
    return written


def _kind(field: "models.Field[Any, Any]") -> str:
    if isinstance(field, models.ForeignKey):
        return _kind(field.target_field)
    return field.get_internal_type()


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def _convert(row: Iterable[Any], converters: list[Callable[[Any], Any] | None]) -> list[Any]:
    return [
        value if value is None or convert is None else convert(value)
        for value, convert in zip(row, converters, strict=True)
    ]
