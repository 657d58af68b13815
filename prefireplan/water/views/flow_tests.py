"""The flow test list, a test's page and report, and voiding."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from prefireplan.core.access import Ability, requires
from prefireplan.core.pdf import pdf_response
from prefireplan.core.views.edit import edit_record
from prefireplan.core.views.lists import list_records
from prefireplan.core.writes import EditConflict, save_record
from prefireplan.water.filters import FlowTestFilter
from prefireplan.water.forms import VoidForm
from prefireplan.water.models import FlowTest
from prefireplan.water.report import report_context, report_pdf


@require_safe
def flow_tests(request: HttpRequest) -> HttpResponse:
    found = FlowTestFilter(request.GET, FlowTest.objects.prefetch_related("hydrant"))
    return list_records(
        request, found, "water/flow_tests.html", title="Flow tests", export_kind="flow-tests"
    )


@require_safe
def flow_test(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(FlowTest, pk=pk)
    return render(request, "water/flow_test.html", report_context(test))


@require_safe
def pdf(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(FlowTest, pk=pk)
    return pdf_response(report_pdf(test), str(test))


def void(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(FlowTest, pk=pk)
    context = {
        "lead": "It stays on record, but no longer rates the hydrant or counts in any plan.",
        "submit": "Void this test",
        "permanent": True,
    }
    return edit_record(request, VoidForm, test, title=f"Void the {test}", context=context)


@require_POST
@requires(Ability.EDIT)
def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(FlowTest, pk=pk)
    test.void_reason = ""
    try:
        save_record(test, user=request.user, reason="Reinstated")
    except ValidationError as error:
        messages.error(request, f"The test is still void. {' '.join(error.messages)}")
    except EditConflict as error:
        messages.error(request, f"{error} Try again.")
    else:
        messages.success(request, "The test counts again.")
    return redirect(test)
