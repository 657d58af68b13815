"""Who is calling, and whether their token may write."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.http import HttpRequest
from django.utils import timezone
from ninja.security import HttpBearer

from prefireplan.api.models import Token, digest
from prefireplan.core.access import demand


class TokenAuth(HttpBearer):
    """A login cookie counts for nothing here, so no other site can make a browser call the API."""

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        usable = Token.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
        found = usable.filter(digest=digest(token.strip())).first()
        if found is None:
            return None
        request.user = found.user
        # Once a day, and never at the cost of the reply: dispatch must not fail on a busy database.
        if found.last_used_on != (today := timezone.localdate()):
            with suppress(OperationalError):
                Token.objects.filter(pk=found.pk).update(last_used_on=today)
        return found


def token_of(request: Any) -> Token:
    token: Token = request.auth
    return token


def demand_write(request: HttpRequest, ability: str) -> None:
    demand(request.user, ability)
    if not token_of(request).may_write:
        raise PermissionDenied("This token only reads. Make one that may change records.")
