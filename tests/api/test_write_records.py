import pytest

from calcs.store import current_policy
from prefireplan.api.v1.records import RESOURCES
from prefireplan.core.writes import retire_record
from tests.api.examples import examples
from tests.builders import (
    days_ago,
    make_building,
    make_hydrant,
    make_lesson_building,
    make_standpipe,
)

OUTLET = {"diameter_in": 2.5, "pitot_psi": 16, "coefficient": 0.9}


@pytest.mark.parametrize("path", [resource.path for resource in RESOURCES])
def test_a_record_is_added_sent_back_whole_retired_and_restored(api, api_as, path):
    sent = examples()[path]
    assert api_as("read_only").post(path, **sent).status_code == 403
    added = api.post(path, **sent).json()
    assert {name: added.get(name) for name in sent} == sent, added
    url = f"{path}/{added['id']}"
    assert api.get(url).json() == added
    again = api.client.patch(f"/api/v1/{url}", added, "application/json").json()
    assert {name for name in added if added[name] != again[name]} == {"version", "updated_at"}
    assert api_as("read_only").delete(url).status_code == 403
    assert api.delete(url).json()["retired"]
    assert added["id"] not in api.ids(path)
    assert not api.patch(url, retired=False).json()["retired"]


def test_a_change_keeps_the_other_fields_and_names_its_author(api):
    building = make_building(floors=3, access_codes="4711")
    api.patch(f"buildings/{building.pk}", name="Mill")
    latest = building.history.first()
    assert (latest.name, latest.floors, latest.access_codes) == ("Mill", 3, "4711")
    assert latest.history_user.username == "admin"
    assert "Dispatch" in latest.history_change_reason


def test_a_change_from_an_old_version_is_a_conflict(api):
    url = f"buildings/{make_building().pk}"
    version = api.get(url).json()["version"]
    assert api.patch(url, floors=4, version=version).status_code == 200
    assert api.patch(url, floors=5, version=version).status_code == 409
    assert api.get(url).json()["floors"] == 4


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({"residual_psi": 70}, "residual_psi"),
        ({"static_psi": True}, "static_psi"),
        ({"static_psi": None}, "static_psi"),
        ({"static_psi": float("nan")}, "static_psi"),
        ({"static_psi": 5000}, "static_psi"),
        ({"tested_on": 0}, "tested_on"),
        ({"tested_on": "2999-01-01"}, "tested_on"),
        ({"tested_at": "14:05Z"}, "tested_at"),
        ({"hydrant": 10**9}, "hydrant"),
        ({"staticpsi": 61}, "staticpsi"),
        ({"gpm": None, "outlets": [OUTLET, {**OUTLET, "pitot_psi": "x"}]}, "outlets.2.pitot_psi"),
    ],
)
def test_bad_input_is_refused_by_field(api, sent, field):
    test = make_hydrant().flow_tests.get()
    reply = api.patch(f"flow-tests/{test.pk}", **sent)
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, field)
    assert test.history.count() == 1


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("{", "line 1"),
        ('{"address": "a\\u0000"}', "NUL"),
        ('{"address": "\\ud800"}', "surrogate"),
        pytest.param("[" * 100_000, "nested", id="deep"),
        ("[]", "JSON object"),
    ],
)
def test_a_body_that_cannot_be_read_says_why(api, body, cause):
    assert cause in api.client.post("/api/v1/buildings", body, "application/json").json()["detail"]


def test_links_stay_within_a_building_and_off_retired_records(api):
    url = f"fdcs/{make_lesson_building().fdcs.get().pk}"
    other, gone = make_building(), retire_record(make_hydrant(), user=None)
    assert "own building" in api.patch(url, standpipes=[make_standpipe(other).pk]).json()["detail"]
    assert "cannot change" in api.patch(url, building=other.pk).json()["detail"]
    assert "retired" in api.patch(url, hydrant=gone.pk).json()["detail"]


def test_an_officer_marks_a_hydrant_out_with_a_reason_and_changes_nothing_else(api_as):
    officer, url = api_as("officer"), f"hydrants/{make_hydrant().pk}"
    assert officer.patch(url, in_service=False).status_code == 422
    assert officer.patch(url, in_service=False, out_reason="Hit", main_in=8).status_code == 403
    assert officer.patch(url, in_service=True, retired=True).status_code == 403
    out = officer.patch(url, in_service=False, out_reason="Hit").json()
    assert out["out_since"] == str(days_ago(0))
    assert officer.patch(url, in_service=True).json()["out_reason"] == ""


def test_only_an_administrator_changes_policy_settings_and_equipment(api, api_as):
    approver = api_as("approver")
    assert approver.patch("policy", rounding="exact").status_code == 403
    assert approver.patch("department", one_step=True).status_code == 403
    assert approver.post("engines", name="E9", rated_gpm=1500).status_code == 403
    assert api.patch("policy", fdc_minimum_psi=-1).status_code == 422
    api.patch("policy", rounding="exact")
    assert api.patch("policy", fdc_minimum_psi=140).json()["rounding"] == "exact"
    assert current_policy().fdc_minimum_psi == 140
    assert api.patch("department", review_months=6).json()["review_months"] == 6
