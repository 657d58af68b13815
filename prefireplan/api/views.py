"""The way into the API, and the page on which people make and revoke their tokens."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from prefireplan.api.models import Token
from prefireplan.core.access import Ability, can
from prefireplan.core.forms import SectionedForm
from prefireplan.department.models import User


@login_not_required
@csrf_exempt
@never_cache
def v1(request: HttpRequest, route: str) -> HttpResponse:
    """Each route checks its own token, and none takes a login cookie in its place."""
    # Building the schemas takes half a second, which commands and pages should not pay for.
    from prefireplan.api.v1.app import dispatch

    return dispatch(request, route)


class TokenForm(SectionedForm, forms.ModelForm[Token]):
    sections = [("New token", ["name", "may_write"])]

    class Meta:
        model = Token
        fields = ["name", "may_write"]


def _visible(user: User) -> QuerySet[Token]:
    """An administrator sees everyone's, so that any token can be revoked."""
    tokens = Token.objects.select_related("user")
    return tokens if can(user, Ability.MANAGE) else tokens.filter(user=user)


@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    user = get_object_or_404(User, pk=request.user.pk)
    form, secret = TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        # Shown in this reply, since a redirect would have to keep it in a cookie or the session.
        secret, form = Token.issue(user, **form.cleaned_data), TokenForm()
    if not user.abilities:
        del form.fields["may_write"]
    page = {"title": "API tokens", "form": form, "secret": secret, "tokens": _visible(user)}
    return render(request, "api/tokens.html", page)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(_visible(get_object_or_404(User, pk=request.user.pk)), pk=pk)
    Token.objects.filter(pk=pk, revoked_at=None).update(revoked_at=timezone.now())
    messages.success(request, f"Revoked “{token}”. It no longer works.")
    return redirect("api:tokens")
