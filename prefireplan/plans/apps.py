from django.apps import AppConfig


class PlansConfig(AppConfig):
    name = "prefireplan.plans"

    def ready(self) -> None:
        from prefireplan.core.writes import records_changed
        from prefireplan.plans.marking import mark_affected

        records_changed.connect(mark_affected)
