import pytest

from prefireplan.buildings.models import FirePump, HoseLay
from tests.builders import (
    change,
    make,
    make_building,
    make_fdc,
    make_flow_test,
    make_hydrant,
    make_lesson_building,
    make_sprinkler,
    make_standpipe,
)
from tests.plans.helpers import current, draft, order, publish_quickly

pytestmark = pytest.mark.django_db

# The NFSA note's two examples, as typed into the form.
PUMP = {
    "suction_in": "8.27", "suction_ft": "800", "suction_c": "140", "rise_ft": "15",
    "demand_gpm": "1,350", "demand_psi": "120 psi", "hose_gpm": "250", "high_static_psi": "70",
}  # fmt: skip
EXAMPLES = [
    ("hydrants_downstream", 1500, [(0, 120), (1500, 105), (1600, 101), (2250, 70)], "183.5"),
    ("hydrants_upstream", 1250, [(0, 112), (1250, 100), (1350, 98), (1875, 70)], "175.5"),
]


def enter_pump(client, building, arrangement, rated_gpm, curve, **more):
    test = make_flow_test(make_hydrant(tested=False), static_psi=50, residual_psi=41, gpm=1600)
    form = {**PUMP, "hose_arrangement": arrangement, "rated_gpm": rated_gpm, "flow_test": test.pk}
    for index, (gpm, psi) in enumerate(curve):
        form.update({f"curve-{index}-gpm": gpm, f"curve-{index}-psi": psi})
    return client.post(f"/buildings/{building.pk}/firepump/add/", {**form, **more})


@pytest.mark.parametrize("arrangement, rated_gpm, curve, churn", EXAMPLES)
def test_the_nfsa_examples_entered_through_the_form(admin, arrangement, rated_gpm, curve, churn):
    building = make_building()
    assert enter_pump(admin, building, arrangement, rated_gpm, curve).status_code == 302
    page = admin.get(f"/plans/{building.pk}/").text
    assert "Discharge:</span> 124.4 psi" in page
    assert f"Churn:</span> {churn} psi" in page
    assert '<p class="finding">At churn' in page


def test_a_rising_curve_is_refused_by_field(admin):
    reply = enter_pump(admin, make_building(), "no_hose", 1000, [(0, 100), (1000, 110)])
    assert list(reply.context["form"].errors) == ["curve"]


def test_a_pump_that_is_impaired_or_fails_counts_as_no_pump(admin):
    building = make_building(floors=1)
    make_fdc(building, make_sprinkler(building, has_fire_pump=True))
    enter_pump(admin, building, *EXAMPLES[0][:3])

    def action():
        return draft(building).connections[0].chart.action

    assert action() == "stay_off"
    change(FirePump.objects.get(), in_service=False)
    assert action() == "supply"
    change(FirePump.objects.get(), in_service=True, demand_psi=130)
    assert action() == "supply"


def test_a_new_finding_reaches_the_published_plan_at_once(admin):
    building = make_building(floors=1)
    sprinkler = make_sprinkler(building, has_fire_pump=True, rated_psi=200)
    enter_pump(admin, building, *EXAMPLES[0][:3])
    publish_quickly(building)
    assert current(building).pumps[0].check.findings == ()
    change(sprinkler, rated_psi=180)
    assert "183.5 psi" in current(building).pumps[0].check.findings[0]


def test_a_voided_test_leaves_the_pump_unchecked(admin):
    building = make_building()
    enter_pump(admin, building, *EXAMPLES[0][:3])
    change(FirePump.objects.get().flow_test, void_reason="Bad gauge")
    (pump,) = draft(building).pumps
    assert pump.check is None and "withdrawn" in pump.fault


def test_an_fdc_feeding_two_systems_takes_the_lower_rating():
    building = make_building(floors=3)
    make_fdc(building, make_standpipe(building), make_sprinkler(building, rated_psi=160))
    (fdc,) = draft(building).connections
    assert fdc.limit_psi == max(fdc.orders.values()) == 160


def test_basements_and_the_roof_are_charted():
    sheet = draft(make_lesson_building(basements=1))
    # The roof is floor 4. B1 calculates 147, raised to 150 + 8 of friction.
    assert (order(sheet, 4), order(sheet, -1)) == (172, 158)


def test_a_named_lay_gates_back_the_easier_line(admin):
    building = make_building()
    attack = [
        {"size_in": 1.75, "length_ft": 200, "gpm": 200, "nozzle_psi": 75},
        {"size_in": 2.5, "length_ft": 100, "gpm": 200, "nozzle_psi": 50},
    ]
    make(HoseLay, building=building, name="Wye", supply_lines=[3], supply_ft=200, attack=attack)
    page = admin.get(f"/plans/{building.pk}/").text
    # Supply 0.8 × 4² × 2 = 26, wye 10, line 1 is 124 + 75; line 2 needs 8 + 50.
    assert "<b>235</b> psi" in page and "gate to 58 psi" in page


def test_the_standpipe_check_uses_the_buildings_records():
    building = make_building(floors=21, story_height_ft=10)
    make_fdc(building, make_standpipe(building, kind="wet", risers=2, riser_in=6, rated_psi=175))
    check = draft(building).riser_checks[0].check
    # 100 + 0.433 × 200 + 2 of friction, on piping rated 175.
    assert (check.gpm, round(check.psi), check.tank_gal) == (750, 189, 22_500)
    status = {one.code: one.status for one in check.checks}
    assert (status["rating"], status["riser"], status["tank"]) == ("not_met", "met", "unknown")


def test_every_link_to_a_missing_item_leads_to_its_field(admin):
    building = make_building()
    pipe = make_standpipe(
        building, standpipe_class="", kind="", risers=None, rated_psi=None, prv=True
    )
    make_fdc(building, pipe, make_sprinkler(building, head_psi=None, coverage=""), side="")
    make_sprinkler(building)
    missing = draft(building).missing
    assert any("rating assumed: verify" in one.text for one in missing)
    assert any("no FDC feeds it" in one.text for one in missing)
    pages = {path: admin.get(path).text for path in {one.url.split("#")[0] for one in missing}}
    for one in missing:
        path, _, field = one.url.partition("#")
        assert f'id="{field or "record-form"}"' in pages[path], one


def test_a_figures_working_is_one_click_away(admin):
    building = make_lesson_building()
    url = f"/plans/{building.pk}/working/{building.fdcs.get().pk}/standpipe/2/3/"
    assert f'href="{url}"' in admin.get(f"/plans/{building.pk}/").text
    assert "8 + 19 + 100 + 15 + 25" in admin.get(url).text
    assert admin.get(url.replace("/2/3/", "/2/9/")).status_code == 404
