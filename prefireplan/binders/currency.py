"""Whether a finished binder still matches its plans."""

from dataclasses import dataclass

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from prefireplan.binders.models import Binder, Entry
from prefireplan.binders.selection import Selection
from prefireplan.plans.models import Plan
from prefireplan.plans.refresh import catch_up

_MOVED_ON = ~Q(token=F("plan__token")) | Q(plan__building__retired_at__isnull=False)
_CHECKED_AT_ONCE = 50


@dataclass(frozen=True)
class Difference:
    building_id: int
    address: str
    why: str


@dataclass(frozen=True)
class Currency:
    """`unchecked` plans wait to be recalculated, so nobody can yet say that they match."""

    differences: list[Difference]
    unchecked: int

    @property
    def current(self) -> bool:
        return not (self.differences or self.unchecked)


def with_outdated(binders: QuerySet[Binder]) -> QuerySet[Binder]:
    """Adds `outdated`, for lists. False is no promise: only `currency` gives that."""
    return binders.annotate(outdated=Exists(Entry.objects.filter(_MOVED_ON, binder=OuterRef("pk"))))


def currency(binder: Binder) -> Currency:
    bound = binder.entries.values("plan")
    unchecked = catch_up(Plan.objects.filter(pk__in=bound), _CHECKED_AT_ONCE)
    moved = binder.entries.filter(_MOVED_ON).order_by("plan__building__street_order")
    columns = "plan", "plan__building__address", "plan__building__retired_at", "plan__has_notices"
    found = [
        Difference(pk, address, "retired" if retired else "safety notice" if notice else "changed")
        for pk, address, retired, notice in moved.values_list(*columns)
    ]
    added = Selection(binder.query).published().exclude(pk__in=bound)
    found += [Difference(*row, "new") for row in added.values_list("pk", "building__address")]
    return Currency(found, unchecked)
