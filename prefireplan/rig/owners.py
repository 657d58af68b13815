"""Whose plans a device holds."""

from typing import Any

from django.core import signing

from prefireplan.department.models import User

_SALT = "prefireplan.rig.owner"


def owner_of(user: Any) -> str:
    """Names the person to a device. It is signed, and grants nothing."""
    return signing.Signer(salt=_SALT).sign(str(user.pk)) if getattr(user, "pk", None) else ""


def still_serves(owner: str) -> bool:
    try:
        pk = signing.Signer(salt=_SALT).unsign(owner)
    except signing.BadSignature:
        return False
    return User.objects.filter(pk=pk, is_active=True).exists()
