import pytest

from prefireplan.department.models import Company
from prefireplan.plans import publishing
from tests.builders import make, make_user


@pytest.fixture
def company(db):
    return make(Company, name="Engine 1")


@pytest.fixture
def officer(client_as, company):
    return client_as(make_user("officer", company=company))


@pytest.fixture
def publish(client_as, monkeypatch):
    """Publishes a building's plan. These tests read no PDF, so none is rendered."""
    monkeypatch.setattr(publishing, "render_pdf", lambda *args, **kwargs: b"%PDF")
    approver = client_as("approver").user
    return lambda building, **kwargs: publishing.publish(building.pk, approver, **kwargs)
