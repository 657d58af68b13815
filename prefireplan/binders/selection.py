"""Which plans a binder is of: whatever the plan list finds with the same query string."""

from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import QueryDict

from prefireplan.plans.filters import STATES, PlanFilter
from prefireplan.plans.models import Plan

# The joined PDF is held in memory until it is written.
MOST_PLANS = 1000


class Selection:
    def __init__(self, query: str) -> None:
        asked = QueryDict(query)
        given = {name: asked.get(name, "").strip()[:200] for name in PlanFilter.base_filters}
        self.query = urlencode({name: value for name, value in given.items() if value})
        self._filter = PlanFilter(QueryDict(self.query), Plan.objects.active())
        form = self._filter.form
        self.errors = [f"{form[name].label}: {said[0]}" for name, said in form.errors.items()]

    @property
    def title(self) -> str:
        given = self._filter.form.cleaned_data
        words = given.get("q") and f"“{given['q']}”"
        parts = [given.get("company"), STATES.get(given.get("state")), words]
        return ", ".join(str(part) for part in parts if part) or "All plans"

    def published(self) -> QuerySet[Plan]:
        return self._plans().filter(revision__isnull=False).order_by("building__street_order", "pk")

    def unpublished_count(self) -> int:
        return self._plans().filter(revision=None).count()

    def _plans(self) -> QuerySet[Plan]:
        # The filter would skip a condition that it cannot read, and so find too many.
        plans: QuerySet[Plan] = Plan.objects.none() if self.errors else self._filter.qs
        return plans
