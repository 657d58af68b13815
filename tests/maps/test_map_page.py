import pytest

from prefireplan.department.models import Company
from prefireplan.water.models import Hydrant
from tests.builders import at, make, make_building, make_hydrant, make_user


def test_the_map_centers_on_the_place_asked_for(admin):
    hydrant, building = make_hydrant(number="H-77"), make_building(**at())

    def focus(**query):
        return admin.get("/map/", query).context["focus"]["label"]

    assert focus(hydrant=hydrant.pk) == focus(q="h-77") == "H-77"
    assert focus(building=building.pk) == focus(q="410 mill st") == "410 Mill Street"


def test_a_place_with_no_position_says_so(admin):
    page = admin.get("/map/", {"building": make_building().pk})

    assert "has no position on record" in page.text


@pytest.mark.parametrize("pk", ["999", "x", "9" * 30, "²"])
def test_an_unknown_place_is_not_found(admin, pk):
    assert admin.get("/map/", {"hydrant": pk}).status_code == 404


def test_one_misplaced_hydrant_does_not_shrink_the_town(admin):
    Hydrant.objects.bulk_create(Hydrant(number=str(n), **at(n, n)) for n in range(200))
    make(Hydrant, number="typo", latitude=-71.5, longitude=42.2)

    for corner in admin.get("/map/extent/").json()["corners"]:
        assert corner == pytest.approx([42.2, -71.5], abs=0.01)


def test_an_officer_starts_on_their_first_due_area(client_as):
    engine = make(Company, name="Engine 1")
    make_building(company=engine, latitude=42.3, longitude=-71.4)
    make_building(**at())

    answer = client_as(make_user("officer", company=engine)).get("/map/extent/").json()

    assert answer["corners"] == [[42.3, -71.4], [42.3, -71.4]]
