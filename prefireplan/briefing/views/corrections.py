"""Prevention's queue of corrections."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from prefireplan.briefing.models import Correction
from prefireplan.core.access import Ability, requires
from prefireplan.core.views.edit import next_url
from prefireplan.core.views.lists import page_of
from prefireplan.core.writes import save_record


@require_safe
@requires(Ability.EDIT)
def corrections(request: HttpRequest) -> HttpResponse:
    closed = "closed" in request.GET
    rows = Correction.objects.active().filter(closed_at__isnull=not closed)
    rows = rows.select_related("building", "hydrant", "reported_by", "closed_by")
    page = page_of(request, rows.order_by("-closed_at") if closed else rows)
    return render(request, "briefing/corrections.html", {"page": page, "closed": closed})


@require_POST
@requires(Ability.EDIT)
@transaction.atomic
def close(request: HttpRequest, pk: int) -> HttpResponse:
    correction = get_object_or_404(Correction.objects.select_for_update(), pk=pk)
    back = redirect(next_url(request, reverse("briefing:corrections")))
    if correction.closed_at:
        messages.info(request, f"{correction.closed_by} had already closed the {correction}.")
        return back
    correction.closed_at, correction.closed_by_id = timezone.now(), request.user.pk
    correction.outcome = request.POST.get("outcome", "").replace("\0", "").strip()
    try:
        save_record(correction, user=request.user, reason="Closed")
    except ValidationError as error:
        messages.error(request, f"Not closed. {' '.join(error.messages)}")
    else:
        messages.success(request, f"Closed the {correction}.")
    return back
