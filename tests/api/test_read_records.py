import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from prefireplan.core.writes import retire_record
from tests.builders import change, make_building, make_hydrant, make_lesson_building


def test_a_hydrant_comes_with_its_rating(api_as):
    rating = api_as("read_only").get(f"hydrants/{make_hydrant().pk}").json()["rating"]
    assert (round(rating["rated_gpm"]), rating["hydrant_class"]) == (1202, "A")


@pytest.mark.parametrize(("role", "codes"), [("officer", "4711#"), ("read_only", None)])
def test_access_codes_go_only_to_roles_that_may_see_them(api_as, role, codes):
    building, api = make_building(access_codes="4711#"), api_as(role)
    assert api.get(f"buildings/{building.pk}").json()["access_codes"] == codes
    assert api.get("buildings").json()["items"][0]["access_codes"] == codes


def test_paging_skips_nothing_when_an_earlier_record_is_retired(api):
    hydrants = [make_hydrant(tested=False) for _ in range(5)]
    first = api.get("hydrants", limit=2).json()
    retire_record(hydrants[0], user=None)
    second = api.client.get(first["next"]).json()
    third = api.client.get(second["next"]).json()
    seen = [item["id"] for page in (first, second, third) for item in page["items"]]
    assert (seen, third["next"]) == ([hydrant.pk for hydrant in hydrants], None)


def test_changed_since_holds_edits_retirements_and_new_ratings(api):
    _, edited, retired, loser, gainer = (make_hydrant() for _ in range(5))
    since = timezone.now().isoformat()
    change(edited, notes="Stiff")
    retire_record(retired, user=None)
    change(loser.flow_tests.get(), hydrant=gainer)
    expected = [edited.pk, retired.pk, loser.pk, gainer.pk]
    assert api.ids("hydrants", changed_since=since) == expected
    assert api.ids("hydrants", changed_since=since.replace("+", " ")) == expected
    assert retired.pk not in api.ids("hydrants")


def test_lists_filter_as_their_pages_do(api):
    make_hydrant()
    untested = make_hydrant(tested=False, number="007", address="9 Elm Street")
    make_lesson_building()
    building = make_lesson_building(address="2 Oak Ave")
    for query in {"needs": "test"}, {"q": "elm st"}, {"number": "007"}:
        assert api.ids("hydrants", **query) == [untested.pk]
    assert api.ids("fdcs", building=building.pk) == [building.fdcs.get().pk]


@pytest.mark.parametrize("path", ["hydrants", "flow-tests", "fdcs", "buildings"])
def test_a_longer_page_takes_no_more_queries(api, path):
    def queries_with_more():
        make_hydrant()
        make_lesson_building()
        api.get(path)
        with CaptureQueriesContext(connection) as made:
            api.get(path)
        return len(made)

    assert queries_with_more() == queries_with_more()


def test_refusals_are_json_that_names_the_cause(api):
    assert api.get("hydrants/99").json()["detail"] == "No hydrant has the id 99."
    assert "slash" in api.get("hydrants/").json()["detail"]
    assert api.get("hydrants", changed_since="May").json()["errors"][0]["field"] == "changed_since"
    assert api.delete("me").json()["detail"] == "This path takes only GET."


@pytest.mark.parametrize("path", ["hydrants", "plans", "plans/lookup"])
def test_a_misspelled_parameter_is_refused(api, path):
    reply = api.get(path, changedsince="2020-01-01")
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "changedsince")
