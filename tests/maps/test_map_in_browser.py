import pytest
from playwright.sync_api import expect

from prefireplan.water.models import Hydrant
from tests.builders import at, make_building, make_hydrant

pytestmark = pytest.mark.browser


def stand_at(page, spot, accuracy_m=5):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({**spot, "accuracy": accuracy_m})


def test_the_map_measures_filters_and_finds_me_with_no_tiles(page, log_in):
    building = make_building(**at())
    make_hydrant(300, 0, number="H-1")
    make_hydrant(0, -200, number="H-2", in_service=False, out_reason="<b>Frozen</b>")
    far = make_hydrant(9000, 9000, number="H-3", tested=False)
    log_in("officer")
    nearest = page.locator("#nearest li")

    page.goto(f"/map/?building={building.pk}")
    expect(nearest).to_contain_text(["Out of service: <b>Frozen</b>", "300 ft E"])
    expect(nearest.first).to_contain_text("200 ft S")
    expect(page.locator(".map-ring-label")).to_have_text(["250 ft", "500 ft", "1,000 ft"])
    expect(page.locator(".leaflet-popup")).to_have_count(0)
    page.locator("#map").get_by_title("410 Mill Street").click()
    expect(page.locator(".leaflet-popup a").first).to_have_attribute(
        "href", f"/plans/{building.pk}/"
    )

    page.get_by_label("Only out of service").check()
    expect(nearest).to_have_count(1)
    page.get_by_label("Only out of service").uncheck()

    stand_at(page, at(9000, 8900))
    page.get_by_role("button", name="Near me").click()
    expect(nearest).to_contain_text(["100 ft N"])
    page.locator("#map").get_by_title("Hydrant H-3").click()
    page.locator(".leaflet-popup").get_by_role("link", name="Hydrant H-3").click()
    page.wait_for_url(far.get_absolute_url())


def test_a_building_never_hides_a_hydrant_that_is_out_of_service(page, log_in):
    building = make_building(**at())
    hydrant = make_hydrant(0, 5, number="H-1", in_service=False)
    log_in("officer")
    page.goto(f"/map/?building={building.pk}")
    page.locator("#map").get_by_title("Hydrant H-1").click(timeout=10_000)
    expect(page.locator(".leaflet-popup a").first).to_have_attribute(
        "href", hydrant.get_absolute_url()
    )


def test_the_picker_opens_on_the_street_that_was_typed(page, log_in):
    make_hydrant(0, 0, address="12 Elm St")
    make_hydrant(9000, 9000, address="400 Mill St")
    log_in("prevention")
    page.goto("/buildings/add/")
    page.fill("[name=address]", "14 Elm Street")
    page.get_by_role("button", name="Pick on the map").click()
    expect(page.locator("#picker-status")).to_contain_text("Opened at 12 Elm St")
    page.locator("#picker-map").press("Enter")
    assert float(page.input_value("[name=latitude]")) == pytest.approx(42.2, abs=1e-5)


def test_tiles_are_credited_and_asked_for_with_a_referer(page, log_in, settings, live_server):
    settings.MAP_TILE_URL = "/mock-tiles/{z}/{x}/{y}.png"
    settings.MAP_TILE_ATTRIBUTION = '© <a href="/credit">Mock Maps</a>'
    page.route("**/mock-tiles/**", lambda route: route.fulfill(status=204))
    hydrant = make_hydrant()
    log_in("officer")

    with page.expect_request("**/mock-tiles/**") as tile:
        page.goto(f"/map/?hydrant={hydrant.pk}")

    # The origin alone: the provider is not told which hydrant is being looked at.
    assert tile.value.headers["referer"] == f"{live_server.url}/"
    expect(page.get_by_role("link", name="Mock Maps")).to_be_visible()


def test_a_position_is_set_by_click_keyboard_or_gps(page, log_in):
    hydrant = make_hydrant(0, 0)
    log_in("prevention")
    page.goto(f"{hydrant.get_absolute_url()}edit/")
    latitude = page.locator("[name=latitude]")

    page.get_by_role("button", name="Pick on the map").click()
    page.locator("#picker-map").click(position={"x": 100, "y": 20})
    assert 42.2 < float(latitude.input_value()) < 42.201

    page.locator("#picker-map").press("Enter")
    assert float(latitude.input_value()) == pytest.approx(42.2, abs=1e-5)

    stand_at(page, {"latitude": 42.25, "longitude": -71.45}, accuracy_m=30)
    page.get_by_role("button", name="Use my position").click()
    expect(page.locator("#picker-status")).to_contain_text("within 99 ft. That is rough")
    page.get_by_role("button", name="Save").first.click()
    page.wait_for_url(hydrant.get_absolute_url())
    assert Hydrant.objects.get().point == (42.25, -71.45)
