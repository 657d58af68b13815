"""Small files of each format, written the way the usual programs write them."""

import io
import json
import zipfile

import openpyxl
import shapefile
from pyproj import CRS


def xlsx(*rows, **other_sheets):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for name, more in other_sheets.items():
        sheet = book.create_sheet(name)
        for row in more:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}


def geojson(*features, **more):
    """Each feature is (geometry, properties)."""
    listed = [{"type": "Feature", "geometry": g, "properties": p} for g, p in features]
    return json.dumps({"type": "FeatureCollection", "features": listed, **more})


def kml(*placemarks):
    """Each placemark is (longitude, latitude, inner XML)."""
    body = "".join(
        f"<Placemark>{inner}<Point><coordinates>{x},{y},0</coordinates></Point></Placemark>"
        for x, y, inner in placemarks
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def shapefile_parts(columns, rows, *, epsg=None, encoding="utf-8"):
    """Each row is (x, y, a text for each column)."""
    parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for column in columns:
            writer.field(column, "C", 60)
        for x, y, *texts in rows:
            writer.point(x, y)
            writer.record(*texts)
    members = {f"layer.{suffix}": part.getvalue() for suffix, part in parts.items()}
    if epsg:
        members["layer.prj"] = CRS.from_epsg(epsg).to_wkt("WKT1_ESRI")
    return members


class Result:
    """What `import_file --json` printed. `counts` is created, updated, unchanged, rejected."""

    def __init__(self, printed):
        self.counts = tuple(printed[key] for key in ("created", "updated", "unchanged", "rejected"))
        self.problems = printed["problems"]

    def about(self, words):
        """The row and level of each problem whose reason holds these words."""
        return [(each["row"], each["level"]) for each in self.problems if words in each["reason"]]


def stored(model, *fields):
    return list(model.objects.order_by("id").values_list(*fields, flat=len(fields) == 1))
