"""The one-time link on which an empty department creates its first administrator."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from prefireplan.core.writes import save_record
from prefireplan.department.models import Department, Role, User
from prefireplan.department.people import save_person


class AlreadySetUp(Exception):
    """Someone has used the link."""


def _token() -> str:
    return salted_hmac("prefireplan.setup", "first administrator", algorithm="sha256").hexdigest()[
        :32
    ]


def setup_path() -> str:
    """The same for as long as the secret key is, and of no use once anyone has a login."""
    return reverse("department:setup", args=[_token()])


def is_setup_token(token: str) -> bool:
    return constant_time_compare(token, _token())


@transaction.atomic
def set_up(person: User, *, name: str, site_url: str) -> None:
    department = Department.locked()
    if User.objects.exists():
        raise AlreadySetUp
    person.role = Role.ADMIN
    save_person(person, user=None, reason="First administrator")
    department.name, department.site_url = name, department.site_url or site_url
    save_record(department, user=person)
