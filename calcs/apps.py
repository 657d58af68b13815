from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def _seed(**kwargs: Any) -> None:
    from calcs.defaults import seed_defaults

    # Today's models fit only a database that is fully migrated.
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        seed_defaults()


class CalcsConfig(AppConfig):
    name = "calcs"

    def ready(self) -> None:
        post_migrate.connect(_seed, sender=self)
