from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from prefireplan.briefing.impairments import put_back
from prefireplan.plans.models import Dependence
from tests.builders import change, make_building, make_hydrant, make_user

pytestmark = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="Needs --postgres."),
    pytest.mark.django_db(transaction=True),
]


@pytest.mark.parametrize(
    "write",
    [
        lambda hydrant: change(hydrant, address="Mill at 5th"),
        lambda hydrant: put_back(hydrant, user=make_user("officer")),
    ],
    ids=["edit", "service"],
)
def test_a_refresh_can_list_a_hydrant_that_is_being_saved(write):
    """If it had to wait, and the save then needed its plan, neither could go on."""
    building, hydrant = make_building(), make_hydrant(in_service=False)

    def list_it():
        try:
            connection.cursor().execute("SET lock_timeout = '5s'")
            Dependence.objects.create(plan_id=building.pk, hydrant=hydrant, supplies=False)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        write(hydrant)
        pool.submit(list_it).result()
    assert Dependence.objects.filter(hydrant=hydrant).exists()
