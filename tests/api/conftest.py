import pytest
from django.test import Client

from prefireplan.api.models import Token
from prefireplan.department.models import User
from tests.builders import make_user


class Caller:
    """Calls the API as another system would: with a token, and no cookie."""

    def __init__(self, secret):
        self.secret = secret
        self.client = Client(
            enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"}
        )

    def get(self, path, **query):
        return self.client.get(f"/api/v1/{path}", query)

    def post(self, path, **body):
        return self.client.post(f"/api/v1/{path}", body, "application/json")

    def patch(self, path, **body):
        return self.client.patch(f"/api/v1/{path}", body, "application/json")

    def delete(self, path):
        return self.client.delete(f"/api/v1/{path}")

    def ids(self, path, **query):
        return [item["id"] for item in self.get(path, **query).json()["items"]]


@pytest.fixture
def api_as(db):
    def call_as(role, may_write=True):
        user = User.objects.filter(username=role).first() or make_user(role)
        return Caller(Token.issue(user, "Dispatch", may_write=may_write))

    return call_as


@pytest.fixture
def api(api_as):
    return api_as("admin")
