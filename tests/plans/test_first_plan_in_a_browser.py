"""From an empty department to a printed pump chart, through the forms alone."""

import pytest
from playwright.sync_api import expect

from prefireplan.department.setup import setup_path
from tests.builders import PASSWORD
from tests.plans.helpers import pdf_pages

pytestmark = pytest.mark.browser


def fill_and_save(page, **fields):
    for name, value in fields.items():
        field = page.locator(f"form[method=post] [name={name}]")
        is_menu = field.evaluate("field => field.tagName == 'SELECT'")
        field.select_option(value) if is_menu else field.fill(value)
    with page.expect_navigation():
        page.locator("main form[method=post] button.btn-primary").first.click()


def downloaded_chart(page):
    page.get_by_role("link", name="Plan", exact=True).click()
    reply = page.request.get(page.get_by_role("link", name="Print (PDF)").get_attribute("href"))
    assert reply.headers["content-type"] == "application/pdf"
    return pdf_pages(reply.body())


def test_the_lesson_plans_building(page):
    page.goto(setup_path())
    fill_and_save(page, department="Test Fire", username="chief", password=PASSWORD, again=PASSWORD)

    page.get_by_role("link", name="Hydrants", exact=True).click()
    page.get_by_role("link", name="Add hydrant").click()
    fill_and_save(page, number="1360", address="Main Street")
    page.get_by_role("link", name="flow test").first.click()
    fill_and_save(page, static_psi="61", residual_psi="37.5", gpm="890")
    expect(page.locator("main")).to_contain_text("1,202 gpm")
    expect(page.locator("main .class-A").first).to_be_visible()

    page.get_by_role("link", name="Plans", exact=True).click()
    page.get_by_role("link", name="Add building").click()
    fill_and_save(page, address="12 Lesson Lane", floors="3")
    page.get_by_role("link", name="Add standpipe").click()
    fill_and_save(page, standpipe_class="I", kind="manual_dry", rated_psi="250 psi")
    page.get_by_role("link", name="add the FDC").click()
    fill_and_save(page, hydrant="1360", lay_lines="2 1/2 + 3", lay_ft="400")

    first, chart = downloaded_chart(page)[:2]
    assert "1360" in first and "A green" in first
    assert "2½ in fog 150 ft · 250 gpm" in chart
    # Floor 3's row. Its third column is the fog line: 8 + 19 + 100 + 15 + 25.
    assert " 3 159 calc 121 184 calc 146 167 " in chart
    page.get_by_role("link", name="167").click()
    expect(page.get_by_role("dialog")).to_contain_text("8 + 19 + 100 + 15 + 25")
    page.get_by_role("button", name="Close").click()

    page.get_by_role("link", name="Records", exact=True).click()
    page.get_by_role("link", name="Edit class I standpipe").click()
    fill_and_save(page, rated_psi="150")
    chart = downloaded_chart(page)[1]
    assert " 3 150 MAX calc 121 150 MAX calc 146 150 OVER needs 167, 17 short " in chart
