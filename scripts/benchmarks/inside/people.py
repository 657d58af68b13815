"""Logged-in people for the benchmarks to act as."""

from datetime import timedelta

from django.test import Client
from django.utils import timezone

from prefireplan.briefing.models import Acknowledgment
from prefireplan.briefing.reviews import published
from prefireplan.buildings.models import Building
from prefireplan.department.models import User


def log_in(role: str, count: int, town_buildings: int) -> list[str]:
    """Session keys. Each person has reviewed nine in ten of their company's plans.

    The company is one in the thick of the town, so the city gives it the same buildings.
    """
    company = Building.objects.get(pk=town_buildings // 5 + 1).company
    plans = list(published(company).order_by("pk").values_list("pk", "revision"))
    sessions, last_month = [], timezone.now() - timedelta(30)
    for number in range(count):
        user = User.objects.create(username=f"{role}{number}", role=role, company=company)
        Acknowledgment.objects.bulk_create(
            Acknowledgment(user=user, plan_id=plan, revision_id=revision, at=last_month)
            for plan, revision in plans
            if plan % 10
        )
        client = Client()
        client.force_login(user)
        sessions.append(client.cookies["sessionid"].value)
    return sessions
