"""What the plan pages share."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from prefireplan.buildings.models import Building
from prefireplan.plans.models import Plan, Revision
from prefireplan.plans.refresh import fresh_plan


def plan_or_404(pk: int) -> Plan:
    try:
        return fresh_plan(pk)
    except Building.DoesNotExist:
        raise Http404 from None


def revision_or_404(pk: int, number: int) -> Revision:
    return get_object_or_404(
        Revision.objects.select_related("plan__building"), plan=pk, number=number
    )
