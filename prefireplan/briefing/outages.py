"""What is out of service, and which buildings that touches."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from django.db.models import F
from django.utils import timezone

from prefireplan.buildings.models import FDC, FirePump, Sprinkler, Standpipe
from prefireplan.core.models import Serviceable
from prefireplan.department.models import Company
from prefireplan.plans.models import Dependence
from prefireplan.water.models import Hydrant


@dataclass(frozen=True)
class Touched:
    building_id: int
    address: str
    # Whether the hydrant is the one that an FDC there takes, and not just one in reach.
    supplies: bool = False


@dataclass(frozen=True)
class Outage:
    record: Serviceable
    touches: list[Touched]

    @property
    def is_hydrant(self) -> bool:
        return isinstance(self.record, Hydrant)

    @property
    def late(self) -> bool:
        return bool(self.record.expected_back and self.record.expected_back < timezone.localdate())

    @property
    def urgency(self) -> tuple[bool, int]:
        """What defeats a plan comes before a hydrant that is one of several; then the newest."""
        incidental = self.is_hydrant and not any(one.supplies for one in self.touches)
        return incidental, -(self.record.out_since.toordinal() if self.record.out_since else 0)


def outages(company: Company | None) -> list[Outage]:
    """Those that touch this company's buildings, or with no company, all of them."""
    within: dict[str, Any] = {"building__retired_at": None}
    if company:
        within["building__company"] = company
    found = _hydrants(within, everywhere=company is None)
    for model in (FDC, Sprinkler, Standpipe, FirePump):
        parts = model.objects.active().filter(in_service=False, **within)
        for part in parts.annotate(building_address=F("building__address")):
            found.append(Outage(part, [Touched(part.building_id, part.building_address)]))
    return sorted(found, key=lambda outage: outage.urgency)


def _hydrants(within: dict[str, Any], everywhere: bool) -> list[Outage]:
    out = Hydrant.objects.active().filter(in_service=False)
    listing = Dependence.objects.filter(**{f"plan__{name}": one for name, one in within.items()})
    # The same rows either way. Each lets SQLite start from the shorter list.
    if everywhere:
        listing = listing.filter(hydrant__in=out.values("pk"))
    else:
        listing = listing.filter(hydrant__in_service=False, hydrant__retired_at=None)
    touched = defaultdict(list)
    rows = listing.order_by("-supplies", "plan__building__street_order")
    columns = rows.values_list("hydrant", "plan", "plan__building__address", "supplies")
    for pk, building_id, address, supplies in columns:
        touched[pk].append(Touched(building_id, address, supplies))
    hydrants = out if everywhere else out.filter(pk__in=list(touched))
    return [Outage(hydrant, touched[hydrant.pk]) for hydrant in hydrants.order_by("number")]
