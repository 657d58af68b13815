"""Login lockout."""

from collections.abc import Mapping
from typing import Any
from unicodedata import normalize

from axes.backends import AxesStandaloneBackend
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest


class LockoutBackend(AxesStandaloneBackend, ModelBackend):
    """Passwords and lockout in one backend, so that `login()` never has to be told which."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> Any:  # type: ignore[override]
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, **credentials)
        return ModelBackend.authenticate(self, request, **credentials)


def attempted_username(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """Count `Chief` and ` chief` as tries at one account."""
    typed = (credentials or request.POST).get("username") or ""
    return normalize("NFKC", typed).replace("\0", "").strip().lower()[:255]
