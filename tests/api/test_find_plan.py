import pytest

from prefireplan.core.writes import retire_record
from tests.builders import at, make_building


def found(api, **query):
    items = api.get("plans/lookup", **query).json()["items"]
    return [(item["address"], item["match"]) for item in items]


@pytest.fixture
def town(db):
    for address in "410 Mill Street", "4100 Mill Street", "410 Millbrook St", "20-28 N Oak Ave":
        make_building(address=address)
    make_building(address="9B Ash St")
    make_building(address="7 Elm St, Springfield", name="Grange Hall")
    retire_record(make_building(address="410 Mill St"), user=None)


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("410 MILL ST", [("410 Mill Street", "exact")]),
        ("410 Mill St. Apt 3B, Springfield, MA 01101", [("410 Mill Street", "exact")]),
        ("410 mill st #2", [("410 Mill Street", "exact")]),
        ("7 Elm Street", [("7 Elm St, Springfield", "exact")]),
        ("24 North Oak Avenue", [("20-28 N Oak Ave", "range")]),
        ("grange hall", [("7 Elm St, Springfield", "similar")]),
        ("410 Milbrook St", [("410 Millbrook St", "similar")]),
        ("410 MILL ST SPRINGFIELD MA 01101", [("410 Mill Street", "similar")]),
        ("24 N OAK AVE BLDG 2", [("20-28 N Oak Ave", "similar")]),
        ("9 B Ash St", [("9B Ash St", "similar")]),
        ("412 MILL ST SPRINGFIELD", []),
        ("25 N Oak Ave", []),
        ("412 Mill St", []),
        ("!", []),
    ],
)
def test_an_address_matches_however_dispatch_spells_it(api, town, address, expected):
    assert found(api, address=address) == expected


def test_a_point_inside_a_large_footprint_beats_a_nearer_position(api):
    corners = [at(east, north) for east, north in [(-500, -99), (500, -99), (500, 99), (-500, 99)]]
    outline = [[corner["longitude"], corner["latitude"]] for corner in corners]
    make_building(address="Mall", outline=outline, **at())
    make_building(address="Kiosk", **at(530, 0))
    assert found(api, **at(490, 0)) == [("Mall", "inside"), ("Kiosk", "near")]
    items = api.get("plans/lookup", **at(600, 0)).json()["items"]
    assert [item["distance_ft"] for item in items] == [70, 100]
    assert found(api, **at(600, 0), radius_ft=50) == []


def test_the_point_is_used_only_where_the_address_is_not_certain(api):
    make_building(address="1 Elm St", **at())
    make_building(address="2 Oak St", **at(5000))
    assert found(api, address="2 Oak St", **at()) == [("2 Oak St", "exact")]
    assert found(api, address="9 Pine St", **at()) == [("1 Elm St", "near")]


def test_half_a_point_or_nothing_is_refused(api):
    assert api.get("plans/lookup", latitude=42).json()["errors"][0]["field"] == "longitude"
    assert api.get("plans/lookup").status_code == 422
