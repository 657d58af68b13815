import pytest

from calcs.models import HosePackage
from prefireplan.department.models import Company
from prefireplan.drills.models import Drill
from prefireplan.plans import publishing
from tests.builders import make, make_lesson_building, make_user


@pytest.fixture
def publish(db, monkeypatch):
    """Publishes without laying out the plan's PDF, which drills never read."""
    monkeypatch.setattr(publishing, "render_pdf", lambda *args, **kwargs: b"%PDF")
    approver = make_user("approver")
    return lambda building: publishing.publish(building.pk, approver)


@pytest.fixture
def company(db):
    return make(Company, name="Engine 9")


@pytest.fixture
def lesson(company, publish):
    """The lesson plan's building with 9 floors and a roof, and its one hose package."""
    HosePackage.objects.all().delete()
    line = {"size_in": 2.5, "length_ft": 150, "gpm": 250, "nozzle_psi": 100}
    make(HosePackage, name="Fog", lines=[line])
    building = make_lesson_building(company=company, floors=9)
    publish(building)
    return building


@pytest.fixture
def start(client_as, company):
    def start():
        client_as("read_only").post("/drills/", {"company": company.pk})
        return Drill.objects.first()

    return start
