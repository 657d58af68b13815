from io import BytesIO

import pytest
from pypdf import PdfReader

from prefireplan.binders.models import Binder
from prefireplan.binders.tasks import build_binder
from prefireplan.plans import publishing
from tests.builders import make_building


@pytest.fixture
def published(admin):
    def published(address, **fields):
        building = make_building(address=address, **fields)
        publishing.publish(building.pk, admin.user)
        return building

    return published


@pytest.fixture
def bind(admin):
    def bind(query="", **form):
        admin.post(f"/binders/new/?{query}", form)
        build_binder.call(Binder.objects.first().pk)
        return Binder.objects.first()

    return bind


@pytest.fixture
def read(admin):
    def read(binder):
        response = admin.get(f"/binders/{binder.pk}/binder.pdf")
        return PdfReader(BytesIO(b"".join(response.streaming_content)))

    return read
