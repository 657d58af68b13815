import pytest

from prefireplan.maps.neighbors import neighbor_of
from tests.builders import at, make_building, make_hydrant


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("95 Mill Street", "100 Mill St"),
        ("380 mill st., rear", "410 Mill Street"),
        ("7 Race Street", "Race at 4th"),
        ("7 Millrace Road", None),
        ("", None),
    ],
)
def test_the_neighbor_is_on_the_street_with_the_nearest_number(db, typed, found):
    for address in "9 Mill St", "100 Mill St", "95 Old Mill St", "Race at 4th":
        make_hydrant(address=address, tested=False)
    make_building(address="410 Mill Street", **at())
    make_building(address="96 Mill Street")  # It has no position.
    assert getattr(neighbor_of(typed), "address", None) == found
