import pytest

from prefireplan.buildings.models import HydrantLink
from tests.builders import (
    at,
    change,
    make,
    make_building,
    make_fdc,
    make_flow_test,
    make_hydrant,
    make_sprinkler,
    make_standpipe,
)
from tests.plans.helpers import draft, order

pytestmark = pytest.mark.django_db


@pytest.fixture
def building():
    """Type I-B, 3 × 6,000 ft²: the IFC table's least flow, 1,500 gpm."""
    return make_building(**at(), floors=3, length_ft=100, width_ft=60, construction="IB")


def taken(building):
    supply = draft(building).connections[0].supply
    return supply.hydrant.number, supply.backup and supply.backup.number


def test_the_nearest_strong_enough_hydrant_is_recommended(building):
    make_fdc(building, make_standpipe(building))
    make_flow_test(make_hydrant(50, number="weak", tested=False), gpm=300)
    make_hydrant(200, number="near")
    make_hydrant(400, number="next")
    assert taken(building) == ("near", "next")


def test_one_that_shares_the_buildings_supply_is_passed_over(building):
    make_fdc(building, make_standpipe(building))
    make(HydrantLink, building=building, hydrant=make_hydrant(50), shares_supply=True)
    make_hydrant(200, number="street")
    assert taken(building) == ("street", None)


def test_the_lay_and_pressures_follow_a_hydrant_going_out(building):
    pinned = make_hydrant(300, number="pinned")
    make_hydrant(640, number="far")
    make_fdc(building, make_standpipe(building), hydrant=pinned, lay_lines=[2.5, 3], lay_ft=400)
    assert (taken(building), order(draft(building))) == (("pinned", "far"), 167)
    change(pinned, in_service=False)
    # 640 ft × 1.25 = 800 ft, which loses 0.3 × 2.5² × 8 = 15 psi in place of 8.
    assert (taken(building), order(draft(building))) == (("far", None), 174)
    assert draft(building).connections[0].lay_basis == "estimated"


def test_a_measured_lay_replaces_the_straight_line(building):
    make_fdc(building, make_standpipe(building))
    make(HydrantLink, building=building, hydrant=make_hydrant(100), measured_ft=350)
    sheet = draft(building)
    assert sheet.connections[0].chart.lay_words == "two 3 in lines, 350 ft"
    assert (sheet.water.sources[0].distance_ft, sheet.water.sources[0].measured) == (350, True)


def test_a_lay_with_nothing_to_go_by_is_flagged(building):
    make_fdc(building, make_standpipe(building))
    assert any("length of the lay is not on record" in one.text for one in draft(building).missing)


def test_each_verdict_in_turn(building, admin):
    def verdict():
        return draft(building).water.verdict

    make_hydrant(3000, number="C-1", kind="cistern", capacity_gal=30_000, tested=False)
    assert verdict() == "short"
    assert "Draft from cistern C-1" in admin.get(f"/plans/{building.pk}/").text
    first = make_hydrant(100, tested=False)
    assert verdict() == "unknown"
    make_flow_test(first)  # 1,202 gpm
    assert (verdict(), round(draft(building).water.result.short_gpm)) == ("short", 298)
    second = make_hydrant(200)
    assert verdict() == "unproven"
    make_flow_test(second, gpm=1200)  # 1,621 gpm
    assert verdict() == "enough"


def test_the_station_correction_counts_only_with_spare_pumps(building):
    test = make_flow_test(make_hydrant(tested=False), station_drop_psi=10)
    assert round(draft(building).water.sources[0].gpm_at_20) == 1202
    change(test, spare_pumps=True)
    # 890 × (41 / 13.5)^0.54
    assert draft(building).water.sources[0].gpm_at_20 == pytest.approx(1621.5, abs=1)


def test_sprinklers_reduce_the_flow_only_while_whole_and_in_service(building):
    system = make_sprinkler(building)
    assert draft(building).water.needed.gpm == 1000
    change(system, highest_floor=2)
    assert draft(building).water.needed.gpm == 1500
    make_sprinkler(building, lowest_floor=3)
    assert draft(building).water.needed.gpm == 1000
    change(system, in_service=False)
    assert draft(building).water.needed.gpm == 1500


def test_the_placard_and_standpipes_set_a_floor_under_an_entered_flow(building):
    change(building, fire_flow_gpm=400)
    make_standpipe(building, risers=2)
    assert draft(building).water.needed.gpm == 750
    make_sprinkler(building, placard_gpm=900, placard_psi=60)
    assert draft(building).water.needed.gpm == 1150


def test_a_hydrants_page_lists_the_buildings_that_depend_on_it(building, admin):
    near, other = make_hydrant(100), make_hydrant(500)
    make_building(address="9 Far Road", **at(9000))
    page = admin.get(f"/plans/using/{near.pk}/").text
    assert "410 Mill Street" in page and "First choice" in page and "Far Road" not in page
    assert "In reach" in admin.get(f"/plans/using/{other.pk}/").text
