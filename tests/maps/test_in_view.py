import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from prefireplan.core.writes import retire_record
from prefireplan.department.models import Company
from prefireplan.water.models import Hydrant
from tests.builders import at, change, make, make_building, make_flow_test, make_hydrant


def view(client, reach_ft=1000, zoom=17, **filters):
    low, high = at(-reach_ft, -reach_ft), at(reach_ft, reach_ft)
    edges = {
        "south": low["latitude"],
        "west": low["longitude"],
        "north": high["latitude"],
        "east": high["longitude"],
    }
    return client.get("/map/in-view/", {**edges, "zoom": zoom, **filters}).json()


def labels(answer):
    return sorted(mark["label"] for mark in answer["marks"])


def rated(number, gpm):
    """With the residual at 20 psi, the rating is the measured flow."""
    hydrant = make_hydrant(number=number, tested=False)
    make_flow_test(hydrant, static_psi=60, residual_psi=20, gpm=gpm)


def make_grid(side, north_ft=0):
    """Hydrants 300 ft apart; the first row is out of service."""
    Hydrant.objects.bulk_create(
        Hydrant(number=f"{north_ft}-{x}-{y}", in_service=y > 0, **at(300 * x, north_ft + 300 * y))
        for x in range(side)
        for y in range(side)
    )


def test_only_active_places_in_view_are_sent(admin):
    make_hydrant(number="near")
    make_hydrant(5000, number="far")
    retire_record(make_hydrant(number="retired"), user=None)
    make_building(address="1 Here St", **at())
    make_building(address="2 Nowhere St")

    assert labels(view(admin)) == ["1 Here St", "near"]


def test_a_hydrant_gives_its_class_flow_and_outage(admin):
    hydrant = change(make_hydrant(main_in=8), in_service=False, out_reason="Struck by a plow")

    [mark] = view(admin)["marks"]

    assert (mark["layer"], mark["facts"][0]) == ("A", "Class A, 1,200 gpm")
    assert mark["out"] == "Out of service: Struck by a plow"
    assert mark["url"] == hydrant.get_absolute_url()


@pytest.mark.parametrize(
    ("layer", "numbers"),
    [
        ("AA", ["1500"]),
        ("A", ["1000", "1499"]),
        ("B", ["500"]),
        ("C", ["499"]),
        ("untested", ["new"]),
        ("draft", ["pond"]),
    ],
)
def test_each_class_can_be_shown_alone(admin, layer, numbers):
    for gpm in 1500, 1499, 1000, 500, 499:
        rated(str(gpm), gpm)
    make_hydrant(number="new", tested=False, reported_gpm=2000)
    make_hydrant(number="pond", tested=False, kind="pond")

    answer = view(admin, hide=list({"AA", "A", "B", "C", "untested", "draft"} - {layer}))

    assert labels(answer) == numbers
    assert {mark["layer"] for mark in answer["marks"]} == {layer}


def test_filters_narrow_to_outages_and_to_one_company(admin):
    engine = make(Company, name="Engine 1")
    make_hydrant(number="good")
    make_hydrant(number="out", in_service=False)
    make_building(address="1 Ours St", company=engine, **at())
    make_building(address="2 Theirs St", **at())

    assert labels(view(admin, out="on", company=engine.pk)) == ["1 Ours St", "out"]
    assert labels(view(admin, hide="building")) == ["good", "out"]


def test_a_crowded_view_is_counted_and_loses_no_hydrant(admin):
    make_grid(40)
    make_hydrant(-15_000, -15_000, number="alone")

    answer = view(admin, reach_ft=20_000, zoom=13)

    assert labels(answer) == ["alone"]
    assert len(answer["groups"]) < 20
    assert sum(group["hydrants"] for group in answer["groups"]) == 40 * 40
    assert sum(group["out"] for group in answer["groups"]) == 40


def test_asking_for_a_whole_city_at_street_zoom_still_gets_counts(admin):
    make_grid(40)

    answer = view(admin, reach_ft=200_000, zoom=20)

    assert answer["marks"] == []
    assert len(answer["groups"]) < 10


def test_a_street_view_takes_the_same_queries_in_a_larger_town(admin):
    make_hydrant()
    with CaptureQueriesContext(connection) as small:
        view(admin)
    queries = len(small)
    make_grid(4)
    make_grid(20, north_ft=10_000)

    with CaptureQueriesContext(connection) as large:
        assert len(view(admin)["marks"]) == 17

    assert len(large) == queries


@pytest.mark.parametrize(
    ("name", "value"), [("south", "nan"), ("south", 89), ("zoom", 99), ("hide", "Z")]
)
def test_a_bad_view_is_refused_by_name(admin, name, value):
    assert list(view(admin, **{name: value})["errors"]) == [name]
