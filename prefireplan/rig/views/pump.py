"""The pump view: one large figure for the operator."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from prefireplan.plans.views.common import plan_or_404
from prefireplan.rig.readings import panel_context


@require_safe
@never_cache
@gzip_page
def pump(request: HttpRequest, pk: int) -> HttpResponse:
    plan = plan_or_404(pk)
    context = {"title": f"Pump view: {plan.building}", **panel_context(plan)}
    return render(request, "rig/pump.html", context)
