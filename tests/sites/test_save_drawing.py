import pytest
from django.urls import reverse

from prefireplan.buildings.models import Hazard
from prefireplan.core.geo import offset_ft
from prefireplan.core.writes import retire_record
from prefireplan.sites.models import Layout
from tests.builders import CENTER, at, change, make, make_building, make_lesson_building
from tests.sites.files import facts_of, make_attachment, marks_of, pdf

GAS = {"kind": "gas", "x": 20, "y": -30}


@pytest.fixture
def building(db):
    """100 ft along side A by 60 ft, with FDC 1 recorded on side A."""
    return make_lesson_building()


def editor(client, record, page=None):
    """Opens the editor, and returns a function that saves changes to what it was given."""
    url = reverse(
        "sites:markup" if page else "sites:editor", args=[record.pk, page][: 2 if page else 1]
    )
    state = client.get(url).context["setup"]["state"]

    def save(**changes):
        return client.post(url, {**state, **changes}, content_type="application/json")

    save.state = state
    return save


def fdc_at(building, x, y):
    return {"kind": "fdc", "record": building.fdcs.get().pk, "x": x, "y": y}


def ground(record):
    record.refresh_from_db()
    return record.point and pytest.approx(offset_ft(CENTER, record.point), abs=0.1)


def test_a_symbol_is_saved_with_who_placed_it(admin, building):
    assert editor(admin, building)(symbols=[GAS]).status_code == 200
    assert marks_of(building)["GAS"].at == (20, -30)
    layout = Layout.objects.get()
    assert layout.history.get().history_user == admin.user
    assert "GAS at 20, -30" in admin.get(f"/records/sites.layout/{layout.pk}/history/").text


def test_placing_an_fdc_sets_its_position_and_side(admin, building):
    editor(admin, building)(symbols=[fdc_at(building, -50, 10)], facing_known=True)
    fdc = building.fdcs.get()
    assert (ground(fdc), fdc.side) == ((-50, -10), "B")
    assert Layout.objects.get().symbols == []
    assert marks_of(building)["FDC 1"].at == (-50, 10)


def test_an_fdc_gets_no_position_from_an_assumed_heading(admin, building):
    editor(admin, building)(symbols=[fdc_at(building, 10, 30)])
    assert building.fdcs.get().point is None
    assert marks_of(building)["FDC 1"].at == (10, 30)
    assert "once you set which way side A faces" in admin.get(f"/sites/{building.pk}/drawing/").text
    editor(admin, building)(facing_known=True)
    assert ground(building.fdcs.get()) == (10, -30)


def test_removing_an_fdc_clears_its_position_and_keeps_the_record(admin, building):
    editor(admin, building)(symbols=[fdc_at(building, 10, 30)], facing_known=True)
    editor(admin, building)(symbols=[])
    assert building.fdcs.active().get().point is None


def test_confirming_the_heading_keeps_a_position_that_was_not_on_the_drawing(admin, building):
    change(building.fdcs.get(), **at(5, -30))
    editor(admin, building)(facing_known=True)
    assert marks_of(building)["FDC 1"].at == (5, 30)


def test_saving_again_moves_nothing(admin, building):
    symbols = [GAS, fdc_at(building, 11.11, 33.33)]
    editor(admin, building)(symbols=symbols, facing=143.1, facing_known=True)
    before, fdc = facts_of(building), building.fdcs.get()
    for _ in range(3):
        assert editor(admin, building)().status_code == 200
    assert facts_of(building) == before
    assert (building.history.count(), building.fdcs.get().version) == (1, fdc.version)


def test_moving_the_outline_moves_the_building(admin, building):
    save = editor(admin, building)
    save(corners=[[x + 40, y + 25] for x, y in save.state["corners"]], symbols=[GAS])
    assert ground(building) == (40, -25)
    assert marks_of(building)["GAS"].at == (-20, -55)


def test_a_traced_outline_is_stored_with_side_a_down(admin, building):
    corners = [[20, -10], [20, 40], [-10, 40], [-10, -10]]
    editor(admin, building)(source="traced", corners=corners, facing=90, facing_known=True)
    assert facts_of(building).footprint.corners == ((10, 20), (-40, 20), (-40, -10), (10, -10))
    assert ground(building) == (0, 0)


