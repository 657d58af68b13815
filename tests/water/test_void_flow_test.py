from prefireplan.water.ratings import latest_tests
from tests.builders import days_ago, make_flow_test, make_hydrant


def test_voiding_needs_a_reason_and_can_be_undone(admin):
    hydrant = make_hydrant()
    sound = hydrant.flow_tests.get()
    bad = make_flow_test(hydrant, gpm=200, tested_on=days_ago(1))
    url = bad.get_absolute_url()

    admin.post(f"{url}void/", {"void_reason": " "})
    assert latest_tests([hydrant.pk]) == {hydrant.pk: bad}
    admin.post(f"{url}void/", {"void_reason": "Valve half shut"})
    assert latest_tests([hydrant.pk]) == {hydrant.pk: sound}
    assert "Valve half shut" in admin.get(url).text
    admin.post(f"{url}reinstate/")
    assert latest_tests([hydrant.pk]) == {hydrant.pk: bad}


def test_an_officer_can_neither_void_nor_reinstate(client_as):
    url = make_flow_test(make_hydrant(tested=False)).get_absolute_url()
    for action in ("void", "reinstate"):
        assert client_as("officer").post(f"{url}{action}/", {"void_reason": "x"}).status_code == 403
