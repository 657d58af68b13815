"""What a person may do. Roles grant abilities; views ask for abilities, never for roles."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

_View = TypeVar("_View", bound=Callable[..., Any])


class Ability(StrEnum):
    CODES = "codes"  # see key-box and gate codes
    REPORT = "report"  # mark things out of service, report corrections
    ACKNOWLEDGE = "acknowledge"
    EDIT = "edit"  # change records, import, submit plans
    APPROVE = "approve"
    MANAGE = "manage"  # people, settings and policy


def can(user: object, ability: str) -> bool:
    return ability in getattr(user, "abilities", ())


def demand(user: object, ability: str) -> None:
    if not can(user, ability):
        raise PermissionDenied("Your role does not allow this.")


def requires(ability: Ability) -> Callable[[_View], _View]:
    """Refuse the view to anyone without the ability. Middleware has already required a login."""

    def decorate(view: _View) -> _View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            demand(request.user, ability)
            return view(request, *args, **kwargs)

        return cast(_View, guarded)

    return decorate


def abilities_context(request: HttpRequest) -> dict[str, dict[str, bool]]:
    """Lets a template ask `{% if can.edit %}`."""
    user = getattr(request, "user", None)
    return {"can": {ability.value: can(user, ability) for ability in Ability}}