def test_a_changed_import_can_be_dropped_and_symbols_stay_on_the_ground(admin):
    corners = [at(x, y) for x, y in [(0, 0), (100, 0), (100, 60), (0, 60)]]
    outline = [[corner["longitude"], corner["latitude"]] for corner in corners]
    building = make_building(outline=outline, **at(10, 10))
    editor(admin, building)(source="traced", symbols=[GAS])
    save = editor(admin, building)
    assert save.state["source"] == "traced"
    save(source="imported", corners=save.state["imported"])
    building.refresh_from_db()
    assert (building.outline, ground(building)) == (outline, (10, 10))
    assert marks_of(building)["GAS"].at == (20, -30)


def test_the_second_of_two_editors_gets_a_conflict_and_the_first_ones_work(admin, building):
    first, second = editor(admin, building), editor(admin, building)
    first(symbols=[GAS])
    response = second(symbols=[{**GAS, "kind": "water"}])
    assert response.status_code == 409
    assert [symbol["kind"] for symbol in response.json()["state"]["symbols"]] == ["gas"]
    assert "WATER" not in marks_of(building)


def test_a_change_of_position_is_a_conflict_but_a_change_of_name_is_not(admin, building):
    save = editor(admin, building)
    change(building, name="Millrace Tower")
    assert save(symbols=[GAS]).status_code == 200
    save = editor(admin, building)
    change(building, **at(300, 0))
    assert save().status_code == 409


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"symbols": [{**GAS, "kind": "dragon"}]}, "no such symbol"),
        ({"symbols": [{**GAS, "x": "NaN"}]}, "symbols 1 x"),
        ({"symbols": [{**GAS, "label": "x" * 31}]}, "30 characters"),
        ({"symbols": [{**GAS, "label": "a\0b"}]}, "symbols 1 label"),
        ({"symbols": [{**GAS, "kind": "label"}]}, "needs its text"),
        ({"symbols": [{**GAS, "kind": "fdc"}]}, "names its record"),
        ({"symbols": [GAS] * 61}, "at most 60"),
        ({"source": "imported"}, "no such outline"),
        ({"source": "traced", "corners": [[0, 0], [90, 0], [0, 50], [40, 50]]}, "walls cross"),
        ({"source": "traced", "corners": [[0, 0], [5, 5], [9, 9]]}, "enclose nothing"),
        ({"facing": 400}, "facing"),
    ],
)
def test_a_bad_drawing_is_refused_with_its_cause(admin, building, changes, cause):
    response = editor(admin, building)(**changes)
    assert (response.status_code, Layout.objects.count()) == (400, 0)
    assert cause in response.json()["error"]


def test_a_refusal_undoes_the_whole_save(admin, building):
    save = editor(admin, building)
    moved = [[x + 40, y] for x, y in save.state["corners"]]
    response = save(corners=moved, symbols=[fdc_at(building, 2000, 0)])
    assert "FDC 1 is over 600 ft" in response.json()["error"]
    assert (ground(building), Layout.objects.count()) == ((0, 0), 0)


def test_another_buildings_hazard_cannot_be_placed(admin, building):
    hazard = make(Hazard, building=make_building(), description="Chlorine")
    response = editor(admin, building)(symbols=[{**GAS, "kind": "hazard", "record": hazard.pk}])
    assert response.status_code == 400


def test_a_retired_drawing_starts_afresh(admin, building):
    retire_record(make(Layout, building=building, symbols=[GAS]), user=None)
    editor(admin, building)(symbols=[{**GAS, "kind": "water"}])
    assert set(marks_of(building)) == {"FDC 1", "WATER"}


def test_pages_are_marked_up_one_at_a_time(admin, building):
    attachment = make_attachment(building, pdf(2), kind="sds")
    first, second, late = (editor(admin, attachment, page) for page in (1, 2, 2))
    assert first(symbols=[fdc_at(building, 10, 90)]).status_code == 200
    assert second(symbols=[{**GAS, "y": 30}]).status_code == 200
    assert late(symbols=[]).status_code == 409
    assert "off the page" in editor(admin, attachment, 1)(symbols=[GAS]).json()["error"]
    pages = facts_of(building).attachments[0].pages
    assert [[(mark.text, mark.at) for mark in page.marks] for page in pages] == [
        [("FDC 1", (10, 90))],
        [("GAS", (20, 30))],
    ]
    assert building.fdcs.get().point is None


def test_only_editors_may_draw(client_as, building):
    member = client_as("officer")
    attachment = make_attachment(building)
    for url in f"/sites/{building.pk}/drawing/", f"/sites/attachments/{attachment.pk}/pages/1/":
        assert (member.get(url).status_code, member.post(url).status_code) == (403, 403)
