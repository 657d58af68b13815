from django.urls import reverse

from tests.builders import make_building, make_hydrant


def test_results_lead_to_the_plan_and_the_hydrant(client_as):
    reader, building, hydrant = client_as("read_only"), make_building(), make_hydrant()
    page = reader.get("/search/?q=mill").text
    assert reverse("plans:detail", args=[building.pk]) in page
    assert hydrant.get_absolute_url() in page
    assert "Class A" in page
    assert "These are close" not in page


def test_a_corrected_spelling_is_owned_up_to(officer):
    make_building()
    assert "These are close" in officer.get("/search/?q=410+mlil").text


def test_near_misses_are_left_out_when_something_matches_as_typed(officer):
    make_building(address="1 Mall Road")
    make_hydrant()
    assert officer.get("/search/?q=mill").context["buildings"] == []


def test_a_pond_is_not_called_untested(officer):
    make_hydrant(kind="pond", tested=False)
    page = officer.get("/search/?q=mill").text
    assert "No pressure" in page and "Untested" not in page


def test_a_report_starts_from_the_companys_buildings_or_a_search(officer, company):
    ours, theirs = make_building(company=company), make_building(address="1 Elm St")
    hydrant = make_hydrant(address="3 Elm St")
    to_ours, to_theirs = (reverse("briefing:report", args=[one.pk]) for one in (ours, theirs))

    page = officer.get("/report/").text
    assert to_ours in page and to_theirs not in page
    page = officer.get("/report/?q=elm").text
    assert to_theirs in page and reverse("briefing:report_hydrant", args=[hydrant.pk]) in page
