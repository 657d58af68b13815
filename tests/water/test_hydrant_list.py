import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from prefireplan.core.writes import retire_record
from tests.builders import days_ago, make_flow_test, make_hydrant

URL = "/water/hydrants/"


def rated(number, gpm, tested_on=30, **fields):
    """Tested down to exactly 20 psi, so that it rates the flow it gave."""
    hydrant = make_hydrant(tested=False, number=number, **fields)
    day = tested_on and days_ago(tested_on)
    make_flow_test(hydrant, static_psi=60, residual_psi=20, gpm=gpm, tested_on=day)
    return hydrant


@pytest.fixture
def town(db):
    rated("1", 1500, painted_color="light blue")
    rated("2", 1499, painted_color="light blue", address="9 Elm Street")
    rated("3", 500, tested_on=6 * 365, in_service=False)
    rated("9", 499, tested_on=None, painted_color="red", kind="flush")
    make_hydrant(tested=False, number="10", painted_color="green", reported_gpm=1800)
    make_hydrant(tested=False, number="11", kind="pond")
    retire_record(make_hydrant(number="12"), user=None)


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("", "1 2 3 9 10 11"),
        ("hydrant_class=AA", "1"),
        ("hydrant_class=A", "2"),
        ("hydrant_class=B", "3"),
        ("hydrant_class=C", "9"),
        ("service=out", "3"),
        ("kind=flush", "9"),
        ("needs=test", "3 9 10"),
        ("needs=first_test", "10"),
        ("needs=retest", "3 9"),
        ("needs=paint", "2"),
        ("needs=test&hydrant_class=B", "3"),
        ("q=elm+st", "2"),
        ("retired=on", "12"),
    ],
)
def test_filters_find_the_right_hydrants(town, client_as, query, numbers):
    page = client_as("read_only").get(f"{URL}?{query}").context["page"]
    assert [hydrant.number for hydrant in page] == numbers.split()


def test_a_reported_flow_is_shown_as_reported_and_has_no_class(town, admin):
    html = admin.get(f"{URL}?needs=first_test").text
    assert "1,800 gpm<br>reported" in html
    assert "class-AA" not in html


def test_a_longer_page_takes_no_more_queries(admin):
    def queries():
        with CaptureQueriesContext(connection) as made:
            admin.get(URL)
        return len(made)

    make_hydrant()
    admin.get(URL)
    few = queries()
    for _ in range(8):
        make_hydrant()
    assert queries() == few


def test_the_flow_test_list_finds_risers_and_void_tests(admin):
    void = make_flow_test(make_hydrant(tested=False), void_reason="Bad gauge")
    riser = make_flow_test(None, location="Depot riser")
    assert list(admin.get("/water/flow-tests/?status=void").context["page"]) == [void]
    assert list(admin.get("/water/flow-tests/?q=depot").context["page"]) == [riser]
