import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from prefireplan.buildings.models import Standpipe
from prefireplan.core.writes import retire_record
from prefireplan.plans.publishing import publish
from tests.builders import change, make_building, make_hydrant, make_lesson_building, make_user

pytestmark = pytest.mark.browser
BANNER = "#offline-banner"
# Not “0 of 2 plans saved”.
ALL_SAVED = re.compile("^2 plans saved")


@pytest.fixture
def building(page, log_in):
    """The lesson building and one other, published and saved by an officer."""
    approver = make_user("approver")
    make_hydrant(number="H-12")
    building = make_lesson_building(name="Café Élan")
    for one in building, make_building(address="9 Elm Avenue"):
        publish(one.pk, approver)
    log_in("officer")
    save(page)
    return building


def save(page):
    page.goto("/saved/")
    page.get_by_role("button", name="Save to this device").click()
    expect(page.locator("#saved-status")).to_contain_text(ALL_SAVED, timeout=30_000)


def stored(page):
    return page.evaluate("caches.match('/offline/shelf').then(Boolean)")


def test_search_plan_and_pump_view_work_with_the_network_off(page, network, building):
    page.goto(f"/plans/{building.pk}/")
    expect(page.locator(BANNER)).to_have_count(0)
    network.state = "down"
    failed = []
    page.on("requestfailed", lambda request: failed.append(request))

    page.goto("/")
    expect(page.locator("#offline-list li")).to_have_count(2)
    for words in "cafe ELAN", "410 mill stre", "mill st":
        page.get_by_role("searchbox").fill(words)
        expect(page.locator("#offline-list li")).to_have_count(1)
    page.get_by_role("link", name="410 Mill Street", exact=True).click()
    expect(page.locator("#offline-copy")).to_contain_text("H-12")
    page.get_by_role("link", name="Pump view").first.click()
    page.get_by_role("radio", name="3").check()
    page.get_by_label("Line").select_option("2½ in fog (150 ft · 250 gpm)")

    expect(page.locator("#dial-psi")).to_have_text("167")
    expect(page.locator(BANNER)).to_contain_text("Saved copy, not live. It is under a minute old")
    # Leaving a page cancels the fetch of its tab icon, if that is still under way.
    cancelled_icon = f"{network.url}/static/icon.svg", "net::ERR_ABORTED"
    missing = [one.url for one in failed if (one.url, one.failure) != cancelled_icon]
    assert [url for url in missing if "/static/" in url] == []

    page.goto("/water/hydrants/")
    expect(page.get_by_text("That page is not saved on this device")).to_be_visible()

    network.state = "hanging"
    page.clock.set_fixed_time(timezone.now() + timedelta(days=3, hours=1))
    page.goto(f"/pump/{building.pk}/?floor=1")
    expect(page.locator("#dial-for")).to_contain_text("Floor 1")
    expect(page.locator(BANNER)).to_contain_text("3 days old")


def test_only_what_changed_is_fetched_when_the_network_returns(page, network, building):
    network.state = "down"
    page.goto(f"/pump/{building.pk}/?floor=3&line=2½ in fog (150 ft · 250 gpm)")
    expect(page.locator("#dial-psi")).to_have_text("167")
    change(Standpipe.objects.get(), rated_psi=160)

    def reconnect():
        network.state, network.requests = "up", []
        page.context.set_offline(True)
        page.context.set_offline(False)

    reconnect()
    expect(page.locator("#dial-psi")).to_have_text("160")
    expect(page.locator(BANNER)).to_contain_text("not live")
    copies = [path for path in network.requests if re.fullmatch(r"/saved/\d+/", path)]
    assert copies == [f"/saved/{building.pk}/"]

    retire_record(change(building), user=None)
    reconnect()
    expect(page.get_by_text("That page is not saved on this device")).to_be_visible()


def test_plans_outlive_an_expired_login_but_not_a_logout_or_another_user(page, log_in, building):
    log_in("officer")
    page.goto("/saved/")
    expect(page.locator("#saved-status")).to_contain_text(ALL_SAVED)

    log_in("read_only")
    page.goto("/saved/")
    expect(page.locator("#saved-status")).to_contain_text("No plans are saved")
    assert not stored(page)

    save(page)
    assert stored(page)
    page.locator(".nav-user").click()
    page.get_by_role("button", name="Log out").click()
    page.wait_for_url("/login/")
    assert not stored(page)
