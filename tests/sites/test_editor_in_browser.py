from io import BytesIO

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from prefireplan.core.geo import offset_ft
from prefireplan.department.models import User
from prefireplan.plans.publishing import publish
from prefireplan.sites.geometry import Box
from prefireplan.sites.models import Layout
from tests.builders import CENTER, make, make_hydrant, make_lesson_building
from tests.sites.files import facts_of, make_attachment, marks_of, picture

pytestmark = pytest.mark.browser


@pytest.fixture
def building(page, log_in):
    """100 ft along side A by 60 ft, open in the editor."""
    building = make_lesson_building()
    make_hydrant(-70, -60)
    log_in("admin")
    page.goto(f"/sites/{building.pk}/drawing/")
    return building


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def ruler(page):
    """Turns feet east and south of the unturned building's middle into a point on the screen."""
    box = page.locator(".walls").evaluate("(walls) => walls.getBoundingClientRect().toJSON()")
    foot = box["width"] / 100
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return lambda east, south: (x + east * foot, y + south * foot)


def place(page, name, east, south):
    page.locator("#editor-palette").get_by_role("button", name=name).click()
    page.mouse.click(*ruler(page)(east, south))


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def save(page):
    press(page, "Save")
    expect(page.get_by_text("Saved the drawing.")).to_be_visible()


def near(x, y):
    return pytest.approx((x, y), abs=1.5)


def test_symbols_placed_on_the_site_and_a_floor_plan_are_in_the_pdf(page, building):
    place(page, "Stairs", -30, -10)
    page.get_by_label("Text", exact=True).fill("7")
    save(page)
    page.goto(f"/sites/{building.pk}/attachments/")
    file = {"name": "Floor 2.png", "mimeType": "image/png", "buffer": picture("PNG", (800, 600))}
    page.get_by_label("Files").set_input_files(file)
    page.get_by_label("Type").select_option("Floor plan")
    page.get_by_label("Print with the plan").check()
    press(page, "Upload")
    page.get_by_role("link", name="Mark up").click()
    press(page, "Elevator")
    page.get_by_role("application").click()
    page.get_by_label("Text", exact=True).fill("9")
    save(page)

    publish(building.pk, User.objects.get(username="admin"))
    printed = PdfReader(BytesIO(page.request.get(f"/plans/{building.pk}/pdf/").body())).pages
    assert "STAIR 7" in printed[0].extract_text()
    assert "ELEV 9" in printed[-1].extract_text() and "Floor 2" in printed[-1].extract_text()
    assert [found.image.size for found in printed[-1].images] == [(800, 600)]


def test_a_mouse_places_moves_removes_and_undoes(page, building):
    place(page, "Stairs", -30, -10)
    page.get_by_label("Text", exact=True).fill("2")
    at = ruler(page)
    drag(page, at(-30, -10), at(20, -15))
    drag(page, at(20, -15), at(0, 0))
    press(page, "Undo")
    place(page, "Gas shutoff", 0, 10)
    press(page, "Remove")
    place(page, "FDC 1", -20, 29)
    press(page, "Confirm side A")
    save(page)
    marks = marks_of(building)
    assert set(marks) == {"STAIR 2", "FDC 1"}
    assert marks["STAIR 2"].at == near(20, -15)
    assert marks["FDC 1"].at[1] == 30  # drawn onto the wall
    assert offset_ft(CENTER, building.fdcs.get().point) == near(-20, -30)


def test_the_outline_moves_and_turns_with_its_symbols(page, building):
    place(page, "Key box", 20, 30)
    at = ruler(page)
    page.mouse.click(*at(-20, 0))
    drag(page, at(-20, 0), at(-10, -5))
    knob = page.locator("[data-key=turn] .knob").bounding_box()
    drag(page, (knob["x"] + 13, knob["y"] + 13), at(70, -5))
    save(page)
    building.refresh_from_db()
    assert offset_ft(CENTER, building.point) == near(10, 5)
    assert facts_of(building).footprint.facing_deg == pytest.approx(90, abs=2)
    assert marks_of(building)["KEY"].at == near(20, 30)


