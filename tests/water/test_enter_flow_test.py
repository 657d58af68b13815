import pytest
from playwright.sync_api import expect

from prefireplan.water.models import FlowTest
from tests.builders import days_ago, make_hydrant

ADD, PREVIEW = "/water/flow-tests/add/", "/water/flow-tests/preview/"
READING = {"static_psi": "61", "residual_psi": "37.5", "gpm": "890"}


def outlet(row, hydrant, size, pitot, **more):
    cells = {"hydrant": hydrant, "diameter_in": size, "pitot_psi": pitot, "coefficient": "0.9"}
    return {f"outlets-{row}-{name}": value for name, value in {**cells, **more}.items()}


def test_the_form_starts_with_the_hydrant_and_today(admin):
    hydrant = make_hydrant(tested=False, number="1360")
    form = admin.get(f"{ADD}?hydrant={hydrant.pk}").context["form"]
    assert (form["hydrant"].value(), form["tested_on"].value()) == ("1360", days_ago(0))


def test_outlets_on_several_hydrants_add_up(admin):
    make_hydrant(tested=False, number="1360")
    typed = {"hydrant": "1360", "static_psi": "70", "residual_psi": "20"}
    typed |= outlet(0, "7", "2½", "16") | outlet(1, "8", "4 1/2", "9", pumper_outlet="on")
    admin.post(ADD, typed)
    # 29.83 × 0.9 × (2.5² × 4 + 4.5² × 3 × 0.83)
    assert FlowTest.objects.get().rated_gpm == pytest.approx(2024.87, abs=0.01)


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"residual_psi": "61"}, "residual_psi"),
        ({"static_psi": "nan"}, "static_psi"),
        ({"hydrant": "nowhere"}, "hydrant"),
        ({"gpm": ""}, "gpm"),
        ({"station_drop_psi": "30"}, "station_drop_psi"),
        (outlet(0, "7", "2.5", "16"), "gpm"),
        ({"gpm": "", **outlet(0, "7", "2.5", "")}, "outlets"),
    ],
)
def test_impossible_readings_are_refused_by_field(admin, typed, field):
    make_hydrant(tested=False, number="1360")
    form = admin.post(ADD, {"hydrant": "1360", **READING, **typed}).context["form"]
    assert list(form.errors) == [field]
    assert not FlowTest.objects.exists()


def test_the_preview_rates_and_warns_without_saving(admin):
    assert "1,202 gpm" in admin.post(PREVIEW, READING).text
    assert "dropped only 4.9%" in admin.post(PREVIEW, {**READING, "residual_psi": 58}).text
    assert "below the static" in admin.post(PREVIEW, {**READING, "residual_psi": 70}).text
    assert "required" not in admin.post(PREVIEW, {"static_psi": 61}).text
    assert not FlowTest.objects.exists()


def test_an_officer_cannot_enter_a_test(client_as):
    assert client_as("officer").post(ADD, {"location": "Riser", **READING}).status_code == 403


@pytest.mark.browser
def test_on_a_phone_picking_an_outlet_fills_it_in_and_the_rating_follows(page, log_in):
    hydrant = make_hydrant(tested=False)
    make_hydrant(400, tested=False, number="77", hose_outlet_in=2.375, outlet_shape="square")
    log_in("prevention")
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"{ADD}?hydrant={hydrant.pk}")
    page.fill("[name=static_psi]", "60")
    page.fill("[name=residual_psi]", "20")
    page.fill("[name=outlets-0-hydrant]", "77")
    page.keyboard.press("Tab")
    page.locator("[data-pick-outlet]").first.select_option("2⅜ in, square")
    page.fill("[name=outlets-0-pitot_psi]", "9")
    # 29.83 × 0.8 × 2.375² × 3
    expect(page.locator("#live-rating")).to_contain_text("404 gpm at 20 psi C, red")
    expect(page.locator("#live-detail")).to_contain_text("outside 10 to 30 psi")
    page.context.set_offline(True)
    page.fill("[name=outlets-0-pitot_psi]", "16")
    expect(page.locator("#live-rating")).to_contain_text("No rating")
    page.context.set_offline(False)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".rating")).to_contain_text("538 gpm")
