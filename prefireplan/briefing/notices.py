"""Safety news that has changed a published plan's figures, ahead of approval."""

from dataclasses import dataclass

from prefireplan.briefing.reviews import published
from prefireplan.department.models import Company


@dataclass(frozen=True)
class Amended:
    building_id: int
    address: str
    text: str


def amended_plans(company: Company | None) -> list[Amended]:
    """The latest first."""
    plans = published(company).filter(has_notices=True).order_by("-print_changed_at")
    rows = plans.values_list("pk", "building__address", "amendments")
    return [Amended(pk, address, ". ".join(news)) for pk, address, news in rows if news]
