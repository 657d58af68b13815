"""Asking for a binder, watching it being built, and downloading it."""

from typing import cast

from django.contrib import messages
from django.core.files.storage import default_storage
from django.db import transaction
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from prefireplan.binders.currency import currency, with_outdated
from prefireplan.binders.models import Binder
from prefireplan.binders.selection import MOST_PLANS, Selection
from prefireplan.binders.tasks import build_binder
from prefireplan.core.access import Ability, requires
from prefireplan.core.views.lists import page_of
from prefireplan.department.models import Company, User


@require_safe
def binders(request: HttpRequest) -> HttpResponse:
    page = page_of(request, with_outdated(Binder.objects.select_related("asked_by")), 20)
    return render(
        request, "binders/list.html", {"page": page, "companies": Company.objects.active()}
    )


@requires(Ability.REPORT)
def new(request: HttpRequest) -> HttpResponse:
    """Takes the plan list's query string. Posting `since` asks for update pages only."""
    selection = Selection(request.GET.urlencode())
    count = selection.published().count()
    built = Binder.objects.filter(query=selection.query, status=Binder.Status.BUILT)
    if request.method == "POST":
        asked = request.POST.get("since", "")
        since = built.filter(pk=asked).first() if asked.isdecimal() and len(asked) < 18 else None
        if asked and since is None:
            messages.error(request, "That earlier binder is not of this list. Choose again.")
        elif since or 0 < count <= MOST_PLANS:
            return redirect(_start(request, selection, since, count))
    # One that nobody downloaded is on no shelf, so there is nothing to update.
    last = built.exclude(downloaded_at=None).first()
    context = {
        "selection": selection,
        "count": count,
        "most": MOST_PLANS,
        "last": last,
        "changes": last and currency(last),
    }
    return render(request, "binders/new.html", context)


@transaction.atomic
def _start(request: HttpRequest, selection: Selection, since: Binder | None, count: int) -> Binder:
    waiting = Binder.objects.filter(
        query=selection.query, since=since, status=Binder.Status.BUILDING
    )
    if (twin := waiting.first()) and not twin.stalled:
        return twin
    binder = Binder.objects.create(
        title=selection.title,
        query=selection.query,
        since=since,
        asked_by=cast(User, request.user),
        plan_count=count,
    )
    transaction.on_commit(lambda: build_binder.enqueue(binder.pk))
    return binder


@require_safe
@never_cache
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    binder = get_object_or_404(Binder.objects.select_related("asked_by", "since"), pk=pk)
    state = currency(binder) if binder.status == Binder.Status.BUILT else None
    return render(request, "binders/detail.html", {"binder": binder, "state": state})


@require_safe
@never_cache
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    binder = get_object_or_404(Binder, pk=pk)
    if not (binder.pdf and currency(binder).current):
        return redirect(binder)
    try:
        file = default_storage.open(str(binder.pdf))
    except FileNotFoundError:
        Binder.objects.filter(pk=pk).update(pdf="")
        return redirect(binder)
    Binder.objects.filter(pk=pk, downloaded_at=None).update(downloaded_at=timezone.now())
    name = f"{slugify(binder.title)[:60]}-{'update' if binder.since_id else 'binder'}"
    day = timezone.localdate(binder.asked_at)
    return FileResponse(file, as_attachment=True, filename=f"{name}-{day}.pdf")