def test_an_outline_is_traced_from_side_a_and_adjusted(page, building):
    press(page, "Trace")
    page.keyboard.press("Escape")
    at = ruler(page)
    press(page, "Trace")
    for corner in (40, 30), (40, -30), (-40, -30), (-40, 0), (0, 0), (0, 30), (40, 30):
        page.mouse.click(*at(*corner))
    drag(page, at(-40, -30), at(-50, -30))
    save(page)
    footprint = facts_of(building).footprint
    box = Box.around(footprint.corners)
    assert (len(footprint.corners), footprint.facing_deg) == (6, 90)
    assert (box.width, box.height) == near(60, 90)


def test_keys_alone_place_move_and_turn(page, building):
    page.get_by_role("button", name="Text label").focus()
    for key in "Enter", "Shift+ArrowRight", "ArrowUp", "Enter":
        page.keyboard.press(key)
    page.keyboard.type("Dock <1>")
    keys = "Enter Tab Tab ArrowLeft Shift+ArrowDown Delete Control+z }"
    for key in keys.split():
        page.keyboard.press(key)
    save(page)
    assert marks_of(building)["Dock <1>"].at == (9, 9)
    assert facts_of(building).footprint.facing_deg == 190


def test_a_finger_marks_up_a_floor_plan_on_a_small_phone(page, building):
    attachment = make_attachment(building, picture(size=(800, 400)))
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"/sites/attachments/{attachment.pk}/pages/1/")
    device = page.context.new_cdp_session(page)
    device.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def touch(*moments):
        image = page.locator("#editor-canvas image").bounding_box()
        for index, fingers in enumerate(moments):
            points = [
                {"x": image["x"] + image["width"] * x, "y": image["y"] + image["height"] * y}
                for x, y in fingers
            ]
            kind = "touchMove" if index else "touchStart"
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return image["width"]

    press(page, "Alarm panel")
    touch([(0.25, 0.5)])
    touch([(0.25, 0.5)], [(0.5, 0.6)], [(0.75, 0.8)])
    width = touch([(0.4, 0.2), (0.6, 0.2)], [(0.3, 0.2), (0.7, 0.2)])
    zoomed = page.locator("#editor-canvas image").bounding_box()["width"]
    assert zoomed == pytest.approx(2 * width, rel=0.05)
    save(page)
    (mark,) = facts_of(building).attachments[0].pages[0].marks
    assert (mark.text, mark.at) == ("ALARM", near(75, 80))


def test_no_work_is_lost_to_a_dropped_signal_or_a_conflict(page, building):
    place(page, "Riser", 10, 10)
    page.context.set_offline(True)
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Your work is still here")
    page.context.set_offline(False)
    make(Layout, building=building, symbols=[{"kind": "gas", "x": 0, "y": -30}])
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Someone else changed this drawing")
    save(page)
    assert set(marks_of(building)) == {"FDC 1", "GAS", "RISER"}


def test_map_tiles_lie_under_the_outline(page, building, settings):
    settings.MAP_TILE_URL = "/static/icon.svg?{z}/{x}/{y}"
    page.reload()
    # 42.2° N, 71.5° W is at 158,014.58 and 194,232.08 in the tiles of zoom 19.
    tile = page.locator("image[href$='?19/158014/194232']").bounding_box()
    x, y = ruler(page)(0, 0)
    within = (x - tile["x"]) / tile["width"], (y - tile["y"]) / tile["height"]
    assert within == pytest.approx((0.58, 0.08), abs=0.01)


def test_the_pages_fit_a_phone_and_pass_axe(page, building):
    attachment = make_attachment(building, caption="A" * 120)
    page.set_viewport_size({"width": 360, "height": 740})
    for path in (
        f"{building.pk}/drawing",
        f"{building.pk}/attachments",
        f"attachments/{attachment.pk}",
    ):
        page.goto(f"/sites/{path}/")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert [found["id"] for found in Axe().run(page).response["violations"]] == []
