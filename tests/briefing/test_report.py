from django.urls import reverse

from prefireplan.briefing.models import Correction
from tests.builders import make_hydrant, make_lesson_building


def test_the_page_offers_the_buildings_own_things_and_hydrants(officer):
    near = make_hydrant()
    make_hydrant(east_ft=9000)
    building = make_lesson_building()
    things = officer.get(reverse("briefing:report", args=[building.pk])).context["things"]
    assert things == [building.fdcs.get(), building.standpipes.get(), near]


def test_a_correction_is_queued_once_and_its_outcome_reaches_the_officer(officer, client_as):
    url = reverse("briefing:report", args=[make_lesson_building().pk])
    for _ in range(2):
        officer.post(url, {"text": "Key box moved to side B"})
    staff = client_as("prevention")
    assert "Key box moved" in staff.get("/").text

    close = reverse("briefing:close_correction", args=[Correction.objects.get().pk])
    assert officer.post(close).status_code == 403
    staff.post(close, {"outcome": "Record updated"})
    assert "Key box moved" not in staff.get("/").text
    assert "closed: Record updated" in officer.get(url).text


def test_a_hydrant_takes_a_correction_but_not_an_empty_one(officer):
    hydrant = make_hydrant()
    url = reverse("briefing:report_hydrant", args=[hydrant.pk])
    assert "required" in officer.post(url, {"text": " "}).text
    officer.post(url, {"text": "Cap missing"})
    assert Correction.objects.get().subject == hydrant
