import pytest
from django.urls import reverse

from prefireplan.briefing.impairments import mark_out
from prefireplan.buildings.models import FirePump
from prefireplan.water.models import Hydrant
from tests import builders
from tests.builders import change, days_ago, make, make_building, make_hydrant


def url(record):
    return reverse("briefing:impair", args=[record._meta.label_lower, record.pk])


@pytest.mark.parametrize("kind", ["hydrant", "fdc", "sprinkler", "standpipe", "pump"])
def test_an_officer_takes_anything_out_of_service_and_puts_it_back(officer, kind):
    building = make_building()
    if kind == "hydrant":
        record = make_hydrant()
    elif kind == "pump":
        record = make(FirePump, building=building)
    else:
        record = getattr(builders, f"make_{kind}")(building)
    assert "Mark out of service" in officer.get(url(record)).text

    officer.post(url(record), {"reason": "Under repair" if kind != "hydrant" else "Blocked"})
    record.refresh_from_db()
    assert (record.in_service, record.out_since) == (False, days_ago(0))
    assert record.history.first().history_user == officer.user

    officer.post(url(record), {"back_in_service": ""})
    record.refresh_from_db()
    assert (record.in_service, record.out_reason) == (True, "")


@pytest.mark.parametrize(
    ("form", "days"),
    [
        ({"back_in_days": "0"}, 0),
        ({"back_in_days": "7", "expected_back": 3}, 7),
        ({"expected_back": 3}, 3),
        ({"back_in_days": "", "expected_back": 5}, 5),
        ({"back_in_days": "", "expected_back": 3}, None),
    ],
)
def test_an_update_takes_the_return_last_chosen_and_keeps_the_start(officer, form, days):
    hydrant = make_hydrant(in_service=False, out_since=days_ago(9), expected_back=days_ago(-3))
    if "expected_back" in form:
        form = {**form, "expected_back": days_ago(-form["expected_back"])}
    officer.post(url(hydrant), {"reason": "Blocked", "details": "by a trailer", **form})

    hydrant.refresh_from_db()
    assert hydrant.expected_back == (None if days is None else days_ago(-days))
    assert (hydrant.out_reason, hydrant.out_since) == ("Blocked: by a trailer", days_ago(9))


@pytest.mark.parametrize(
    ("form", "said"),
    [({}, "Tap a reason"), ({"details": "Hit", "expected_back": "2001-01-01"}, "has passed")],
)
def test_a_bad_report_changes_nothing(officer, form, said):
    assert said in officer.post(url(make_hydrant()), form).text
    assert Hydrant.objects.get().in_service


def test_a_report_keeps_an_edit_made_a_moment_before(officer):
    as_loaded = make_hydrant()
    change(Hydrant.objects.get(), main_in=12)
    mark_out(as_loaded, user=officer.user, reason="Frozen", expected_back=None)
    assert Hydrant.objects.values_list("main_in", "in_service").get() == (12, False)


def test_a_read_only_user_cannot_report(client_as):
    assert (
        client_as("read_only").post(url(make_hydrant()), {"reason": "Blocked"}).status_code == 403
    )


def test_a_building_cannot_be_out_of_service(officer):
    assert officer.get(url(make_building())).status_code == 404
