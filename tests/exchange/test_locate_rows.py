import pytest
from django.core.management import CommandError

from prefireplan.buildings.models import Building
from prefireplan.water.models import Hydrant
from tests.builders import make_hydrant
from tests.exchange.files import geojson, point, shapefile_parts, stored, zipped

# 42.25, -71.5 by the spherical Mercator formulas, with a radius of 6,378,137 m.
MERCATOR = (-7959343.59, 5198501.99)
# The Massachusetts Mainland zone (EPSG:26986) is defined to put 41, -71.5 here, in meters.
ZONE_ORIGIN = (200_000, 750_000)
TOWN = "ID,Lat,Lon\n1,42.25,-71.5\n2,42.251,-71.501\n3,42.252,-71.502\n"


def position(number="1"):
    point = Hydrant.objects.get(number=number).point
    return point and pytest.approx(tuple(point), abs=3e-5)


WRITTEN = {
    "degrees, minutes and seconds": 'ID,Lat,Long\n1,"42° 15\' 0"" N","71° 30\' 0"" W"\n',
    "a lost degree sign, swapped": 'ID,Latitude,Longitude\n1,"-71? 30\' 0""","42? 15\' 0"""\n',
    "decimal minutes": "ID,Lat,Lng\n1,N42 15.0,W71 30.0\n",
    "wkt": "ID,the_geom\n1,POINT (-71.5 42.25)\n",
    "both in one cell": 'ID,Location\n1,"(42.2500, -71.5000)"\n',
    "both in one cell, longitude first": 'ID,Coordinates\n1,"-71.5,42.25"\n',
    "a minus sign as brackets": "ID,Lat,Lon\n1,42.25,(71.5)\n",
    "headings that are not twins": "ID,Lat_Y,Long_X\n1,42.2500,-71.5000\n",
    "both in one cell, with a height": 'ID,Coordinates\n1,"-71.5,42.25,0"\n',
    "x and y": "ID,X,Y\n1,-71.5,42.25\n",
    "undeclared web mercator": "ID,X,Y\n1,{},{}\n".format(*MERCATOR),
    "declared web mercator": geojson(
        (point(*MERCATOR), {"ID": 1}), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    ),
    "degrees beside state plane": "ID,point_x,point_y,lat,lon\n1,656166,2916034,42.25,-71.5\n",
    "a stale pair beside a good one": "ID,X,Y,GPS_Lat,GPS_Lon\n1,0,0,42.25,-71.5\n",
}


@pytest.mark.parametrize("way", WRITTEN)
def test_every_way_of_writing_a_position_gives_the_same_spot(run_import, way):
    run_import(WRITTEN[way])
    assert position() == (42.25, -71.5)


def test_a_shapefile_is_placed_by_its_prj(run_import):
    run_import(zipped(shapefile_parts(["ID"], [(*ZONE_ORIGIN, "1")], epsg=26986)))
    assert position() == (41, -71.5)


def test_state_plane_coordinates_raise_a_question(run_import):
    content = "ID,Easting,Northing\n1,{},{}\n".format(*ZONE_ORIGIN)
    with pytest.raises(CommandError, match=r"Which coordinate system.*--crs"):
        run_import(content)
    assert not Hydrant.objects.exists()
    run_import(content, "--crs", "EPSG:26986")
    assert position() == (41, -71.5)


def test_the_question_offers_the_system_that_fits_the_town(run_import):
    make_hydrant(tested=False)
    with pytest.raises(CommandError, match=r"EPSG:26986 \(NAD83 / Massachusetts Mainland\)"):
        run_import("ID,X,Y\n1,200000,883000\n")


@pytest.mark.parametrize(
    ("crs", "cause"), [("EPSG:26986", "outside the area"), ("EPSG:1", "not a known")]
)
def test_a_system_that_cannot_be_right_is_refused(run_import, crs, cause):
    with pytest.raises(CommandError, match=cause):
        run_import("ID,X,Y\n1,6000000,2100000\n", "--crs", crs)


@pytest.mark.parametrize(
    ("cells", "expected", "reason"),
    [
        ("-71.503,42.253", (42.253, -71.503), "were swapped"),
        ("42.253,71.503", (42.253, -71.503), "minus sign"),
        ("42.75,-71.5", (42.75, -71.5), "34 miles from the rest"),
        ("36.1,-95.9", None, "miles from the rest"),
        ("0,0", None, "0, 0 stands for"),
        ("42.25,", None, "Only one"),
        ("142.25,-171.5", None, "over 90"),
        ("north,west", None, "not a coordinate"),
    ],
)
def test_a_stray_point_is_caught_and_its_row_is_kept(run_import, cells, expected, reason):
    result = run_import(f"{TOWN}4,{cells}\n")
    assert position("4") == expected
    assert result.about(reason) == [(5, "warning")]
    assert len(result.problems) == 1


def test_a_polygon_gives_a_building_its_center_and_outline(run_import):
    corners = [[-71.5, 42.25], [-71.499, 42.25], [-71.499, 42.251], [-71.5, 42.251]]
    shape = {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}
    run_import(geojson((shape, {"address": "1 Elm St"})), kind="buildings")
    assert stored(Building, "outline") == [corners]
    assert Building.objects.get().point == pytest.approx((42.2505, -71.4995))
