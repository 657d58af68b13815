from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "prefireplan.core"

    def ready(self) -> None:
        from prefireplan.core.search_index import install

        post_migrate.connect(install, sender=self)
