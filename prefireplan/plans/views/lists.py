"""Lists of plans."""

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from prefireplan.core.views.lists import list_records
from prefireplan.plans.filters import PlanFilter
from prefireplan.plans.models import Plan
from prefireplan.plans.refresh import catch_up
from prefireplan.water.models import Hydrant

_MOST_DEPENDENTS = 100


@require_safe
def plan_list(request: HttpRequest) -> HttpResponse:
    plans = Plan.objects.active()
    return list_records(
        request,
        PlanFilter(request.GET, plans.summaries().order_by("building__street_order")),
        "plans/list.html",
        title="Plans",
        recalculating=catch_up(plans),
        today=timezone.localdate(),
    )


@require_safe
def hydrant_buildings(request: HttpRequest, pk: int) -> HttpResponse:
    """The part of a hydrant's page that lists the buildings which depend on it."""
    hydrant = get_object_or_404(Hydrant, pk=pk)
    recalculating = catch_up(Plan.objects.active())
    plans = Plan.objects.active().filter(dependences__hydrant=hydrant)
    listed = plans.summaries().annotate(supplies=F("dependences__supplies"))
    context = {
        "plans": listed.order_by("-supplies", "building__street_order")[:_MOST_DEPENDENTS],
        "more": max(plans.count() - _MOST_DEPENDENTS, 0),
        "recalculating": recalculating,
    }
    return render(request, "plans/hydrant_buildings.html", context)
