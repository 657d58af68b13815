import pytest

from prefireplan.water.models import Hydrant
from tests.builders import days_ago, make_flow_test, make_hydrant


def shown(client, hydrant):
    return " ".join(client.get(hydrant.get_absolute_url()).text.split())


def test_the_latest_valid_test_gives_the_rating_and_color(admin):
    hydrant = make_hydrant(painted_color="orange")
    make_flow_test(hydrant, gpm=300, tested_on=days_ago(1), void_reason="Bad gauge")
    make_flow_test(hydrant, gpm=2000, tested_on=None)
    html = shown(admin, hydrant)
    assert "<strong>1,202 gpm</strong> at 20 psi" in html
    assert "It is painted orange. Top and caps green" in html
    assert "Flow fell" not in html


def test_a_low_static_is_stenciled(admin):
    hydrant = make_hydrant(tested=False)
    make_flow_test(hydrant, static_psi=36, residual_psi=18, gpm=600)
    html = shown(admin, hydrant)
    assert "<strong>600 gpm</strong> at 18 psi" in html
    assert "Stencil “18 psi”" in html


@pytest.mark.parametrize(("gpm", "flagged"), [(800, True), (801, False), (1400, False)])
def test_a_fall_of_a_fifth_is_flagged(admin, gpm, flagged):
    hydrant = make_hydrant(tested=False)
    make_flow_test(hydrant, residual_psi=20, gpm=1000, tested_on=days_ago(400))
    make_flow_test(hydrant, residual_psi=20, gpm=gpm)
    assert ("Flow fell 20%" in shown(admin, hydrant)) == flagged


def test_a_cistern_is_added_with_its_capacity_and_is_not_due_a_test(admin):
    typed = {"kind": "cistern", "address": "Quarry Rd", "capacity_gal": "30,000", "in_service": 1}
    admin.post("/water/hydrants/add/", typed)
    html = shown(admin, Hydrant.objects.get())
    assert "30,000 gal" in html
    assert "Untested" not in html


@pytest.mark.parametrize(("role", "saved"), [("officer", 1), ("read_only", 0)])
def test_inspections_need_the_ability_to_report(client_as, role, saved):
    hydrant = make_hydrant()
    typed = {"inspected_on": days_ago(0), "remarks": "Cap <b>seized</b>"}
    client_as(role).post(f"/water/hydrants/{hydrant.pk}/inspect/", typed)
    assert shown(client_as(role), hydrant).count("Cap &lt;b&gt;seized") == saved


def test_an_officer_cannot_add_or_edit_a_hydrant(client_as):
    for path in ("add", f"{make_hydrant().pk}/edit"):
        reply = client_as("officer").post(f"/water/hydrants/{path}/", {"address": "Elm"})
        assert reply.status_code == 403


def test_a_hydrant_is_not_called_public_for_want_of_knowing(admin):
    assert "Private" not in admin.get(make_hydrant().get_absolute_url()).text
    assert "Private" in admin.get(make_hydrant(private=True).get_absolute_url()).text
