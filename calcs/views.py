"""The calculators and the pump-panel card. Anyone logged in may use them; they store nothing."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calcs.calculators import CALCULATORS, GROUPS
from calcs.calculators.base import CalculatorForm
from calcs.calculators.card import pump_panel_card
from calcs.hydraulics.policy import describe
from calcs.store import current_policy


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "calcs/index.html", {"title": "Calculators", "groups": GROUPS})


@require_safe
def calculator(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in CALCULATORS:
        raise Http404
    page, policy = CALCULATORS[slug], current_policy()
    form = CalculatorForm(page, policy, request.GET)
    context = {
        "title": page.title,
        "calculator": page,
        "form": form,
        "answer": form.answer if form.is_valid() else None,
        "method": describe(policy),
    }
    return render(request, "calcs/calculator.html", context)


@require_safe
def card(request: HttpRequest) -> HttpResponse:
    context = {"title": "Pump-panel card", "card": pump_panel_card(current_policy())}
    return render(request, "calcs/card.html", context)
