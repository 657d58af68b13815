"""The hydrant list, a hydrant's page, and its forms."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from calcs.graphs import flow_history
from calcs.store import current_policy
from prefireplan.core.views.edit import edit_record
from prefireplan.core.views.lists import list_records
from prefireplan.water.filters import HydrantFilter
from prefireplan.water.forms import HydrantForm, InspectionForm
from prefireplan.water.models import Hydrant, Inspection
from prefireplan.water.models.hydrants import LIST_ORDER
from prefireplan.water.status import marked_fall, statuses


@require_safe
def hydrants(request: HttpRequest) -> HttpResponse:
    found = HydrantFilter(request.GET, Hydrant.objects.order_by(*LIST_ORDER))
    return list_records(
        request, found, "water/hydrants.html", title="Hydrants", export_kind="hydrants"
    )


@require_safe
def hydrant(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Hydrant, pk=pk)
    [status] = statuses([record])
    tests = list(record.flow_tests.filter(retired_at=None))
    valid = [test for test in tests if not test.void_reason]
    page = {
        "hydrant": record,
        "status": status,
        "result": status.test and status.test.result(current_policy()),
        "tests": tests,
        "chart": flow_history((one.tested_on, one.rated_gpm) for one in valid if one.tested_on),
        "fall": marked_fall(valid),
        "inspections": record.inspections.filter(retired_at=None),
    }
    return render(request, "water/hydrant.html", page)


def add(request: HttpRequest) -> HttpResponse:
    return edit_record(request, HydrantForm, Hydrant(), title="Add hydrant or water source")


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_record(request, HydrantForm, get_object_or_404(Hydrant, pk=pk))


def add_inspection(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Hydrant, pk=pk)
    inspection = Inspection(hydrant=record, inspector=str(request.user)[:100])
    return edit_record(request, InspectionForm, inspection, title=f"Inspect {record}")


def edit_inspection(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_record(request, InspectionForm, get_object_or_404(Inspection, pk=pk))
