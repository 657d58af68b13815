"""The same two hydrants, saved in every way, give the same records."""

import json

import pytest
from django.core.management import CommandError

from prefireplan.exchange import limits
from prefireplan.water.models import Hydrant
from tests.exchange.files import geojson, kml, point, shapefile_parts, stored, xlsx, zipped

HEADER = ["Hydrant ID", "Address", "Latitude", "Longitude"]
ROWS = [["0042", "12 Peña Rd", 42.25, -71.5], ["0043", "Elm & 3rd", 42.26, -71.51]]
CSV = """Hydrant ID,Address,Latitude,Longitude
0042,12 Peña Rd,42.25,-71.5
0043,Elm & 3rd,42.26,-71.51
"""
SHAPES = [(x, y, number, address) for number, address, y, x in ROWS]
FEATURES = [
    (point(x, y), {"hyd_id": number, "address": address}) for x, y, number, address in SHAPES
]


def placemarks(inner):
    return kml(*((x, y, inner.format(n, a.replace("&", "&amp;"))) for x, y, n, a in SHAPES))


SAVED = {
    "csv": CSV,
    "byte-order mark": CSV.encode("utf-8-sig"),
    "windows-1252": CSV.encode("cp1252"),
    "mac roman with carriage returns": CSV.replace("\n", "\r").encode("mac_roman"),
    "utf-16 with tabs": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CSV.encode("utf-16-le"),
    "semicolons and decimal commas": CSV.replace(",", ";").replace(".", ","),
    "pipes and windows line ends": CSV.replace(",", "|").replace("\n", "\r\n"),
    "excel's separator line": "sep=;\n" + CSV.replace(",", ";"),
    "title, gaps and a closing note": f"Hydrants, by ward\n\n{CSV},,,\n\nUpdated 9/29/15\n",
    "header repeated on each page": CSV.replace("\n0043", f"\n{','.join(HEADER)}\n0043"),
    "loud and padded headings": CSV.replace("Hydrant ID,Address", " HYDRANT_ID , ADDRESS "),
    "a row of units": CSV.replace("\n0042", "\n,-,deg,deg\n0042"),
    "dbf types in headings": CSV.replace("Hydrant ID,Address", '"HYD_ID,C,10","Address,C,30"'),
    "numbers forced to text": CSV.replace("0042", '="0042"').replace("0043", "'0043"),
    "xlsx": xlsx(HEADER, *ROWS),
    "xlsx with a title": xlsx(["Town hydrants"], [], [None, *HEADER], *([None, *r] for r in ROWS)),
    "xlsx with other sheets": xlsx(Notes=[["Ask the water office"]], Data=[HEADER, *ROWS]),
    "geojson": geojson(*FEATURES),
    "esri json": json.dumps(
        {
            "spatialReference": {"wkid": 4326},
            "features": [
                {"attributes": {"FACILITYID": n, "ADDRESS": a}, "geometry": {"x": x, "y": y}}
                for x, y, n, a in SHAPES
            ],
        }
    ),
    "kml": placemarks("<name>{}</name><address>{}</address>"),
    "kml with a balloon table": placemarks(
        "<description><![CDATA[<table><tr><td>HYD_ID</td><td>{}</td></tr>"
        "<tr><td>Address</td><td>{}</td></tr></table>]]></description>"
    ),
    "kmz": zipped({"doc.kml": placemarks("<name>{}</name><address>{}</address>")}),
    "shapefile": zipped(shapefile_parts(["HYD_ID", "ADDRESS"], SHAPES, epsg=4326)),
    "shapefile in a code page": zipped(
        shapefile_parts(["HYD_ID", "ADDRESS"], SHAPES, encoding="cp1252")
    ),
    "zipped csv from a mac": zipped({"a/h.csv": CSV, "__MACOSX/a/._h.csv": "\0"}),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_way_a_file_is_saved_makes_no_difference(run_import, way):
    assert run_import(SAVED[way]).counts == (2, 0, 0, 0)
    assert stored(Hydrant, "number", "address", "latitude", "longitude") == list(map(tuple, ROWS))


REFUSED = {
    "is empty": b"",
    "cannot be imported": b"%PDF-1.7\n",
    "web page": "<html><body>Not found</body></html>",
    "damaged or cut short": xlsx(HEADER, *ROWS)[:600],
    "JSON is damaged": geojson(*FEATURES)[:-30],
    "nested": '{"features": [' + "[" * 5000,
    "map server's error": '{"error": {"code": 499}}',
    "never closed": CSV.replace("12 P", '"12 P'),
    "XML entities": '<!DOCTYPE kml [<!ENTITY a "b">]>' + kml((1, 2, "<name>&a;</name>")),
    ".dbf part is missing": zipped({"h.shp": b"\0\0\x27\x0a"}),
    "another archive": zipped({"h.csv": zipped({"h.csv": CSV})}),
    "mixes UTF-8": CSV.encode() + "44,1 Côte St,,\n".encode("cp1252"),
    "No column gives a number": "make,year\nMueller,1990\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(run_import, cause):
    with pytest.raises(CommandError, match=cause):
        run_import(REFUSED[cause])


@pytest.mark.parametrize(
    ("limit", "most", "content", "cause"),
    [
        ("FILE_BYTES", 50, CSV, "is larger than"),
        ("ROWS", 1, CSV, "more than 1 rows"),
        ("COLUMNS", 3, CSV, "more than 3 columns"),
        ("UNPACKED_BYTES", 50, zipped({"h.csv": CSV}), "unpacks to more"),
        ("SHEET_CELLS", 11, xlsx(HEADER, *ROWS), "reaches to cell D3"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_a_file_past_a_limit_is_refused(run_import, monkeypatch, limit, most, content, cause):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(CommandError, match=cause):
        run_import(content)


def test_two_likely_sheets_raise_a_question(run_import):
    book = xlsx(North=[HEADER, ROWS[0]], South=[HEADER, ROWS[1]])
    with pytest.raises(CommandError, match='--sheet "North" or --sheet "South"'):
        run_import(book)
    run_import(book, "--sheet", "south")
    assert stored(Hydrant, "number") == ["0043"]


def test_a_row_shifted_by_a_bare_comma_is_rejected_alone(run_import):
    result = run_import(CSV + "0044,9 Oak St, Apt 2,42.27,-71.52\n")
    assert result.counts == (2, 0, 0, 1)
    assert result.about("5 cells under 4 headings") == [(4, "rejected")]


def test_an_export_that_the_map_server_cut_short_says_so(run_import):
    result = run_import(geojson(*FEATURES, exceededTransferLimit=True))
    assert result.about("features are missing") == [(None, "warning")]
