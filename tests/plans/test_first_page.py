"""What the pump operator reads first."""

from prefireplan.plans.layout.first_page import main_hydrants
from prefireplan.plans.layout.tiles import fdc_tile, hydrant_tile
from tests.builders import (
    at,
    change,
    make_building,
    make_fdc,
    make_hydrant,
    make_lesson_building,
    make_standpipe,
)
from tests.plans.helpers import draft


def words(tile):
    return [line.text for line in tile.lines]


def test_no_default_package_is_over_the_limit_in_an_ordinary_building(db):
    building = make_building(floors=4, basements=0)
    make_fdc(building, make_standpipe(building, rated_psi=175), lay_lines=[3, 3], lay_ft=100)
    # The worst is 2½ in fog on the roof: 2 + 19 + 100 + 25 + 25 = 171 psi.
    assert not draft(building).over_limit


def test_the_tile_names_the_one_package_that_is_over(db):
    building = make_building(floors=5, basements=0)
    make_fdc(building, make_standpipe(building, rated_psi=175), lay_lines=[3, 3], lay_ft=100)
    # One floor more makes that 176.
    assert "OVER with 2½ in fog: see chart" in words(fdc_tile(draft(building).connections[0]))


def test_a_distance_from_the_fdc_says_so(db):
    make_hydrant(0, -200, number="H-1")
    building = make_lesson_building()
    assert "1,200 gpm, 200 ft straight" in words(hydrant_tile(draft(building)))
    change(building.fdcs.get(), **at(0, -30))
    assert "1,200 gpm, 170 ft straight from FDC" in words(hydrant_tile(draft(building)))


def test_tested_hydrants_are_not_crowded_off_by_untested_ones(db):
    for feet in range(100, 600, 100):
        make_hydrant(feet, tested=False, number=f"U{feet}")
    for feet in 700, 800, 900:
        make_hydrant(feet, number=f"T{feet}")
    listed = main_hydrants(draft(make_lesson_building()), 4)
    assert [one.number for one in listed] == ["U100", "T700", "T800", "T900"]
