"""The database's own word index over each place's `search_text`.

The database keeps it, so no way of writing a record can leave it behind. It is installed after
every `migrate`, not by a migration, because SQLite drops a table's triggers whenever Django
rebuilds that table.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.apps import apps
from django.db import connection, transaction

from prefireplan.core.models import Place

_POSTGRES_WORDS = "array_to_tsvector(string_to_array(btrim(search_text), ' '))"


class Spelling(NamedTuple):
    """Folded words that must all be present. With `start`, each may begin a longer word."""

    words: str
    start: bool = False


# A place matches when, for every term, it has one of that term's spellings.
Terms = Sequence[Sequence[Spelling]]


def install(**kwargs: Any) -> None:
    present = connection.introspection.table_names()
    with transaction.atomic(), connection.cursor() as cursor:
        for model in apps.get_models():
            if not issubclass(model, Place) or (table := model._meta.db_table) not in present:
                continue
            if connection.vendor == "sqlite":
                _install_sqlite(cursor, table)
            else:
                cursor.execute(
                    f"CREATE INDEX IF NOT EXISTS {table}_words ON {table} "
                    f"USING gin ({_POSTGRES_WORDS}) WITH (fastupdate = off)"
                )


def _install_sqlite(cursor: Any, table: str) -> None:
    index = f"{table}_words"
    cursor.execute("SELECT 1 FROM sqlite_master WHERE name = %s", [f"{index}_insert"])
    if cursor.fetchone():
        return
    add = f"INSERT INTO {index}(rowid, search_text) VALUES (new.id, new.search_text);"
    remove = (
        f"INSERT INTO {index}({index}, rowid, search_text) "
        "VALUES ('delete', old.id, old.search_text);"
    )
    for statement in (
        f"CREATE VIRTUAL TABLE IF NOT EXISTS {index} USING fts5(search_text, content='{table}', "
        "content_rowid='id', tokenize='ascii', prefix='1 2 3 4', detail=none, columnsize=0)",
        f"CREATE TRIGGER {index}_insert AFTER INSERT ON {table} BEGIN {add} END",
        f"CREATE TRIGGER {index}_delete AFTER DELETE ON {table} BEGIN {remove} END",
        f"CREATE TRIGGER {index}_update AFTER UPDATE OF search_text ON {table} "
        f"WHEN old.search_text != new.search_text BEGIN {remove} {add} END",
        f"INSERT INTO {index}({index}) VALUES ('rebuild')",
    ):
        cursor.execute(statement)


def matching_ids(model: type[Place], terms: Terms) -> tuple[str, str]:
    """SQL that selects the ids of the matching places, and its one parameter."""
    table = model._meta.db_table
    if connection.vendor == "sqlite":
        sql = f"SELECT rowid AS id FROM {table}_words WHERE {table}_words MATCH %s"
        return sql, _expression(terms, " AND ", " OR ", '"{}"', "*")
    sql = f"SELECT id FROM {table} WHERE {_POSTGRES_WORDS} @@ %s::tsquery"
    return sql, _expression(terms, " & ", " | ", "'{}'", ":*")


def first_ids(model: type[Place], terms: Terms, most: int) -> list[int]:
    """Some of the matches, at a cost that does not depend on how many there are."""
    sql, expression = matching_ids(model, terms)
    if connection.vendor != "sqlite":
        # Given a plain LIMIT, PostgreSQL gambles on reading the table instead of the index.
        sql = f"WITH found AS MATERIALIZED ({sql}) SELECT id FROM found"
    with connection.cursor() as cursor:
        cursor.execute(f"{sql} LIMIT %s", [expression, most])
        return [pk for (pk,) in cursor.fetchall()]


def _expression(terms: Terms, both: str, either: str, quoted: str, start: str) -> str:
    # Folded words hold only letters and digits, so quoting them needs no escapes.
    def spelled(spelling: Spelling) -> str:
        words = (quoted.format(word) + start * spelling.start for word in spelling.words.split())
        return f"({both.join(words)})"

    return both.join(f"({either.join(map(spelled, dict.fromkeys(term)))})" for term in terms)
